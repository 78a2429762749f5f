package org.dosetrim.internal.page;

import java.util.Map;
import org.dosetrim.internal.text.TextTable;

/** Numbers the figures and the tables of a page, and keeps each with its caption. */
final class Exhibits {
  /** A table with more columns of figures would not fit a printed page. */
  private static final int MAX_COLUMNS = 9;

  /** One with more rows may run over a page. */
  private static final int MAX_UNBROKEN = 14;

  private final Html html;
  private final Map<String, byte[]> pictures;
  private int figures;
  private int tables;

  Exhibits(Html html, Map<String, byte[]> pictures) {
    this.html = html;
    this.pictures = pictures;
  }

  /** A picture that is absent is left out. */
  void figure(String name, String alt, String caption) {
    if (pictures.containsKey(name)) {
      html.raw("<figure>")
          .picture(pictures.get(name), alt)
          .element("figcaption", "Figure " + ++figures + ". " + caption)
          .raw("</figure>");
    }
  }

  void table(TextTable table, String caption) {
    table(table, caption, MAX_COLUMNS);
  }

  void table(TextTable table, String caption, int columns) {
    html.raw(table.rows().size() > MAX_UNBROKEN ? "<figure class=\"long\">" : "<figure>")
        .element("figcaption", "Table " + ++tables + ". " + caption);
    table.split(columns).forEach(html::table);
    html.raw("</figure>");
  }
}
