package org.dosetrim.internal.arrow;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Version 1 of the nuisance file, as docs/formats.md defines it. */
public final class NuisanceFile {
  static final String KIND = "nuisance";

  /**
   * The schema metadata. Whatever a file leaves out is null.
   *
   * @param levels the label of each grid value of a discrete treatment
   * @param outcomeName what to call the outcome in text and pictures
   * @param adjustedFor the covariates of the cross-fit that made the file
   * @param fitWarnings what that cross-fit warned of
   */
  public record Header(
      double[] grid,
      String treatmentType,
      String densityShape,
      List<String> levels,
      String treatmentName,
      String outcomeName,
      List<String> adjustedFor,
      List<String> fitWarnings) {

    /** The same values as schema metadata. */
    public Map<String, String> toMetadata() {
      Map<String, String> metadata = Metadata.forWriting(KIND);
      JsonArray nodes = new JsonArray();
      Arrays.stream(grid).forEach(nodes::add);
      metadata.put("dosetrim.grid", nodes.toString());
      metadata.put("dosetrim.treatment_type", treatmentType);
      metadata.put("dosetrim.density_shape", densityShape);
      metadata.put("dosetrim.treatment_name", treatmentName);
      metadata.put("dosetrim.outcome_name", outcomeName);
      metadata.put("dosetrim.levels", toJson(levels));
      metadata.put("dosetrim.adjusted_for", toJson(adjustedFor));
      metadata.put("dosetrim.fit_warnings", toJson(fitWarnings));
      metadata.values().removeIf(Objects::isNull);
      return metadata;
    }
  }

  private NuisanceFile() {}

  private static String toJson(List<String> texts) {
    if (texts == null) {
      return null;
    }
    JsonArray array = new JsonArray();
    texts.forEach(array::add);
    return array.toString();
  }

  private static List<String> texts(Metadata metadata, String key, String noun) {
    return metadata
        .json(
            key,
            "a JSON array of " + noun,
            json -> json.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList())
        .orElse(null);
  }

  /** Reads the header, refusing a file that is not a nuisance file of a known version. */
  public static Header header(TableReader table) {
    Metadata metadata = new Metadata(table, KIND);
    return new Header(
        metadata
            .json(
                "grid",
                "a JSON array of numbers",
                json ->
                    json.getAsJsonArray().asList().stream()
                        .mapToDouble(JsonElement::getAsDouble)
                        .toArray())
            .orElseThrow(() -> Metadata.absent("grid")),
        metadata.text("treatment_type").orElse(null),
        metadata.text("density_shape").orElse(null),
        texts(metadata, "levels", "labels"),
        metadata.text("treatment_name").orElse(null),
        metadata.text("outcome_name").orElse(null),
        texts(metadata, "adjusted_for", "names"),
        texts(metadata, "fit_warnings", "messages"));
  }
}
