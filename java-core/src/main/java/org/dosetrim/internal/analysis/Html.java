package org.dosetrim.internal.analysis;

import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.text.StringEscapeUtils;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** Builds HTML from text, all of which it escapes. Tags and classes come only from our own code. */
final class Html {
  private final StringBuilder out = new StringBuilder();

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

  /**
   * Those of the wanted columns that a table has. Rows that are not ok are marked by their status.
   */
  Html table(Columns table, List<String> wanted) {
    List<String> names = wanted.stream().filter(table::has).toList();
    List<List<String>> columns = names.stream().map(name -> cells(table, name)).toList();
    List<String> statuses =
        table.has("status") ? table.text("status") : Collections.nCopies(table.size(), "ok");
    Map<String, String> types = table.types();
    Function<String, String> alignment =
        name -> types.get(name).equals("text") ? " class=\"text\"" : "";
    raw("<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>");
    names.forEach(
        name -> element("th scope=\"col\"" + alignment.apply(name), name.replace('_', ' ')));
    raw("</tr></thead><tbody>");
    for (int row = 0; row < table.size(); row++) {
      raw(
          statuses.get(row).equals("ok")
              ? "<tr>"
              : statuses.get(row).equals("note")
                  ? "<tr class=\"note\">"
                  : "<tr class=\"flagged\">");
      for (int column = 0; column < names.size(); column++) {
        String cell = columns.get(column).get(row);
        element("td" + alignment.apply(names.get(column)), cell.equals("NaN") ? "" : cell);
      }
      raw("</tr>");
    }
    return raw("</tbody></table></div>");
  }

  private static List<String> cells(Columns table, String name) {
    return name.equals("p_value")
        ? Arrays.stream(table.numbers(name))
            .mapToObj(p -> Double.isNaN(p) ? "" : Text.pValue(p).replaceFirst("p (= )?", ""))
            .toList()
        : table.text(name);
  }

  Html definitions(Map<String, String> entries) {
    raw("<dl>");
    entries.forEach((name, value) -> element("dt", name).element("dd", value));
    return raw("</dl>");
  }

  private static String escaped(String text) {
    return StringEscapeUtils.escapeHtml4(text);
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
