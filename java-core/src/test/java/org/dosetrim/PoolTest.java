package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.notice.Notice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rubin's rules against a plain calculation, and what pooling does with statuses and notices. */
class PoolTest {
  private static final Settings SETTINGS =
      Settings.defaults().at(0, 2.2).threshold(0.05).bandwidth(0.2);

  @Test
  void theRulesAreRubins() {
    List<Result> each =
        IntStream.range(0, 4)
            .mapToObj(seed -> Sample.normal(400, 15, seed).curve(SETTINGS))
            .toList();
    double[] values =
        each.stream().mapToDouble(result -> result.table().get(0).estimate()).toArray();
    double mean = Arrays.stream(values).sum() / 4;
    double between = 1.25 * Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).sum() / 3;
    double total =
        between + each.stream().mapToDouble(result -> result.covariance()[0][0]).sum() / 4;
    DoseEstimate pooled = Dosetrim.poolResults(each).table().get(0);
    assertEquals(mean, pooled.estimate(), 1e-12);
    assertEquals(Math.sqrt(total), pooled.stdError(), 1e-12);
    assertEquals(3 * Math.pow(total / between, 2), pooled.df(), 1e-9);
  }

  @Test
  void aRowTakesItsWorstStatusAndItsNoticeSurvivesAFile(@TempDir Path folder) {
    Result large = Sample.normal(8000, 15, 1).curve(SETTINGS);
    Result small = Sample.normal(300, 15, 1).curve(SETTINGS);
    assertEquals(Status.OK, large.table().get(1).status());
    Dosetrim.writeResult(Dosetrim.poolResults(List.of(large, small, small)), folder.resolve("r"));
    Result pooled = Dosetrim.readResult(folder.resolve("r"));
    assertEquals(List.of("ok", "sparse"), pooled.columns().text("status"));
    assertEquals(
        List.of("unequal_subjects", "few_subjects"),
        Internals.ACCESS.notices(pooled).stream().map(Notice::code).toList());
  }

  @Test
  void otherSettingsAreRefusedByName() {
    Sample sample = Sample.normal(300, 15, 1);
    List<Result> results = List.of(sample.curve(SETTINGS), sample.curve(SETTINGS.bandwidth(0.3)));
    assertTrue(
        assertThrows(InputException.class, () -> Dosetrim.poolResults(results))
            .getMessage()
            .contains("`bandwidth`"));
  }
}
