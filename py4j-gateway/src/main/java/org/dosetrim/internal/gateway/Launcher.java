package org.dosetrim.internal.gateway;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import py4j.GatewayServer;

/**
 * The child JVM of a Python process. It takes its token on standard input, prints its port, and
 * ends when that input closes, which happens however the parent dies.
 */
public final class Launcher {
  private Launcher() {}

  /** Standard input gives the token, then the URI of the parent's folder of temporary files. */
  public static void main(String[] args) throws IOException {
    BufferedReader parent =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    String token = parent.readLine();
    String folder = parent.readLine();
    if (token == null || token.isEmpty() || folder == null) {
      throw new IOException("expected a token and a folder on standard input");
    }
    GatewayServer.turnLoggingOff();
    GatewayServer server = new FacadeServer(token);
    try {
      server.start();
      System.out.println("dosetrim port " + server.getListeningPort());
      parent.transferTo(Writer.nullWriter());
      remove(Path.of(URI.create(folder)));
    } catch (RuntimeException e) {
      System.err.println(e);
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  /** A parent that was killed could not do this itself. */
  private static void remove(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        try {
          Files.deleteIfExists(file);
        } catch (IOException e) {
          // One file that Windows keeps, such as a copy of this jar, must not keep the rest.
        }
      }
    }
    Files.deleteIfExists(folder);
  }
}
