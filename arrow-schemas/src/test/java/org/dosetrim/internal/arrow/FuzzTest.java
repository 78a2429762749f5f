package org.dosetrim.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A seeded run of Jazzer in a small heap, where an allocation sized by a header would fail. */
@Tag("slow")
class FuzzTest {
  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void damagedFilesAreRefused(@TempDir Path folder) throws IOException, InterruptedException {
    Path resources = Path.of("src/test/resources").toAbsolutePath();
    Path log = folder.resolve("log");
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + ReaderFuzzer.class.getName(),
                "--instrumentation_includes=org.dosetrim.**:org.apache.arrow.flatbuf.**:com.google.flatbuffers.**",
                "-seed=1",
                "-timeout=10",
                "-runs=" + Integer.getInteger("fuzz.runs", 20_000),
                "-artifact_prefix=" + Path.of("target").toAbsolutePath() + "/",
                Files.createDirectory(folder.resolve("corpus")).toString(),
                resources.resolve("v1").toString(),
                resources.resolve("v2").toString(),
                resources.resolve("v3").toString(),
                resources.resolve("fuzz-seeds").toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int status = jazzer.waitFor();
    String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    assertEquals(0, status, output.substring(Math.max(0, output.length() - 4000)));
    assertTrue(output.contains("Done "));
  }
}
