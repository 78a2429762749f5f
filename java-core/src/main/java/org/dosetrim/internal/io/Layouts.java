package org.dosetrim.internal.io;

import com.google.gson.JsonParseException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.DensityShape;
import org.dosetrim.DoseScale;
import org.dosetrim.internal.arrow.NuisanceFile;
import org.dosetrim.internal.arrow.TableReader;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.doses.DoseScores;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.notice.Notice;
import org.dosetrim.internal.passes.FitNotes;
import org.dosetrim.internal.passes.FitRecord;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.PanelNotes;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** A layout to and from the facts that a file's metadata holds, and that the wrappers keep. */
public final class Layouts {
  /** The parts that format 1 lacks. */
  private static final Set<Part> OF_FORMAT_2 =
      Set.of(Part.ZERO_PROBABILITY, Part.MU_ZERO, Part.MISSING_PROBABILITY);

  /** Those that format 2 lacks. */
  private static final Set<Part> OF_FORMAT_3 =
      Part.with(Part.OF_FOLLOW_UP, Part.STRATA, Part.STRATUM_SIZE);

  /** These serve only the trend, so a reader that has none loses nothing by ignoring them. */
  private static final Set<Part> OF_FIXED_EFFECTS =
      Set.of(Part.EXPECTED_DOSE, Part.EXPECTED_OUTCOME);

  private Layouts() {}

  /** The layout of some facts, and of the parts that meet a condition. */
  public static Layout decode(Value facts, Predicate<Part> has, List<String> covariates) {
    DoseScale scale =
        facts.get("dose_scale").orElse(DoseScale.LINEAR, value -> value.constant(DoseScale.class));
    Value given = facts.get("treatment_type");
    DoseSpace.Type type =
        !given.given() && has.test(Part.ZERO_PROBABILITY)
            ? DoseSpace.Type.SEMICONTINUOUS
            : DoseSpace.Type.of(given);
    return new Layout(
        DoseSpace.of(
                type,
                scale,
                facts.get("grid").numbers(),
                facts.get("levels").orElse(null, Value::texts))
            .withOrder("ordered".equals(facts.get("level_order").orElse(null, Value::text))),
        facts.get("density_shape").orElse(null, shape -> shape.constant(DensityShape.class)),
        facts
            .get("score_knots")
            .orElse(
                null,
                knots -> new DoseScores(knots.numbers(), facts.get("score_values").numbers())),
        Stream.of(Part.values()).filter(has).collect(Collectors.toSet()),
        covariates,
        facts.get("treatment_name").orElse(null, Value::text),
        facts.get("outcome_name").orElse(null, Value::text),
        new FitNotes(
            facts.get("adjusted_for").orElse(null, Value::texts),
            Notice.decode(parsed(facts.get("fit_notices")), facts.get("fit_warnings")),
            facts.get("fit_remarks").texts(),
            facts.get("category_order").texts(),
            PanelNotes.decode(facts),
            FollowUpNotes.decode(facts),
            parsed(facts.get("fit_record")).orElse(null, FitRecord::decode)));
  }

  /** A file holds some facts as JSON, and a fresh fit gives them as they are. */
  private static Value parsed(Value fact) {
    try {
      return fact.raw() instanceof String text ? Json.parse(text) : fact;
    } catch (JsonParseException e) {
      throw Text.error("The metadata `%s` is not JSON, so the file is damaged.", fact.name());
    }
  }

  /** In a file of an earlier version, a column with the name of a later part is the user's own. */
  static Layout read(TableReader table) {
    NuisanceFile file = NuisanceFile.read(table);
    boolean later =
        file.version() > 1 || "semicontinuous".equals(file.facts().get("treatment_type"));
    String covariates = Part.COVARIATES.label();
    return decode(
        new Value("metadata", file.facts()),
        part ->
            table.has(part.label())
                && (later || !OF_FORMAT_2.contains(part))
                && (file.version() > 2 || !OF_FORMAT_3.contains(part))
                && (file.facts().containsKey("fixed_effects") || !OF_FIXED_EFFECTS.contains(part))
                && (file.facts().containsKey("measure") || !Part.OF_FOLLOW_UP.contains(part)),
        table.has(covariates) ? table.memberNames(covariates) : List.of());
  }

  /** Every fact, with null for those that it lacks. */
  public static Map<String, Object> encode(Layout layout) {
    DoseSpace space = layout.space();
    FitNotes notes = layout.notes();
    List<Notice> notices = notes.notices();
    Map<String, Object> facts =
        Value.map(
            "grid",
            space.nodes(),
            "treatment_type",
            Text.name(space.type()),
            "dose_scale",
            Text.name(space.scale()),
            "density_shape",
            layout.shape() == null ? null : Text.name(layout.shape()),
            "levels",
            space.labels().levels(),
            "score_knots",
            layout.scores() == null ? null : layout.scores().knots(),
            "score_values",
            layout.scores() == null ? null : layout.scores().scores(),
            "treatment_name",
            layout.treatmentName(),
            "outcome_name",
            layout.outcomeName(),
            "adjusted_for",
            notes.adjustedFor(),
            "category_order",
            notes.categoryOrder().isEmpty() ? null : notes.categoryOrder(),
            "fit_notices",
            notices.isEmpty() ? null : Json.of(Notice.encode(notices)).toString(),
            "fit_warnings",
            notices.isEmpty() ? null : Notice.texts(notices),
            "fit_remarks",
            notes.remarks().isEmpty() ? null : notes.remarks(),
            "level_order",
            space.ordered() ? "ordered" : null);
    facts.putAll(notes.panel().encode());
    facts.putAll(FollowUpNotes.encode(notes.followUp()));
    facts.put(
        "fit_record", notes.record() == null ? null : Json.of(notes.record().encode()).toString());
    return facts;
  }

  /** The schema metadata of a file, at the earliest version that can hold the layout. */
  public static Map<String, String> metadata(Layout layout) {
    Map<String, Object> facts = encode(layout);
    facts.remove("dose_scale", Text.name(DoseScale.LINEAR));
    boolean later =
        facts.containsKey("dose_scale")
            || layout.scores() != null
            || OF_FORMAT_2.stream().anyMatch(layout::has);
    int version = OF_FORMAT_3.stream().anyMatch(layout::has) ? 3 : later ? 2 : 1;
    return new NuisanceFile(version, facts).toMetadata();
  }
}
