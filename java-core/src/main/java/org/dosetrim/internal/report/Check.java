package org.dosetrim.internal.report;

/** One finding about how far an analysis can be trusted. */
public record Check(String name, Level status, String message) {
  /** A note is worth reporting, and a warning is worth acting on. */
  public enum Level {
    OK,
    NOTE,
    WARNING
  }
}
