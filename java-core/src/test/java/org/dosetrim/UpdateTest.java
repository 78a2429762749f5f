package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.dosetrim.internal.math.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What follows an analysis in Java: other settings, labels, doses and rows. */
class UpdateTest {
  private static final int ROWS = 500;
  private static final Fitting FITTING =
      Fitting.of("y", "a", List.of("x")).folds(2).with("repeats", 1);
  private static final Settings ASKED = Settings.defaults().at(-1, 0, 1).level(0.9);
  private static final Analysis ANALYSIS = Dosetrim.doseAnalysis(firstRows(ROWS), FITTING, ASKED);

  private static Data firstRows(int rows) {
    Random random = new Random(5);
    double[] x = Matrices.vector(ROWS, row -> random.nextGaussian());
    double[] a = Matrices.vector(ROWS, row -> x[row] / 2 + random.nextGaussian());
    double[] y = Matrices.vector(ROWS, row -> 9 + a[row] + x[row] + random.nextGaussian());
    return Data.empty()
        .numbers("x", Arrays.copyOf(x, rows))
        .numbers("a", Arrays.copyOf(a, rows))
        .numbers("y", Arrays.copyOf(y, rows));
  }

  @Test
  void anUpdateIsTheAnalysisThatCouldHaveBeenAskedFor() {
    Analysis updated =
        ANALYSIS
            .update(Settings.defaults().reference(-1))
            .update(Settings.defaults().contrast(Contrast.RATIO));
    Analysis fresh =
        Dosetrim.doseAnalysis(
            firstRows(ROWS), FITTING, ASKED.reference(-1).contrast(Contrast.RATIO));
    assertEquals(fresh.summary(), updated.summary());
    assertNotEquals(ANALYSIS.summary(), updated.summary());
  }

  @Test
  void anUpdateFitsNothing() {
    AtomicInteger fits = new AtomicInteger();
    Learner counted =
        rows -> {
          fits.incrementAndGet();
          return columns -> Matrices.vector(columns[0].length, row -> 9);
        };
    Analysis analysis =
        Dosetrim.doseAnalysis(firstRows(ROWS), FITTING.outcomeLearner(counted), ASKED);
    assertTrue(fits.getAndSet(0) > 0);
    assertEquals(0.5, analysis.update(Settings.defaults().reference(0.5)).effect().reference());
    assertEquals(0, fits.get());
  }

  @Test
  void aBandwidthDoesNotChangeTheSmoother() {
    Settings settings = ANALYSIS.update(Settings.defaults().bandwidth(0.6)).effect().settings();
    assertEquals(Smoother.SPLINE, settings.get("smoother"));
    assertArrayEquals(new double[] {0.6}, (double[]) settings.get("bandwidth"));
  }

  @Test
  void aPredictionIsTheRowThatTheTableWouldHaveHad() {
    DoseEstimate predicted = Dosetrim.predict(ANALYSIS.effect(), 0.37, 1).table().get(1);
    DoseEstimate row = ANALYSIS.effect().table().get(2);
    assertEquals(row.estimate(), predicted.estimate(), 1e-10);
    assertEquals(row.confLow(), predicted.confLow(), 1e-10);
  }

  @Test
  void aSubsetIsItsRowsAlone() {
    Data flagged = firstRows(ROWS).numbers("kept", Matrices.vector(ROWS, row -> row < 350 ? 1 : 0));
    assertEquals(
        Dosetrim.doseAnalysis(firstRows(350), FITTING, ASKED).finding(),
        Dosetrim.doseAnalysis(flagged, FITTING.subset("kept"), ASKED).finding());
  }

  @Test
  void labelsAndTitlesStayText(@TempDir Path folder) throws IOException {
    Analysis labelled = ANALYSIS.update(Settings.defaults(), Map.of("a", "<i>%s {dose} $1</i>"));
    assertEquals(
        ANALYSIS
            .finding()
            .get(0)
            .replaceAll("(increasing|in) a (?!straight)", "$1 <i>%s {dose} \\$1</i> "),
        labelled.finding().get(0));
    Path file = folder.resolve("report.html");
    Dosetrim.writeReport(labelled, file, "</title><b>");
    String page = Files.readString(file);
    assertTrue(page.contains("<h1>&lt;/title&gt;&lt;b&gt;</h1>"));
    assertTrue(page.contains("effect of &lt;i&gt;%s {dose} $1&lt;/i&gt; on y"));
    assertFalse(page.contains("<i>"));
  }
}
