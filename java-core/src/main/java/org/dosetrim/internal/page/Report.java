package org.dosetrim.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.InputException;
import org.dosetrim.internal.analysis.Digest;
import org.dosetrim.internal.confounding.Strength;
import org.dosetrim.internal.finding.Results;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.report.RowsInWords;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.sample.Studied;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;

/**
 * One HTML page about an analysis, in the order in which a reviewer asks: what was found, in whom,
 * with what doubts, and how. It needs no network and runs no script.
 */
public final class Report {
  /** The sample's cells are wide, so fewer of them fit a page. */
  private static final int SAMPLE_COLUMNS = 6;

  private static final Pattern OTHER_DOCUMENT =
      Pattern.compile("(?i)\\.(docx?|odt|rtf|pdf|tex|md|xlsx?|pptx?|csv)$");

  /** What STROBE asks for, and the data cannot tell. */
  private static final List<String> LEFT_TO_AUTHORS =
      List.of(
          "The study's design, setting and dates, who was eligible, and how its size came about.",
          "How any rows that were left out differ from those analysed.",
          "How the dose, the outcome and the covariates were measured, and in what order of time. Errors in the dose are not corrected for.",
          "Why these covariates suffice, and that none is itself changed by the dose.",
          "Which doses, groups and settings were chosen before the data were seen.");

  private final Digest digest;
  private final Results results;
  private final Study study;
  private final Html html;
  private final Tables tables;
  private final Exhibits exhibits;
  private final Appendix appendix;

  private Report(Digest digest, Map<String, byte[]> pictures) {
    this.digest = digest;
    results = digest.results();
    study = results.study();
    html = new Html(results.rareLabels().stream().map(Text::quoted).toList());
    tables = new Tables(digest, true);
    exhibits = new Exhibits(html, pictures);
    appendix = new Appendix(digest, html, exhibits, tables);
  }

  /**
   * The whole page.
   *
   * @param title null for the usual one
   * @param pictures PNG files by name. The page leaves out any that is absent
   * @param provenance what else is needed to repeat the analysis, such as arguments and versions
   */
  public static String page(
      Digest digest, String title, Map<String, byte[]> pictures, Map<String, String> provenance) {
    if (title != null && title.isBlank()) {
      throw new InputException("`title` is blank. Give some text, or leave it out.");
    }
    Report report = new Report(digest, pictures);
    report.head(Objects.requireNonNullElse(title, digest.title()));
    report.finding();
    report.whoWasStudied();
    report.unadjusted();
    report.checks();
    report.confounding();
    report.methods(provenance);
    report.appendix.fullTables();
    report.appendix.settings(provenance);
    return report.html.raw("</main></body></html>").toString();
  }

  /** Refuses the ending of another kind of document, which no program could then open. */
  public static Path htmlFile(Path file) {
    Matcher ending = OTHER_DOCUMENT.matcher(file.toString());
    if (ending.find()) {
      throw Text.error(
          "`path` ends in %s, but a report is an HTML page. End it in .html: Word opens such a file, and a browser prints it.",
          ending.group());
    }
    return file;
  }

  private void head(String title) {
    html.raw("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")
        .raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")
        .raw(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">")
        .raw("<link rel=\"icon\" href=\"data:,\">")
        .element("title", title)
        .raw("<style>" + style() + "</style></head><body><main>")
        .element("h1", title)
        .element("p class=\"subtitle\"", digest.subtitle());
  }

  private static String style() {
    try (InputStream stream = Report.class.getResourceAsStream("report.css")) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void finding() {
    html.raw("<section class=\"finding\">")
        .element("h2", "The finding")
        .paragraphs(digest.finding())
        .raw("</section>");
    String caption = tables.leadCaption();
    if (tables.trendLeads()) {
      exhibits.figure(
          "trend",
          "A plot of the trend, with its interval: the "
              + results.trend().about().quantity().label(),
          caption + ".");
      exhibits.table(
          tables.lead(),
          caption + "." + appendix.tests(results.trend()) + Appendix.statuses(results.trend()));
    } else {
      exhibits.figure(
          "effect",
          appendix.alt(results.effect()),
          caption
              + ". An interval covers one dose, and the band all doses at once. The dark bars beneath show the share that is retained.");
      exhibits.table(
          tables.lead(),
          caption
              + ". Each row describes the share that is retained: those who could plausibly have received both that dose and the reference."
              + statusesOfKeyRows(results.effect()));
    }
    List<String> cautions = Printout.cautions(digest.sharedChecks());
    if (!cautions.isEmpty()) {
      html.raw("<section class=\"warnings\">")
          .element("h2", "Warnings")
          .paragraphs(cautions)
          .raw("</section>");
    }
  }

  private String statusesOfKeyRows(StoredResult result) {
    return Appendix.statuses(result, tables.keyRows());
  }

  private void whoWasStudied() {
    html.element("h2", "Who was studied");
    if (digest.pooled()) {
      html.element(
          "p",
          "The sample, the unadjusted figures and the checks describe the first imputed data set. The estimates are pooled over all.");
    }
    html.element(
        "p",
        Text.fill(
            "This report holds back whatever describes fewer than %s subjects: rows of results, rare labels, extreme values and small counts. In a table, %s stands for such a figure, or for one that would reveal it.",
            SmallCells.FEWEST, SmallCells.MARK));
    Studied studied = digest.studied();
    if (digest.shared() == null) {
      html.element(
          "p",
          "An earlier version of dosetrim made this analysis, and its sentences may still give small counts. To hold those back too, and to have the tables of the sample, call update on it and write the report again.");
    } else {
      exhibits.table(studied.flow(), "The rows that were analysed, and any that were left out.");
      exhibits.table(
          studied.byDose(),
          Text.fill(
              "The sample by %s: mean (standard deviation), or number (per cent).%s",
              study.treatment(),
              studied.weighted()
                  ? " Means, standard deviations, percentages and any thirds use the survey weights, and numbers do not."
                  : ""),
          SAMPLE_COLUMNS);
    }
    StoredResult effect = results.effect();
    List<DoseEstimate> shown = effect.shownRows();
    if (!shown.isEmpty()) {
      html.element(
          "p",
          "Trimmed from a comparison: "
              + new RowsInWords(study, effect.about().quantity(), shown).whoWasTrimmed()
              + (digest.shift() == null
                  ? ""
                  : " The retained differ from everyone " + digest.shift()));
    }
    exhibits.figure(
        "profile",
        "A plot of how far the retained subjects' covariates are from everyone's, at each dose. They differ "
            + digest.shift(),
        "How the retained differ from everyone, for the covariates in which they differ most.");
  }

  private void unadjusted() {
    boolean both = digest.studied() != null;
    html.element("h2", both ? "Before and after adjustment" : "The curve")
        .element(
            "p",
            (both ? "The unadjusted curve describes those who received each dose. " : "")
                + "The adjusted curve describes all who could plausibly have received it. Those are other people at each dose, so the curve can slope where the dose does nothing. Read effects from the finding.");
    String caption =
        tables.caption(results.curve()) + (both ? ", before and after adjustment." : ".");
    exhibits.figure("curve", appendix.alt(results.curve()), caption);
    List<Integer> rows = tables.keyRowsAndReference();
    exhibits.table(tables.curve(rows), caption + Appendix.statuses(results.curve(), rows));
  }

  private void checks() {
    html.element("h2", "Checks").raw("<ul class=\"checks\">");
    List<Notice> worstFirst =
        digest.sharedChecks().stream()
            .sorted(Comparator.comparing(Notice::level).reversed())
            .toList();
    for (Notice check : worstFirst) {
      html.raw("<li class=\"" + Text.name(check.level()) + "\">")
          .element(
              "b", Text.fill("%s (%s).", Text.capitalised(check.topic()), Text.name(check.level())))
          .element("span", Printout.message(check))
          .raw("</li>");
    }
    html.raw("</ul>");
    exhibits.figure(
        "overlap",
        Text.fill(
            "A plot of the subjects' densities against %s, with the threshold.", study.treatment()),
        "Overlap. Each point stands for five or more similar subjects, at their median dose and their median chance of the dose that they received. Those below the threshold are trimmed.");
    exhibits.figure(
        "balance",
        "A plot of each covariate's imbalance across doses, before and after weighting.",
        "Balance. Weighting should make the subjects near each dose resemble all who are retained there. Each point is one dose, and the dotted lines mark 0.1 standard deviations.");
  }

  private void confounding() {
    if (digest.bounds() == null) {
      return;
    }
    html.element("h2", "Hidden confounding")
        .element(
            "p",
            Text.fill(
                "The bounds show how far an estimate could move if a hidden confounder explained %s of the variation that the covariates leave in the outcome, and %s of that in the inverse-probability weights, which stands for how well it would predict the dose."
                    + " \"To erase\" is the share of both that could take the estimate to no effect, and \"to leave in doubt\" the share that could make its interval include no effect. Who is retained is held fixed.",
                Text.percent(Strength.DEFAULT.outcomeShare()),
                Text.percent(Strength.DEFAULT.doseShare())));
    exhibits.figure(
        "confounding",
        Text.fill(
            "A plot of the effect against %s, with its bounds under hidden confounding.",
            study.treatment()),
        "The effect, with its bounds under a hidden confounder.");
    if (!tables.trendLeads() || tables.keyRows().size() == digest.bounds().size()) {
      exhibits.table(
          tables.bounds(results.effect(), digest.bounds(), tables.keyRows()),
          "The bounds of the effect." + statusesOfKeyRows(results.effect()));
    }
    if (digest.trendBounds() != null) {
      exhibits.table(
          tables.bounds(results.trend(), digest.trendBounds(), Tables.allRows(results.trend())),
          "The bounds of the trend." + Appendix.statuses(results.trend()));
    }
  }

  private void methods(Map<String, String> provenance) {
    html.element("h2", "Methods")
        .element("p class=\"caption\"", "A paragraph to adapt for a paper, under four heads.")
        .paragraphs((digest.methods() + software(provenance)).lines().toList())
        .list("ol", digest.references())
        .element("p", "To meet the STROBE statement, a paper must add what the data cannot tell:")
        .list(
            "ul",
            Stream.concat(
                    LEFT_TO_AUTHORS.stream(),
                    Text.when(digest.pooled(), "How many values were imputed, and from what model.")
                        .stream())
                .toList());
  }

  /** It follows the sentence that names the package. */
  private static String software(Map<String, String> provenance) {
    List<String> versions =
        Stream.of("dosetrim", "R", "Python", "Java")
            .flatMap(
                name ->
                    Stream.ofNullable(
                            provenance.getOrDefault(name, provenance.get(Text.bare(name))))
                        .map(version -> name + " " + version))
            .toList();
    return " The versions were " + Text.and(versions) + ".";
  }
}
