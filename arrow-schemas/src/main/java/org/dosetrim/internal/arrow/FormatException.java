package org.dosetrim.internal.arrow;

/** A file is not what it should be. The message is a clause that names the cause. */
public final class FormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  FormatException(String cause) {
    super(cause);
  }

  FormatException(String cause, Throwable reason) {
    super(cause, reason);
  }

  static FormatException corrupt(String detail) {
    return new FormatException("it is corrupt (" + detail + ")");
  }

  static FormatException cutShort() {
    return new FormatException("it is cut short; copy or write it again");
  }
}
