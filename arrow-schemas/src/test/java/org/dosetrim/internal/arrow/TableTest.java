package org.dosetrim.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Our reader and writer against Arrow's own, and against the files of released formats. */
class TableTest {
  private static final Path KEPT = Path.of("src/test/resources/v1");

  @TempDir Path folder;

  @Test
  void arrowReadsWhatWeWriteAndWeReadItsStream() throws IOException {
    List<ColumnSpec> columns =
        List.of(
            ColumnSpec.identifiers("id"),
            ColumnSpec.lists("mu", 2),
            ColumnSpec.text("word"),
            ColumnSpec.struct("x", List.of("é")));
    try (TableWriter writer =
        new TableWriter(folder.resolve("file"), columns, Map.of("key", "value"))) {
      writer.writeBatch(
          2,
          List.of(
              new long[] {Long.MAX_VALUE, 7},
              new double[] {1, 2, 3, 4},
              new String[] {"ü", ""},
              new double[] {5, 6}));
      writer.finish();
    }
    try (RootAllocator allocator = new RootAllocator();
        ArrowFileReader reader =
            new ArrowFileReader(FileChannel.open(folder.resolve("file")), allocator)) {
      assertTrue(reader.loadNextBatch());
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      assertEquals(
          "id\tmu\tword\tx\n9223372036854775807\t[1.0,2.0]\tü\t{\"é\":5.0}\n7\t[3.0,4.0]\t\t{\"é\":6.0}\n",
          root.contentToTSVString());
      try (ArrowStreamWriter writer =
          new ArrowStreamWriter(root, null, Files.newOutputStream(folder.resolve("stream")))) {
        writer.writeBatch();
        ((BigIntVector) root.getVector("id")).setNull(1);
        writer.writeBatch();
      }
    }
    try (TableReader table = TableReader.open(folder.resolve("stream"))) {
      long[] ids = new long[3];
      table.numbers("id").readIdentifiers(1, 3, ids, 0);
      assertArrayEquals(new long[] {7, Long.MAX_VALUE, Column.NO_IDENTIFIER}, ids);
      double[] mu = new double[4];
      table.lists("mu", 2).read(1, 2, mu, 0);
      assertArrayEquals(new double[] {3, 4, 1, 2}, mu);
      assertEquals(List.of("ü", "", "ü", ""), table.text("word"));
      assertEquals(Optional.of("value"), table.metadata("key"));
    }
  }

  @Test
  void keptVersionOneFilesOpen() {
    try (TableReader table = TableReader.open(KEPT.resolve("nuisances.arrow"))) {
      assertArrayEquals(
          new double[] {-4, -1, 0, 1, 4}, (double[]) NuisanceFile.read(table).facts().get("grid"));
      double[] last = new double[5];
      table.lists("mu", 5).read(table.rows() - 1, 1, last, 0);
      assertEquals(5.971015643623912, last[4]);
    }
    ResultFile result = ResultFile.read(KEPT.resolve("result.arrow"));
    assertArrayEquals(
        new double[] {-0.4390174346461233, 0, 0.6392524365933251},
        result.numbers().get("estimate"));
    assertEquals(0.95, result.sections().get("settings").get("level").getAsDouble());
  }

  @Test
  void aFileCutAnywhereIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(KEPT.resolve("result.arrow"));
    for (int size = 1; size < whole.length; size += 7) {
      Path path = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, size));
      assertTrue(
          assertThrows(FormatException.class, () -> ResultFile.read(path))
              .getMessage()
              .contains("cut short"));
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFileIsReplacedWholeOrNotAtAll() throws IOException {
    Path path = Files.writeString(folder.resolve("file"), "old");
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-r-----"));
    AtomicFile.Content failing =
        draft -> {
          Files.writeString(draft, "half");
          assertEquals(
              PosixFilePermissions.fromString("rwx------"),
              Files.getPosixFilePermissions(draft.getParent()));
          throw new IOException("no space");
        };
    assertThrows(IOException.class, () -> AtomicFile.replace(path, failing));
    assertEquals("old", Files.readString(path));
    AtomicFile.replace(path, draft -> Files.writeString(draft, "new"));
    assertEquals("new", Files.readString(path));
    assertEquals(PosixFilePermissions.fromString("rw-r-----"), Files.getPosixFilePermissions(path));
    assertArrayEquals(new String[] {"file"}, folder.toFile().list());
  }
}
