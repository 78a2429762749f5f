package org.dosetrim.internal.vector;

/**
 * The module of the Vector API. A JVM that is started with it prints a notice that nothing can
 * switch off, and inside R the user would see that. So R lets us load the module later instead, in
 * the way that the JDK loads those of its own agents.
 */
final class IncubatorModule {
  static final String NAME = "jdk.incubator.vector";

  private IncubatorModule() {}

  /** Whether it is loaded now. Loading takes {@code --add-exports} of jdk.internal.module. */
  static boolean load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
