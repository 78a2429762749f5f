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
   */
  public record Header(
      double[] grid,
      String treatmentType,
      String densityShape,
      List<String> levels,
      String treatmentName,
      String outcomeName) {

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
      if (levels != null) {
        JsonArray labels = new JsonArray();
        levels.forEach(labels::add);
        metadata.put("dosetrim.levels", labels.toString());
      }
      metadata.values().removeIf(Objects::isNull);
      return metadata;
    }
  }

  private NuisanceFile() {}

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
        metadata
            .json(
                "levels",
                "a JSON array of labels",
                json ->
                    json.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList())
            .orElse(null),
        metadata.text("treatment_name").orElse(null),
        metadata.text("outcome_name").orElse(null));
  }
}
