package org.dosetrim.internal.passes;

import java.util.function.Function;
import org.dosetrim.Progress;

/** Where a set of nuisances is kept: in memory, in a file or on a cluster. */
public interface Store {
  Layout layout();

  /** Makes the rows available for the length of some work. Null threads means every core. */
  <T> T open(Integer threads, Progress progress, Function<Runner, T> work);
}
