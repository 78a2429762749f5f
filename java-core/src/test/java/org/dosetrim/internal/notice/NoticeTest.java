package org.dosetrim.internal.notice;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dosetrim.internal.io.Json;
import org.dosetrim.internal.text.Value;
import org.junit.jupiter.api.Test;

/** Notices in words, in storage, and from the sentences of earlier releases. */
class NoticeTest {
  private static Notice notice(String template, Object... values) {
    Map<String, Object> figures = Value.map();
    return new Notice(
        "code", "topic", Notice.Level.NOTE, Wording.bind(template, figures, values), figures);
  }

  @Test
  void figuresAreWordedByTheirFormAndUsersTextStaysText() {
    Notice notice =
        notice(
            "{column:quoted} %s {rows:row}, {share:percent} of all, at {doses:doses}; {rows} {x:fixed}",
            "{rows} %s $1 \\", "has", 1, 0.25, List.of(1.23456, 2), -0.001);
    String words = "'{rows} %s $1 \\' has 1 row, 25% of all, at doses 1.235, 2; 1 0.00";
    assertEquals(words, notice.text());
    Value stored = Json.parse(Json.of(Notice.encode(List.of(notice))).toString());
    Notice again = Notice.decode(stored, null).get(0);
    assertEquals(
        List.of(words, "code", Notice.Level.NOTE),
        List.of(again.text(), again.code(), again.level()));
    assertEquals(0.25, again.figure("share").number());
  }

  @Test
  void mergingKeepsEveryColumnEveryItemAndTheHighestLevel() {
    String template = "{column} holds {codes}";
    List<Notice> merged =
        Notice.merged(
            Stream.of(
                notice(template, "q1", List.of("-9")),
                notice(template, "q2", List.of("-9")),
                notice(template, "q1", List.of("99")).at(Notice.Level.WARNING)));
    assertEquals(List.of("q1 holds -9, 99", "q2 holds -9"), Notice.texts(merged));
    assertEquals(List.of(true, false), merged.stream().map(Notice::warns).toList());
  }

  @Test
  void storedSentencesComeBackWholeWithTheCodesThatMatter() {
    List<String> sentences =
        List.of(
            "Column 'y' has two labels: 'it's {so}' counts as 1 and 'no' as 0.",
            "Column 'a' has 38% of its doses heaped on 0. Set `treatment_type`.",
            "Anything %s {else}.");
    List<Notice> notices =
        Notice.decode(new Value("notices", null), new Value("warnings", sentences));
    assertEquals(sentences, Notice.texts(notices));
    assertEquals(
        List.of("event_label", "heaped", "stored_text"),
        notices.stream().map(Notice::code).toList());
    assertEquals(Optional.of("'it's {so}'"), Notice.eventLabel(notices));
  }
}
