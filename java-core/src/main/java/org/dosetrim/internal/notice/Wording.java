package org.dosetrim.internal.notice;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/**
 * Turns a notice into words. Its template has a place such as {rows} or {share:percent} for each
 * figure. The form after the colon is "percent", "fixed", "quoted", "doses", or a noun to count.
 * Figures are never read as templates, so users' text stays text.
 */
public final class Wording {
  private static final Pattern PLACE = Pattern.compile("\\{(\\w+):?(\\w*)}|%s");

  private Wording() {}

  /**
   * Gives the values, in order, to the places that have no figure yet. A value for %s is a piece of
   * our own advice, which becomes part of the template that is returned.
   */
  public static String bind(String template, Map<String, Object> figures, Object... values) {
    Iterator<Object> next = Arrays.asList(values).iterator();
    return replace(
        template,
        place -> {
          if (place.group(1) == null) {
            return (String) next.next();
          }
          figures.computeIfAbsent(place.group(1), name -> next.next());
          return place.group();
        });
  }

  static String fill(String template, Map<String, Object> figures) {
    return replace(template, place -> words(figures.get(place.group(1)), place.group(2)));
  }

  private static String replace(String template, Function<MatchResult, String> by) {
    return PLACE.matcher(template).replaceAll(by.andThen(Matcher::quoteReplacement));
  }

  private static String words(Object figure, String form) {
    List<String> items =
        new Value("figure", figure).items().stream().map(item -> word(item, form)).toList();
    String noun = form.equals("doses") ? (items.size() == 1 ? "dose " : "doses ") : "";
    return noun + Text.list(items);
  }

  private static String word(Value item, String form) {
    return switch (form) {
      case "", "doses" -> item.raw() instanceof Number ? Text.number(item.number()) : item.text();
      case "quoted" -> Text.quoted(item.text());
      case "percent" -> Text.percent(item.number());
      case "fixed" -> Text.fixed(item.number());
      default ->
          item.raw() instanceof String words
              ? words + " " + form + "s"
              : Text.count(item.whole(), form);
    };
  }
}
