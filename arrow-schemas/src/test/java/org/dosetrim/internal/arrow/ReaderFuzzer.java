package org.dosetrim.internal.arrow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Jazzer's target: whatever the bytes, reading ends in values or in a {@link FormatException}. */
public final class ReaderFuzzer {
  private static final Path FILE = Path.of("fuzzed.arrow");

  private ReaderFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Files.write(FILE, bytes);
    attempt(() -> ResultFile.read(FILE));
    attempt(
        () -> {
          try (TableReader table = TableReader.open(FILE)) {
            int rows = (int) Math.min(table.rows(), 200);
            double[] grid = (double[]) NuisanceFile.read(table).facts().get("grid");
            int nodes = Math.max(1, grid.length);
            double[] values = new double[rows * nodes];
            attempt(() -> table.numbers("outcome").read(0, rows, values, 0));
            attempt(() -> table.numbers("cluster").readIdentifiers(0, rows, new long[rows], 0));
            attempt(() -> table.lists("mu", nodes).read(0, rows, values, 0));
            attempt(
                () ->
                    table.members("covariates").forEach(column -> column.read(0, rows, values, 0)));
          }
        });
  }

  private static void attempt(Runnable read) {
    try {
      read.run();
    } catch (FormatException refusal) {
      Objects.requireNonNull(refusal.getMessage());
    }
  }
}
