package org.dosetrim.internal.vector;

import java.util.Objects;

/**
 * The arithmetic in use, chosen once for each JVM.
 *
 * @param fallbackReason why the scalar twin is in use, or null on the vector path
 */
public record Backend(Arithmetic arithmetic, String fallbackReason) {
  public static final Backend CURRENT = choose();

  /** The current arithmetic as a constant, which lets the compiler inline its methods. */
  public static final Arithmetic MATH = CURRENT.arithmetic();

  public boolean vectorised() {
    return fallbackReason == null;
  }

  private static Backend choose() {
    if ("off".equals(System.getenv("DOSETRIM_VECTOR"))) {
      return scalar("DOSETRIM_VECTOR is set to off");
    }
    if (!IncubatorModule.load()) {
      return scalar("the JVM was started without the module " + IncubatorModule.NAME);
    }
    if (System.getProperty("java.vm.info", "").matches(".*(interpreted mode|emulated-client).*")) {
      return scalar("the JVM's optimising compiler is off");
    }
    try {
      Class<?> type = Class.forName(Backend.class.getPackageName() + ".VectorArithmetic");
      return new Backend(
          type.asSubclass(Arithmetic.class).getDeclaredConstructor().newInstance(), null);
    } catch (ReflectiveOperationException | LinkageError e) {
      return scalar(Objects.requireNonNullElse(e.getCause(), e).getMessage());
    }
  }

  private static Backend scalar(String reason) {
    return new Backend(new ScalarArithmetic(), String.valueOf(reason));
  }
}
