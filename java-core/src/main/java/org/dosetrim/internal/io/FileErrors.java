package org.dosetrim.internal.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.dosetrim.internal.arrow.AtomicFile;
import org.dosetrim.internal.arrow.FormatException;
import org.dosetrim.internal.text.Text;

/** Restates what goes wrong with a user's file as an input error. */
public final class FileErrors {
  /** Something that writes a file. */
  public interface Writing {
    void run() throws IOException;
  }

  private FileErrors() {}

  public static <T> T reading(Path file, Supplier<T> work) {
    try {
      return work.get();
    } catch (FormatException e) {
      throw Text.error("Cannot read '%s': %s.", file, e.getMessage());
    }
  }

  public static void writing(Path file, Writing work) {
    try {
      work.run();
    } catch (IOException e) {
      String cause = e.getMessage();
      if (e instanceof NoSuchFileException) {
        cause = "its folder does not exist";
      } else if (e instanceof AccessDeniedException) {
        cause = "permission is denied";
      } else if (e instanceof FileSystemException failure) {
        cause = failure.getReason();
      }
      throw Text.error("Cannot write '%s': %s. Any earlier file there is unchanged.", file, cause);
    }
  }

  /** Writes UTF-8 atomically. */
  public static void writeText(Path file, String text) {
    writing(
        file,
        () ->
            AtomicFile.replace(
                file, draft -> Files.write(draft, text.getBytes(StandardCharsets.UTF_8))));
  }
}
