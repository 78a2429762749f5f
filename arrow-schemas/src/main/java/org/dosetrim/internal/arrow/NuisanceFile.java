package org.dosetrim.internal.arrow;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The schema metadata of a nuisance file, as docs/formats.md defines it.
 *
 * @param facts by key, without its prefix: text, a list of texts, or a {@code double[]}. Whatever a
 *     file leaves out is absent or null
 */
public record NuisanceFile(int version, Map<String, Object> facts) {
  static final String KIND = "nuisance";

  private static final List<String> TEXTS =
      List.of(
          "treatment_type",
          "dose_scale",
          "density_shape",
          "treatment_name",
          "outcome_name",
          "fit_notices",
          "level_order",
          "measure",
          "event_name",
          "time_name",
          "fit_record");
  private static final List<String> NUMBERS =
      List.of(
          "grid",
          "score_knots",
          "score_values",
          "within_share",
          "singleton_rows",
          "horizon",
          "ending_counts",
          "overall");
  private static final List<String> LISTS =
      List.of(
          "levels",
          "adjusted_for",
          "fit_warnings",
          "fit_remarks",
          "category_order",
          "fixed_effects");

  /** The key of every fact. */
  public static List<String> keys() {
    return Stream.of(TEXTS, NUMBERS, LISTS).flatMap(List::stream).toList();
  }

  /** Refuses a file that is not a nuisance file of a known version. */
  public static NuisanceFile read(TableReader table) {
    Metadata metadata = new Metadata(table, KIND);
    Map<String, Object> facts = new HashMap<>();
    TEXTS.forEach(key -> metadata.text(key).ifPresent(text -> facts.put(key, text)));
    for (String key : NUMBERS) {
      metadata
          .json(
              key,
              "a JSON array of numbers",
              json -> items(json).mapToDouble(JsonElement::getAsDouble).toArray())
          .ifPresent(numbers -> facts.put(key, numbers));
    }
    for (String key : LISTS) {
      metadata
          .json(
              key,
              "a JSON array of " + (key.equals("levels") ? "labels" : "texts"),
              json -> items(json).map(JsonElement::getAsString).toList())
          .ifPresent(texts -> facts.put(key, texts));
    }
    if (!facts.containsKey("grid")) {
      throw Metadata.absent("grid");
    }
    return new NuisanceFile(metadata.version, facts);
  }

  private static Stream<JsonElement> items(JsonElement json) {
    return json.getAsJsonArray().asList().stream();
  }

  public Map<String, String> toMetadata() {
    Map<String, String> metadata = Metadata.forWriting(KIND, version);
    facts.forEach(
        (key, fact) -> {
          JsonArray array = new JsonArray();
          if (fact instanceof double[] numbers) {
            Arrays.stream(numbers).forEach(array::add);
          } else if (fact instanceof List<?> texts) {
            texts.forEach(text -> array.add((String) text));
          }
          if (fact != null) {
            metadata.put(
                Metadata.PREFIX + key, fact instanceof String text ? text : array.toString());
          }
        });
    return metadata;
  }
}
