package org.dosetrim.internal.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.dosetrim.DoseEstimate;
import org.dosetrim.DoseScale;
import org.dosetrim.Settings;
import org.dosetrim.Status;
import org.dosetrim.internal.data.DoseSpace;
import org.dosetrim.internal.data.Labels;
import org.dosetrim.internal.engine.Engine;
import org.dosetrim.internal.inference.Contrasts;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.inference.Inference;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.TuningPath;

/** All of a result that needs no nuisances: what a result file holds. */
public record Findings(
    Columns table, Estimates estimates, Settings settings, List<TuningPath> tuning, About about) {
  private static final List<String> PRINTED =
      List.of(
          "group",
          "dose",
          "estimate",
          "std_error",
          "conf_low",
          "conf_high",
          "p_value",
          "retained",
          "status");

  public static Findings of(PreparedData data, Inference inference, Engine engine) {
    return new Findings(
        inference.table(),
        inference.estimates(),
        inference.estimand().settings(),
        engine.tuning(),
        About.of(data, inference, engine));
  }

  public List<DoseEstimate> rows() {
    return table.doseEstimates();
  }

  /** The heading and the main columns. */
  public String print() {
    return String.join("\n", about.heading()) + "\n\n" + table.print(PRINTED);
  }

  /** How many rows each group has. */
  public int doses() {
    return table.size() / Math.max(1, about.quantity().groups().size());
  }

  public Contrasts contrasts() {
    Study study = about.study();
    return new Contrasts(
        Arrays.copyOf(table.numbers("dose"), doses()),
        about.quantity().groups(),
        estimates,
        study.labels(),
        study.treatmentType() == DoseSpace.Type.SEMICONTINUOUS,
        Setting.LEVEL.in(settings));
  }

  public Columns compareDoses(double reference, double[] at) {
    Columns differences = contrasts().differences(reference, at);
    DoublePredicate used =
        dose ->
            Stream.of("dose", "reference")
                .flatMapToDouble(column -> Arrays.stream(differences.numbers(column)))
                .anyMatch(compared -> compared == dose);
    return warnOfDoubts(differences, used, "the comparisons there");
  }

  public Columns project(int degree) {
    Contrasts contrasts = contrasts();
    return warnOfDoubts(
        contrasts.polynomial(degree),
        dose -> !(contrasts.zeroApart() && dose == 0),
        "the polynomial");
  }

  /** Warns in a table that has no statuses, if it is made from rows that are not ok. */
  public Columns warnOfDoubts(Columns derived, DoublePredicate usesDose, String figures) {
    List<DoseEstimate> doubtful =
        rows().stream()
            .filter(row -> row.status() != Status.OK && !Double.isNaN(row.estimate()))
            .filter(row -> usesDose.test(row.dose()))
            .toList();
    return doubtful.isEmpty()
        ? derived
        : derived.warn(
            Text.fill(
                "The result is not ok at %s, so distrust %s too.",
                about.study().describe(doubtful), figures));
  }

  /** Whether a reader of format 1, which ignores what it does not know, would misread it. */
  public boolean needsFormat2() {
    Quantity quantity = about.quantity();
    return about.study().doseScale() == DoseScale.LOG
        || about.study().treatmentType() == DoseSpace.Type.SEMICONTINUOUS
        || quantity.target() == Target.SLOPE
        || quantity.scale() == Estimates.Scale.RATIO
        || !quantity.groups().isEmpty()
        || estimates.df() != null;
  }

  /** Plain lists and maps. */
  public Map<String, Object> encode() {
    Map<String, Object> paths = new LinkedHashMap<>();
    tuning.forEach(path -> paths.put(path.parameter(), path.encode()));
    return Value.map(
        "table",
        table.encode(),
        "covariance",
        estimates.flatCovariance(),
        "settings",
        Setting.encode(settings, table.labels()),
        "tuning",
        paths,
        "about",
        about.encode(),
        "threads",
        Setting.THREADS.in(settings));
  }

  public static Findings decode(Value stored) {
    About about = About.decode(stored.get("about"), stored.get("table").get("reference").given());
    Labels labels = about.study().labels();
    Columns table = Columns.decode(stored.get("table"), labels).asResult();
    return new Findings(
        table,
        Estimates.of(
            table.numbers("estimate"),
            stored.get("covariance").numbers(),
            table.has("df") ? table.numbers("df") : null,
            table.numbers("effective_n"),
            about.quantity().scale()),
        Setting.decodeKnown(stored.get("settings"), labels)
            .with("threads", stored.get("threads").raw()),
        stored.get("tuning").members().stream().map(TuningPath::decode).toList(),
        about);
  }
}
