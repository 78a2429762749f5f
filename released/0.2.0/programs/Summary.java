import java.nio.file.Path;
import org.dosetrim.Dosetrim;
import org.dosetrim.Nuisances;
import org.dosetrim.Settings;

/**
 * Prints the summary of a curve, and then the effects, from a nuisance file. After `make demo`:
 *
 * <pre>
 * java --add-modules=jdk.incubator.vector -cp py4j-gateway/target/dosetrim.jar \
 *     examples/Summary.java build/demo/nuisances.arrow
 * </pre>
 */
public final class Summary {
  private Summary() {}

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("Give the path of one nuisance file.");
      System.exit(2);
    }
    Nuisances nuisances = Dosetrim.readNuisances(Path.of(arguments[0]));
    System.out.println(Dosetrim.estimateCurve(nuisances, Settings.defaults()).summary());
    System.out.println();
    System.out.println(Dosetrim.estimateEffect(nuisances, Settings.defaults()));
  }
}
