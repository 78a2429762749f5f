package org.dosetrim.internal.analysis;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.Status;
import org.dosetrim.internal.confounding.Strength;
import org.dosetrim.internal.report.RowsInWords;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.result.Study;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;

/** One HTML page about an analysis. It needs no network and runs no script. */
public final class Report {
  private static final List<String> ESTIMATES =
      Text.names(
          "group dose estimate conf_low conf_high p_value mean_at_dose mean_at_reference retained status");
  private static final List<String> BOUNDS =
      Text.names(
          "group dose estimate bound_low bound_high conf_low conf_high robustness_value status");

  private final Digest digest;
  private final Study study;
  private final Map<String, byte[]> pictures;
  private final Html html = new Html();

  /**
   * A picture that the page can show.
   *
   * @param result the result that draws it, which for several data sets may be the first one's
   */
  public record Picture(String name, String result, String kind) {}

  private Report(Digest digest, Map<String, byte[]> pictures) {
    this.digest = digest;
    this.pictures = pictures;
    study = digest.effect().about().study();
  }

  public static List<Picture> pictures(Digest digest, boolean hasCovariates) {
    String examined = digest.pooled() ? "first_effect" : "effect";
    List<Picture> wanted =
        new ArrayList<>(
            List.of(
                new Picture("effect", "effect", "curve"),
                new Picture("curve", "curve", "curve"),
                new Picture("overlap", examined, "overlap")));
    Stream.ofNullable(digest.slope())
        .forEach(any -> wanted.add(new Picture("slope", "slope", "curve")));
    Stream.ofNullable(digest.shift())
        .forEach(any -> wanted.add(new Picture("profile", examined, "profile")));
    Stream.ofNullable(digest.bounds())
        .forEach(any -> wanted.add(new Picture("confounding", examined, "confounding")));
    if (hasCovariates) {
      wanted.add(new Picture("balance", examined, "balance"));
    }
    return wanted;
  }

  /** The finding and a short table, for a notebook. */
  public static String fragment(Digest digest) {
    Columns table = digest.briefTable();
    return new Html()
        .raw("<div>")
        .element("h3", digest.title())
        .element("p", digest.subtitle())
        .paragraphs(digest.finding())
        .element("p", Text.capitalised(digest.effect().about().quantity().label()) + ":")
        .table(table, table.columns())
        .paragraphs(digest.cautions())
        .raw("</div>")
        .toString();
  }

  /**
   * The whole page.
   *
   * @param pictures PNG files by name. The page leaves out any that is absent
   * @param provenance what else is needed to repeat the analysis, such as arguments and versions
   */
  public static String page(
      Digest digest, Map<String, byte[]> pictures, Map<String, String> provenance) {
    Report report = new Report(digest, pictures);
    report.head();
    report.estimates();
    report.population();
    report.confounding();
    report.closing(provenance);
    return report.html.raw("</main></body></html>").toString();
  }

  private void head() {
    html.raw("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">")
        .raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")
        .raw(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">")
        .raw("<link rel=\"icon\" href=\"data:,\">")
        .element("title", digest.title())
        .raw("<style>" + style() + "</style></head><body><main>")
        .element("h1", digest.title())
        .element("p class=\"subtitle\"", digest.subtitle())
        .raw("<section class=\"finding\">")
        .element("h2", "The finding")
        .paragraphs(digest.finding())
        .raw("</section>");
  }

  private static String style() {
    try (InputStream stream = Report.class.getResourceAsStream("report.css")) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void estimates() {
    StoredResult trend = digest.trend();
    if (trend != null) {
      html.element("h2", "The trend")
          .element(
              "p",
              Text.fill(
                  "One number for all doses: the average %s. Each subject counts by how much their dose could vary, and nobody is trimmed.",
                  trend.about().quantity().label()))
          .table(trend.table(), ESTIMATES);
    }
    result(
        "The effect",
        digest.effect(),
        "Each dose is compared with the reference among the subjects who could plausibly have received both. An interval covers one dose, and the band covers all doses at once.");
    result(
        "The curve",
        digest.curve(),
        (study.followUp() == null ? "The mean outcome" : Text.capitalised(study.outcome()))
            + " at each dose. It describes different subjects at different doses, so it can slope where the dose does nothing.");
    if (digest.slope() != null) {
      result(
          "The slope",
          digest.slope(),
          "The effect of one more unit of dose, for the subjects who could plausibly have received that dose.");
    }
  }

  private void result(String heading, StoredResult result, String meaning) {
    List<DoseEstimate> rows =
        result.rows().stream()
            .filter(row -> row.status() == Status.OK)
            .sorted(Comparator.comparingDouble(DoseEstimate::estimate))
            .toList();
    String range =
        rows.isEmpty()
            ? "No dose is ok."
            : Text.fill(
                "It runs from %s at %s to %s at %s.",
                rows.get(0).estimate(),
                study.describe(rows.get(0)),
                rows.get(rows.size() - 1).estimate(),
                study.describe(rows.get(rows.size() - 1)));
    html.element("h2", heading).element("p", meaning);
    picture(
        Text.name(result.about().quantity().target()),
        Text.fill(
            "A plot of %s against %s. %s",
            result.about().quantity().label(), study.treatmentName(), range));
    result.about().heading().stream()
        .skip(2)
        .forEach(line -> html.element("p class=\"caption\"", line));
    html.table(result.table(), ESTIMATES);
  }

  private void population() {
    RowsInWords rows =
        new RowsInWords(study, digest.effect().about().quantity(), digest.effect().rows());
    html.element("h2", "Who was trimmed")
        .element("p", "Left out of an effect: " + rows.whoWasTrimmed());
    if (digest.pooled()) {
      html.element(
          "p",
          "The pictures from here on, and the bounds on confounding, describe the first imputed data set.");
    }
    if (digest.shift() != null) {
      html.element("p", "The retained differ from everyone " + digest.shift());
      picture(
          "profile",
          "A plot of how far the retained subjects' covariates are from everyone's, at each dose. They differ "
              + digest.shift());
    }
    html.element("h2", "Overlap")
        .element(
            "p",
            "Each point is one subject's chance of the dose that they received. Subjects below the threshold are trimmed.");
    picture(
        "overlap",
        Text.fill(
            "A plot of each subject's density against %s, with the threshold.",
            study.treatmentName()));
    html.element("h2", "Balance");
    String balance =
        digest.checks().stream()
            .filter(check -> check.topic().equals("balance"))
            .map(check -> Text.capitalised(check.text()))
            .findFirst()
            .orElse("Balance was not tested. That needs a covariate, and a dose that is ok.");
    html.element(
        "p",
        "Weighting should make the subjects near each dose resemble all who are retained there. "
            + balance);
    picture(
        "balance",
        "A plot of each covariate's imbalance across doses, before and after weighting. "
            + balance);
  }

  private void confounding() {
    if (digest.bounds() == null) {
      return;
    }
    html.element("h2", "Hidden confounding")
        .element(
            "p",
            Text.fill(
                "The bounds show how far each effect could move if a hidden confounder explained %s of the variation that the covariates leave in the outcome, and %s of that in the dose's weights."
                    + " The robustness value is the share of both at which a bound reaches no effect. Who is retained is held fixed.",
                Text.percent(Strength.DEFAULT.outcomeShare()),
                Text.percent(Strength.DEFAULT.doseShare())));
    picture(
        "confounding",
        Text.fill(
            "A plot of the effect against %s, with its bounds under hidden confounding.",
            study.treatmentName()));
    Columns table = new Columns(study.labels());
    List<String> statuses = digest.effect().table().text("status");
    for (int row = 0; row < statuses.size(); row++) {
      digest.bounds().row(row).forEach(table::append);
      table.append("status", statuses.get(row));
    }
    html.table(table, BOUNDS);
  }

  private void closing(Map<String, String> provenance) {
    html.element("h2", "Checks")
        .table(digest.checkTable(true), List.of("check", "status", "code", "message"));
    html.element("h2", "Methods")
        .element("p class=\"caption\"", "A paragraph to adapt for a paper.")
        .element("p", digest.methods())
        .raw("<ol>");
    digest.references().forEach(reference -> html.element("li", reference));
    Map<String, String> entries = new LinkedHashMap<>(provenance);
    entries.putAll(digest.fit());
    Setting.encodeForFile(digest.effect().settings(), study.labels())
        .forEach((name, value) -> entries.put(name, exact(value)));
    entries.values().removeIf(String::isEmpty);
    html.raw("</ol>").element("h2", "Settings and versions").definitions(entries);
  }

  /** With every digit, so that it can be typed again. */
  private static String exact(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(Report::exact).collect(Collectors.joining(", "));
    }
    if (value instanceof Double number) {
      return number.isNaN() ? "" : Text.exact(number);
    }
    return value instanceof Enum<?> constant ? Text.name(constant) : Objects.toString(value, "");
  }

  private void picture(String name, String alt) {
    if (pictures.containsKey(name)) {
      html.picture(pictures.get(name), alt);
    }
  }
}
