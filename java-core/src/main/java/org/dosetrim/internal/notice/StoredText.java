package org.dosetrim.internal.notice;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Migrates the warnings that were stored as sentences. Nothing else reads a message back. */
final class StoredText {

  private static final Pattern EVENT =
      Pattern.compile("(?s)Column '.*' has two labels: '(.*)' counts as 1 and '.*' as 0\\.");

  /** The sentences whose code something depends on. */
  private static final Map<String, String> CODES =
      Map.of(
          "% of its doses heaped on", "heaped",
          " has a long tail: its skewness", "long_tail",
          "`weights` is zero in", "zero_weights");

  private StoredText() {}

  static Notice migrate(String sentence) {
    Matcher event = EVENT.matcher(sentence);
    if (event.matches()) {
      Map<String, Object> figures = Map.of("message", sentence, "event", event.group(1));
      return new Notice("event_label", "the inputs", Notice.Level.NOTE, "{message}", figures);
    }
    Optional<String> known = CODES.keySet().stream().filter(sentence::contains).findAny();
    String code = known.map(CODES::get).orElse("stored_text");
    return Notice.ofText(code, "the inputs", Notice.Level.WARNING, sentence);
  }
}
