package org.dosetrim.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Linux keeps these files sparse, and shows what a process has mapped. */
@EnabledOnOs(OS.LINUX)
class MappingTest {
  private static boolean isMapped(Path path) throws IOException {
    return Files.readString(Path.of("/proc/self/maps")).contains(path.toRealPath().toString());
  }

  @Test
  void viewsCrossEveryGibibyteOfALargeFile(@TempDir Path folder) throws IOException {
    long[] starts = {0, (1L << 30) - 3, (1L << 31) - 5, (3L << 30) - Long.BYTES};
    try (FileChannel channel =
        FileChannel.open(
            folder.resolve("large"),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      for (long start : starts) {
        channel.write(
            ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(0, ~start),
            start);
      }
      try (Mapping mapping = Mapping.ifPossible(channel)) {
        for (long start : starts) {
          assertEquals(~start, mapping.view(start, Long.BYTES).getLong());
        }
        assertEquals(0, mapping.view(channel.size(), 0).remaining());
      }
    }
  }

  @Test
  void onlyAnUnchangingFileIsMappedAndOnlyWhileOpen() throws IOException {
    Path path = Path.of("src/test/resources/v1/nuisances.arrow");
    List<double[]> readings = new ArrayList<>();
    for (boolean unchanging : new boolean[] {false, true}) {
      try (TableReader table = TableReader.open(path, unchanging)) {
        double[] mu = new double[5 * (int) table.rows()];
        table.lists("mu", 5).read(0, (int) table.rows(), mu, 0);
        readings.add(mu);
        assertEquals(unchanging, isMapped(path));
      }
      assertFalse(isMapped(path));
    }
    assertArrayEquals(readings.get(0), readings.get(1));
  }

  @Test
  void aRefusedFileIsUnmapped(@TempDir Path folder) throws IOException {
    Path path = Files.writeString(folder.resolve("text"), "not an Arrow file");
    assertThrows(FormatException.class, () -> TableReader.open(path, true));
    assertFalse(isMapped(path));
  }
}
