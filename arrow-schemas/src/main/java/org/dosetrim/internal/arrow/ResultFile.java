package org.dosetrim.internal.arrow;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The result file, as docs/formats.md defines it.
 *
 * @param numbers the table's numeric columns, in order
 * @param texts its columns of text
 * @param covariance row-major, one row for each row of the table
 * @param sections a JSON object for each of {@link #SECTIONS}
 */
public record ResultFile(
    Map<String, double[]> numbers,
    Map<String, List<String>> texts,
    double[] covariance,
    Map<String, JsonObject> sections) {
  /** The metadata keys that hold JSON objects. */
  public static final List<String> SECTIONS = List.of("settings", "tuning", "about");

  private static final String KIND = "result";
  private static final int MAX_ROWS = 1000;
  private static final List<String> COLUMNS =
      List.of(
          "dose",
          "estimate",
          "std_error",
          "conf_low",
          "conf_high",
          "band_low",
          "band_high",
          "threshold",
          "retained",
          "effective_n");

  /** A trend has none of these. */
  private static final List<String> DOSE_COLUMNS = List.of("dose", "threshold", "retained");

  private static final List<String> EFFECT_COLUMNS = List.of("reference", "p_value");

  private static final List<String> OPTIONAL_COLUMNS =
      List.of("p_value", "mean_at_dose", "mean_at_reference", "df", "fmi");
  private static final List<String> ABOUT_KEYS =
      List.of(
          "treatment_name",
          "outcome_name",
          "treatment_type",
          "levels",
          "grid",
          "subjects",
          "global_p_value",
          "heading",
          "summary",
          "warnings");

  public static ResultFile read(Path path) {
    try (TableReader table = TableReader.open(path)) {
      Metadata metadata = new Metadata(table, KIND);
      if (table.rows() < 1 || table.rows() > MAX_ROWS) {
        throw FormatException.corrupt("a result cannot have " + table.rows() + " rows");
      }
      int rows = (int) table.rows();
      List<String> names = new ArrayList<>(COLUMNS);
      if (metadata.version > 2 && isTrend(metadata)) {
        names.removeAll(DOSE_COLUMNS);
      }
      if (table.has("reference")) {
        names.addAll(EFFECT_COLUMNS);
      }
      Map<String, double[]> numbers = new LinkedHashMap<>();
      Map<String, List<String>> texts = new LinkedHashMap<>(Map.of("status", table.text("status")));
      // A version 1 file may have had any other column added, to be ignored.
      OPTIONAL_COLUMNS.stream()
          .filter(name -> table.has(name) && (metadata.version > 1 || name.startsWith("mean_at")))
          .forEach(names::add);
      if (metadata.version > 1 && table.has("group")) {
        texts.put("group", table.text("group"));
      }
      for (String name : names) {
        numbers.put(name, new double[rows]);
        table.numbers(name).read(0, rows, numbers.get(name), 0);
      }
      double[] covariance = new double[rows * rows];
      table.lists("covariance", rows).read(0, rows, covariance, 0);
      Map<String, JsonObject> sections = new LinkedHashMap<>();
      for (String key : SECTIONS) {
        sections.put(
            key,
            metadata
                .json(key, "a JSON object", JsonElement::getAsJsonObject)
                .orElseThrow(() -> Metadata.absent(key)));
      }
      for (String key : ABOUT_KEYS) {
        if (!sections.get("about").has(key)) {
          throw FormatException.corrupt("its dosetrim.about lacks " + key);
        }
      }
      return new ResultFile(numbers, texts, covariance, sections);
    }
  }

  private static boolean isTrend(Metadata metadata) {
    return metadata
        .json(
            "about",
            "a JSON object",
            about -> new JsonPrimitive("trend").equals(about.getAsJsonObject().get("target")))
        .orElse(false);
  }

  /** Writes the file atomically, as the earliest version that can hold it. */
  public void write(Path path, int version) throws IOException {
    List<ColumnSpec> columns =
        new ArrayList<>(numbers.keySet().stream().map(ColumnSpec::numbers).toList());
    int rows = texts.get("status").size();
    texts.keySet().forEach(name -> columns.add(ColumnSpec.text(name)));
    columns.add(ColumnSpec.lists("covariance", rows));
    List<Object> arrays = new ArrayList<>(numbers.values());
    texts.values().forEach(column -> arrays.add(column.toArray(String[]::new)));
    arrays.add(covariance);
    Map<String, String> metadata = Metadata.forWriting(KIND, version);
    sections.forEach((key, json) -> metadata.put(Metadata.PREFIX + key, json.toString()));
    AtomicFile.replace(
        path,
        draft -> {
          try (TableWriter writer = new TableWriter(draft, columns, metadata)) {
            writer.writeBatch(rows, arrays);
            writer.finish();
          }
        });
  }
}
