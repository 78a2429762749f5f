import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.dosetrim.Analysis;
import org.dosetrim.Data;
import org.dosetrim.Dosetrim;
import org.dosetrim.Fitting;
import org.dosetrim.Settings;

/**
 * A whole analysis from columns in memory. After `make demo`:
 *
 * <pre>
 * java --add-modules=jdk.incubator.vector -cp py4j-gateway/target/dosetrim.jar \
 *     examples/Analyse.java report.html
 * </pre>
 */
public final class Analyse {
  private Analyse() {}

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("Give the path of the report to write.");
      System.exit(2);
    }
    // Older people exercise less and have higher pressure. Each hour lowers it by 1.5.
    Random random = new Random(1);
    double[] age = random.doubles(2000, 30, 80).toArray();
    double[] hours = new double[age.length];
    double[] pressure = new double[age.length];
    for (int i = 0; i < age.length; i++) {
      hours[i] = 10 - 0.06 * age[i] + 1.5 * random.nextGaussian();
      pressure[i] = 110 + 0.5 * age[i] - 1.5 * hours[i] + 8 * random.nextGaussian();
    }

    Data data =
        Data.empty().numbers("age", age).numbers("hours", hours).numbers("pressure", pressure);
    Fitting fitting = Fitting.of("pressure", "hours", List.of("age"));
    Analysis analysis = Dosetrim.doseAnalysis(data, fitting, Settings.defaults());
    System.out.println(analysis);
    Dosetrim.writeReport(analysis, Path.of(arguments[0]));
  }
}
