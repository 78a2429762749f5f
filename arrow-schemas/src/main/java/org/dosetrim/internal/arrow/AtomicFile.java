package org.dosetrim.internal.arrow;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;

/** Replaces a file in one step, so that a failure or a kill leaves the old one whole. */
public final class AtomicFile {
  /** Writes the whole new content to the path it is given. */
  public interface Content {
    void writeTo(Path draft) throws IOException;
  }

  private AtomicFile() {}

  public static void replace(Path path, Content content) throws IOException {
    boolean exists = Files.exists(path);
    if (exists && !Files.isRegularFile(path)) {
      throw new FileSystemException(null, null, "it is not a regular file");
    }
    Path target = exists ? path.toRealPath() : path.toAbsolutePath();
    // A private folder hides the draft, yet the finished file gets the user's usual permissions.
    Path folder = Files.createTempDirectory(target.getParent(), ".dosetrim-");
    Path draft = folder.resolve("draft");
    try {
      content.writeTo(draft);
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
      Files.delete(folder);
    }
  }
}
