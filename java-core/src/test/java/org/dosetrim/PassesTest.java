package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dosetrim.internal.io.ArrowRows;
import org.dosetrim.internal.math.Matrices;
import org.dosetrim.internal.passes.ArrayRows;
import org.dosetrim.internal.passes.Meter;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Store;
import org.dosetrim.internal.sums.Scoring;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every pass gives the same answer on rows that are {@link Scattered}. */
@Tag("slow")
class PassesTest {
  private static final int ROWS = 500;
  private static final Settings KERNEL = Settings.defaults().smoother(Smoother.KERNEL);

  @TempDir Path folder;
  private final Set<Class<?>> authors = new HashSet<>();

  @Test
  void everyPassIsRunAndAgrees() {
    Sample shaped = Sample.normal(ROWS, 15, 1).weigh(2).clustered(60, 3);
    shaped.shape = DensityShape.KERNEL;
    shaped.fold = IntStream.range(0, ROWS).mapToLong(row -> row % 3).toArray();
    Sample heaped = Sample.normal(ROWS, 15, 4).tabulate();
    Arrays.fill(heaped.a, 0, 60, 0.5);
    List<String> halves = IntStream.range(0, ROWS).mapToObj(row -> "g" + 2 * row / ROWS).toList();
    for (Settings settings : List.of(Settings.defaults(), KERNEL)) {
      analysesAgree(shaped, settings.by("sex"));
      analysesAgree(
          Sample.normal(ROWS, 15, 12).clustered(4, 13).stratified(20, 14), settings.by("sex"));
      analysesAgree(heaped, settings.by(halves));
      analysesAgree(Sample.normal(ROWS, 15, 5).withZeros(6).withMissing(7), settings);
    }
    analysesAgree(Sample.levels(ROWS, 8).clustered(60, 9), Settings.defaults());
    Settings tuned = Settings.defaults().at(-1, 0, 1);
    for (Settings settings :
        List.of(
            tuned.trim(0.2),
            tuned.epsilon().quadrature(Quadrature.GRID),
            tuned.trim(0.3).estimator(Estimator.DR_SUBSET))) {
      curvesAgree(Sample.normal(ROWS, 15, 10).weigh(11), settings);
    }
    assertEquals(
        Set.of(),
        authorsOfPasses().filter(author -> !authors.contains(author)).collect(Collectors.toSet()));
  }

  /** Only the residuals show this curve, so the bandwidth is narrowed on their evidence. */
  @Test
  void theBandwidthDoesNotDependOnThePartitions() {
    Sample wave = Sample.uniform(40_000, dose -> 0.15 * Math.sin(3 * dose), dose -> 0, 1);
    Settings settings = Settings.defaults().at(4);
    assertTrue(
        curvesAgree(wave, settings.debias(true)).bandwidth()
            < wave.curve(settings).bandwidth() / 2);
  }

  private static Stream<Class<?>> authorsOfPasses() {
    return new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.dosetrim")
            .stream()
            .filter(PassesTest::makesAPass)
            .<Class<?>>map(type -> type.reflect().getNestHost())
            .filter(type -> type != Pass.class && type != Scoring.class);
  }

  private static boolean makesAPass(JavaClass type) {
    return type.getCodeUnitCallsFromSelf().stream()
        .anyMatch(
            call ->
                call.getName().equals("byUnit")
                    || (call.getName().equals("<init>")
                        && call.getTargetOwner().isEquivalentTo(Pass.class)));
  }

  private Nuisances scattered(Nuisances nuisances) {
    Path file = folder.resolve("n.arrow");
    Dosetrim.writeNuisances(nuisances, file);
    Store rows = new Scattered(ArrowRows.reading(file, false, ArrayRows::copyOf), authors);
    return new Nuisances(rows, null, Meter.SILENT);
  }

  private Result curvesAgree(Sample sample, Settings settings) {
    Result whole = sample.curve(settings);
    resultsAgree(whole, Dosetrim.estimateCurve(scattered(sample.build()), settings));
    return whole;
  }

  private void analysesAgree(Sample sample, Settings settings) {
    double[][] covariates =
        Matrices.matrix(ROWS, 2, (row, j) -> j == 0 ? sample.mean[row] : row % 2);
    Nuisances nuisances = sample.builder().covariates(List.of("x", "sex"), covariates).build();
    Analysis whole = Dosetrim.analyse(nuisances, settings);
    Analysis split = Dosetrim.analyse(scattered(nuisances), settings);
    resultsAgree(whole.effect(), split.effect());
    resultsAgree(whole.curve(), split.curve());
    whole.slope().ifPresent(slope -> resultsAgree(slope, split.slope().orElseThrow()));
    resultsAgree(whole.trend().orElseThrow(), split.trend().orElseThrow());
    assertEquals(whole.checks().text("message"), split.checks().text("message"));
    tablesAgree(Dosetrim.overlap(whole.effect()), Dosetrim.overlap(split.effect()));
    for (Function<Result, Table> followUp :
        List.<Function<Result, Table>>of(
            Dosetrim::covariateBalance, Dosetrim::covariateProfile, Dosetrim::confoundingBounds)) {
      tablesAgree(followUp.apply(whole.effect()), followUp.apply(split.effect()));
    }
  }

  private static void resultsAgree(Result whole, Result split) {
    InvarianceTest.assertSame(whole, split, 0, 1e-8);
    assertEquals(whole.bandwidth(), split.bandwidth(), 1e-9);
    assertEquals(whole.warnings(), split.warnings());
  }

  private static void tablesAgree(Table whole, Table split) {
    whole.columns().stream()
        .filter(name -> !Set.of("group", "covariate").contains(name))
        .forEach(name -> assertArrayEquals(whole.numbers(name), split.numbers(name), 1e-7, name));
  }
}
