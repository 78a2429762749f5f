package org.dosetrim.internal.checks;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.dosetrim.Status;

/** What a rule's notices are called. docs/checks.md lists every name, and none is ever reused. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Code {
  String name();

  /** What an analysis lists it under. */
  String topic();

  /** What it gives the rows that it flags. */
  Status status() default Status.OK;
}
