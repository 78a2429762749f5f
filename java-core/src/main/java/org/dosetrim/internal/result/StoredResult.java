package org.dosetrim.internal.result;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.DoseEstimate;
import org.dosetrim.DoseScale;
import org.dosetrim.Settings;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.inference.Contrasts;
import org.dosetrim.internal.inference.Estimates;
import org.dosetrim.internal.score.Target;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.table.RowKey;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;
import org.dosetrim.internal.tuning.TuningPath;

/** All of a result that needs no nuisances: what a result file holds. */
public record StoredResult(
    Columns table, Estimates estimates, Settings settings, List<TuningPath> tuning, About about) {
  private static final List<String> PRINTED =
      Text.names("group dose estimate std_error conf_low conf_high p_value retained status");

  public List<DoseEstimate> rows() {
    return table.doseEstimates();
  }

  /** Whether a row is that of a level or a group, which is some subjects' own. */
  public boolean namesSubjects(DoseEstimate row) {
    return row.group().isPresent() || about.study().treatmentType() == DoseSpace.Type.DISCRETE;
  }

  /** Whether a report may show a row. One with no estimate may still name a rare level or group. */
  public boolean mayShow(DoseEstimate row) {
    return Double.isNaN(row.effectiveN())
        ? !namesSubjects(row)
        : !SmallCells.isFew(row.effectiveN());
  }

  public List<DoseEstimate> shownRows() {
    return rows().stream().filter(this::mayShow).toList();
  }

  /** The heading and the main columns. */
  public String print() {
    return String.join("\n", about.heading()) + "\n\n" + table.print(PRINTED);
  }

  /** How many rows each group has. */
  public int doses() {
    return table.size() / Math.max(1, about.quantity().groups().size());
  }

  public List<RowKey> keys() {
    return RowKey.all(table.size() / doses(), doses());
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

  /**
   * The earliest format whose readers, which ignore what they do not know, would not misread it.
   */
  public int formatVersion() {
    Quantity quantity = about.quantity();
    boolean second =
        about.study().doseScale() == DoseScale.LOG
            || about.study().treatmentType() == DoseSpace.Type.SEMICONTINUOUS
            || quantity.target() == Target.SLOPE
            || quantity.scale() == Estimates.Scale.RATIO
            || !quantity.groups().isEmpty()
            || estimates.df() != null;
    return quantity.target() == Target.TREND || about.study().followUp() != null
        ? 3
        : second ? 2 : 1;
  }

  /** Plain lists and maps. */
  public Map<String, Object> encode() {
    Map<String, Object> paths = new LinkedHashMap<>();
    tuning.forEach(path -> paths.put(path.parameter(), path.encode()));
    return Value.map(
        "table", table.encode(),
        "covariance", estimates.flatCovariance(),
        "settings", Setting.encode(settings, table.labels()),
        "tuning", paths,
        "about", about.encode(),
        "threads", Setting.THREADS.in(settings));
  }

  public static StoredResult decode(Value stored) {
    About about = About.decode(stored.get("about"), stored.get("table").get("reference").given());
    Labels labels = about.study().labels();
    Columns table = Columns.decode(stored.get("table"), labels).asResult();
    return new StoredResult(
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
