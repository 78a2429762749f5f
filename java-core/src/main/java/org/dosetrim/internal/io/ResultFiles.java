package org.dosetrim.internal.io;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.arrow.ResultFile;
import org.dosetrim.internal.text.Value;

/** Carries an encoded result to and from a result file. */
public final class ResultFiles {
  private ResultFiles() {}

  public static void write(Map<String, Object> encoded, Path path) {
    Value result = new Value("result", encoded);
    Map<String, double[]> numbers = new LinkedHashMap<>();
    result.get("table").members().stream()
        .filter(column -> !column.name().equals("status"))
        .forEach(column -> numbers.put(column.name(), column.numbers()));
    Map<String, JsonObject> sections = new HashMap<>();
    ResultFile.SECTIONS.forEach(
        name -> sections.put(name, (JsonObject) Json.of(encoded.get(name))));
    List<String> status = result.get("table").get("status").texts();
    ResultFile file = new ResultFile(numbers, status, result.get("covariance").numbers(), sections);
    FileErrors.writing(path, () -> file.write(path));
  }

  public static Value read(Path path) {
    ResultFile file = FileErrors.reading(path, () -> ResultFile.read(path));
    Map<String, Object> table = new LinkedHashMap<>();
    for (Map.Entry<String, double[]> column : file.numbers().entrySet()) {
      table.put(column.getKey(), column.getValue());
      if (column.getKey().equals("effective_n")) {
        table.put("status", file.status());
      }
    }
    Map<String, Object> result = Value.map("table", table, "covariance", file.covariance());
    file.sections().forEach((name, section) -> result.put(name, Json.plain(section)));
    return new Value("result", result);
  }
}
