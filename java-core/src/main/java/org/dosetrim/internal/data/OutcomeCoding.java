package org.dosetrim.internal.data;

import java.util.List;
import java.util.Optional;
import org.dosetrim.internal.text.Text;

/**
 * Which label of an outcome counts as 1. It travels as a warning of the fit, which every version of
 * both file formats keeps.
 */
public final class OutcomeCoding {
  private static final String BEFORE = " has two labels: '";
  private static final String AFTER = "' counts as 1 and '";

  private OutcomeCoding() {}

  public static String warning(String column, String event, String other) {
    return column + BEFORE + event + AFTER + other + "' as 0.";
  }

  /** The label that counts as 1, in quotes. */
  public static Optional<String> event(List<String> fitWarnings) {
    return fitWarnings.stream()
        .filter(text -> text.contains(BEFORE) && text.indexOf(AFTER) > text.indexOf(BEFORE))
        .map(
            text ->
                Text.quoted(
                    text.substring(text.indexOf(BEFORE) + BEFORE.length(), text.indexOf(AFTER))))
        .findFirst();
  }
}
