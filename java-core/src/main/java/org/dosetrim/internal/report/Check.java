package org.dosetrim.internal.report;

import java.util.List;

/** One finding about how far an analysis can be trusted. */
public record Check(String name, Level status, String message) {
  /** A note is worth reporting, and a warning is worth acting on. */
  public enum Level {
    OK,
    NOTE,
    WARNING
  }

  /** The names of those that warn, each once. */
  public static List<String> failed(List<Check> checks) {
    return checks.stream()
        .filter(check -> check.status == Level.WARNING)
        .map(Check::name)
        .distinct()
        .toList();
  }
}
