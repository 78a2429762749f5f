package org.dosetrim.internal.io;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.arrow.ResultFile;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.settings.Setting;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Value;

/** Carries a result to and from a result file. */
public final class ResultFiles {
  private ResultFiles() {}

  public static void write(StoredResult stored, Path path) {
    Columns table = stored.table();
    Map<String, double[]> numbers = new LinkedHashMap<>();
    Map<String, List<String>> texts = new LinkedHashMap<>();
    table
        .types()
        .forEach(
            (name, type) -> {
              if (type.equals("text")) {
                texts.put(name, table.text(name));
              } else {
                numbers.put(name, table.numbers(name));
              }
            });
    Map<String, Object> encoded = stored.encode();
    encoded.put("settings", Setting.encodeForFile(stored.settings(), table.labels()));
    Map<String, JsonObject> sections = new HashMap<>();
    ResultFile.SECTIONS.forEach(
        name -> sections.put(name, (JsonObject) Json.of(encoded.get(name))));
    ResultFile file =
        new ResultFile(numbers, texts, (double[]) encoded.get("covariance"), sections);
    FileErrors.writing(path, () -> file.write(path, stored.formatVersion()));
  }

  public static StoredResult read(Path path) {
    ResultFile file = FileErrors.reading(path, () -> ResultFile.read(path));
    Map<String, Object> table = new LinkedHashMap<>(file.numbers());
    table.putAll(file.texts());
    Map<String, Object> result = Value.map("table", table, "covariance", file.covariance());
    file.sections().forEach((name, section) -> result.put(name, Json.plain(section)));
    return StoredResult.decode(new Value("result", result));
  }
}
