package org.dosetrim.internal.page;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.TextTable;

/** Builds HTML from text, all of which it escapes. Tags and classes come only from our own code. */
final class Html {
  /** The heading of a last column whose rows are marked unless they are ok. */
  static final String STATUS = "Status";

  private final StringBuilder out = new StringBuilder();
  private final List<String> heldBack;

  /** No text that it writes has any of those phrases. */
  Html(List<String> heldBack) {
    this.heldBack = heldBack;
  }

  Html raw(String markup) {
    out.append(markup).append('\n');
    return this;
  }

  Html element(String tag, String text) {
    return raw("<" + tag + ">" + escaped(text) + "</" + tag.split(" ", 2)[0] + ">");
  }

  Html paragraphs(List<String> texts) {
    texts.forEach(text -> element("p", text));
    return this;
  }

  Html picture(byte[] png, String alt) {
    return raw(
        "<img alt=\""
            + escaped(alt)
            + "\" src=\"data:image/png;base64,"
            + Base64.getEncoder().encodeToString(png)
            + "\">");
  }

  Html table(TextTable table) {
    List<String> header = table.header();
    int last = header.size() - 1;
    IntFunction<String> alignment = column -> column < table.names() ? " class=\"text\"" : "";
    raw("<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>");
    IntStream.rangeClosed(0, last)
        .forEach(
            column -> element("th scope=\"col\"" + alignment.apply(column), header.get(column)));
    raw("</tr></thead><tbody>");
    for (List<String> row : table.rows()) {
      raw(
          header.get(last).equals(STATUS) && !row.get(last).equals("ok")
              ? "<tr class=\"flagged\">"
              : "<tr>");
      IntStream.rangeClosed(0, last)
          .forEach(column -> element("td" + alignment.apply(column), row.get(column)));
      raw("</tr>");
    }
    return raw("</tbody></table></div>");
  }

  /** The tag is "ol" or "ul". */
  Html list(String tag, List<String> items) {
    raw("<" + tag + ">");
    items.forEach(item -> element("li", item));
    return raw("</" + tag + ">");
  }

  Html definitions(Map<String, String> entries) {
    raw("<dl>");
    entries.forEach((name, value) -> element("dt", name).element("dd", value));
    return raw("</dl>");
  }

  private String escaped(String whole) {
    String text =
        heldBack.stream()
            .reduce(whole, (left, phrase) -> left.replace(phrase, SmallCells.HELD_BACK));
    return StringEscapeUtils.escapeHtml4(text);
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
