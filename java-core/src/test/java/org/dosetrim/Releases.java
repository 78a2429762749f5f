package org.dosetrim;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The folders that hold what earlier releases gave. released/README.md describes them. */
final class Releases {
  private Releases() {}

  static List<Path> folders() throws IOException {
    try (Stream<Path> entries = Files.list(Path.of("../released"))) {
      List<Path> folders =
          entries.filter(path -> Files.exists(path.resolve("estimates.json"))).sorted().toList();
      assertFalse(folders.isEmpty(), "released/ holds no release");
      return folders;
    }
  }
}
