package org.dosetrim.internal.notice;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dosetrim.internal.text.ColumnLabels;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * One thing to know about a fit or an estimate. Programs read its code, level and figures, and only
 * people read its {@link #text}.
 *
 * @param topic what an analysis lists it under
 * @param template see {@link Wording}
 * @param figures by name: numbers, text, and lists of either
 */
public record Notice(
    String code, String topic, Level level, String template, Map<String, Object> figures)
    implements Serializable {
  /** A note is worth reporting, and a warning is worth acting on. */
  public enum Level {
    OK,
    NOTE,
    WARNING
  }

  /** One that R or Python worded, or that was stored as text. */
  public static Notice ofText(String code, String topic, Level level, String message) {
    return new Notice(code, topic, level, "{message}", Map.of("message", message));
  }

  public String text() {
    return Wording.fill(template, figures);
  }

  public Value figure(String name) {
    return new Value(name, figures.get(name));
  }

  public boolean warns() {
    return level == Level.WARNING;
  }

  public Notice at(Level other) {
    return new Notice(code, topic, other, template, figures);
  }

  /** With more words around it. The values fill the places in those words, in order. */
  public Notice between(String before, String after, Object... values) {
    Map<String, Object> more = new LinkedHashMap<>(figures);
    String added = Wording.bind(before + "{}" + after, more, values);
    return new Notice(code, topic, level, added.replace("{}", template), more);
  }

  /** With labels in place of the columns that it names. */
  public Notice labelled(ColumnLabels labels) {
    Map<String, Object> shown = new LinkedHashMap<>(figures);
    UnaryOperator<String> one =
        name -> name.startsWith("'") ? labels.inQuotes(name) : labels.of(name);
    shown.computeIfPresent("column", (key, name) -> one.apply(name.toString()));
    shown.computeIfPresent("outcome", (key, name) -> one.apply(name.toString()));
    shown.computeIfPresent(
        "columns", (key, names) -> figure(key).texts().stream().map(one).toList());
    return new Notice(code, topic, level, template, shown);
  }

  /** Its code, with the column that it is about. */
  public String cause() {
    return code + " " + figures.getOrDefault("column", "");
  }

  /** Whether both say the same of the same cause, whatever their figures. */
  public boolean repeats(Notice other) {
    return cause().equals(other.cause())
        && template.equals(other.template)
        && figure("message").equals(other.figure("message"));
  }

  /** Each notice once, at its highest level and with every item of its lists. */
  public static List<Notice> merged(Stream<Notice> notices) {
    List<Notice> merged = new ArrayList<>();
    for (Notice notice : notices.toList()) {
      if (merged.stream().noneMatch(notice::repeats)) {
        merged.add(notice);
      }
      merged.replaceAll(earlier -> notice.repeats(earlier) ? earlier.joined(notice) : earlier);
    }
    return merged;
  }

  private Notice joined(Notice other) {
    Notice lead = other.level.compareTo(level) > 0 ? other : this;
    Map<String, Object> both = new LinkedHashMap<>(lead.figures);
    both.replaceAll((name, value) -> value instanceof List ? union(name, other) : value);
    return new Notice(code, topic, lead.level, template, both);
  }

  private List<?> union(String name, Notice other) {
    Stream<Value> items =
        Stream.of(this, other).flatMap(each -> each.figure(name).items().stream());
    return items.map(Value::raw).distinct().toList();
  }

  /** The outcome's label that counts as 1, in quotes, from the notices of a fit. */
  public static Optional<String> eventLabel(List<Notice> notices) {
    return notices.stream()
        .filter(notice -> notice.code.equals("event_label"))
        .map(notice -> Text.quoted(notice.figure("event").text()))
        .findFirst();
  }

  public static List<String> texts(List<Notice> notices) {
    return notices.stream().map(Notice::text).toList();
  }

  public static List<Map<String, Object>> encode(List<Notice> notices) {
    return notices.stream().map(Notice::encode).toList();
  }

  private Map<String, Object> encode() {
    return Value.map(
        "code", code,
        "topic", topic,
        "level", level,
        "message", text(),
        "template", template,
        "figures", figures);
  }

  /** The sentences serve where no notices were stored. */
  public static List<Notice> decode(Value stored, Value sentences) {
    return stored.given()
        ? stored.items().stream().map(Notice::decode).toList()
        : sentences.texts().stream().map(StoredText::migrate).toList();
  }

  private static Notice decode(Value stored) {
    String code = stored.get("code").text();
    Level level = stored.get("level").constant(Level.class);
    if (!stored.get("template").given()) {
      return ofText(code, "the inputs", level, stored.get("message").text());
    }
    Map<String, Object> figures = new LinkedHashMap<>();
    stored.get("figures").members().forEach(each -> figures.put(each.name(), each.raw()));
    String template = stored.get("template").text();
    return new Notice(code, stored.get("topic").text(), level, template, figures);
  }
}
