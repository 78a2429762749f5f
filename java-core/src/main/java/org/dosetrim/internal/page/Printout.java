package org.dosetrim.internal.page;

import java.util.ArrayList;
import java.util.List;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.text.Text;

/** An analysis for a terminal or a notebook. */
public final class Printout {
  private Printout() {}

  /** The finding, a short table, and the checks that warn. */
  public static String brief(Digest digest) {
    Tables tables = new Tables(digest, false);
    return String.join(
            "\n\n",
            opening(digest),
            tables.leadCaption() + ":\n" + tables.lead(),
            Text.wrapped(cautions(digest.checks())))
        .stripTrailing();
  }

  /** The same as HTML. */
  public static String fragment(Digest digest) {
    Tables tables = new Tables(digest, false);
    return new Html(List.of())
        .raw("<div>")
        .element("h3", digest.title())
        .element("p", digest.subtitle())
        .paragraphs(digest.finding())
        .element("p", tables.leadCaption() + ":")
        .table(tables.lead())
        .paragraphs(cautions(digest.checks()))
        .raw("</div>")
        .toString();
  }

  public static String summary(Digest digest) {
    List<String> parts = new ArrayList<>(List.of(opening(digest)));
    digest.results().all().forEach(result -> parts.add(result.print()));
    parts.add(Text.wrapped(digest.results().effect().about().summary()));
    if (digest.shift() != null) {
      parts.add(Text.wrapped(List.of("How the retained differ: " + digest.shift())));
    }
    for (Notice check : digest.checks()) {
      String name = Text.fill("Check on %s (%s): ", check.topic(), Text.name(check.level()));
      parts.add(Text.wrapped(List.of(name + message(check))));
    }
    return String.join("\n\n", parts);
  }

  private static String opening(Digest digest) {
    return digest.title() + "\n" + digest.subtitle() + "\n\n" + Text.wrapped(digest.finding());
  }

  /** In full, since a console cuts a data frame's text short. */
  static List<String> cautions(List<Notice> checks) {
    return checks.stream()
        .filter(Notice::warns)
        .map(check -> Text.fill("Warning on %s: %s", check.topic(), message(check)))
        .toList();
  }

  static String message(Notice check) {
    return Text.capitalised(check.text())
        + (check.level() == Notice.Level.OK ? "" : " [" + check.code() + "]");
  }
}
