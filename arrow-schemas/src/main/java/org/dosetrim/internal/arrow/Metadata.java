package org.dosetrim.internal.arrow;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The {@code dosetrim.*} keys of a file's schema: its version, its kind and JSON values. */
final class Metadata {
  static final int VERSION = 3;
  static final String PREFIX = "dosetrim.";

  private final TableReader table;
  final int version;

  /** Refuses a file that is foreign, newer or of the other kind. */
  Metadata(TableReader table, String kind) {
    this.table = table;
    String format = text("format").orElseThrow(() -> foreign(kind));
    if (!format.matches("[1-9][0-9]{0,8}")) {
      throw new FormatException("its dosetrim.format is not a version number");
    }
    version = Integer.parseInt(format);
    if (version > VERSION) {
      throw new FormatException(
          "it has format version "
              + format
              + ", newer than the version "
              + VERSION
              + " that this dosetrim reads; upgrade dosetrim");
    }
    String found = text("kind").orElse(NuisanceFile.KIND);
    if (!found.equals(kind)) {
      throw new FormatException("it is a " + found + " file, not a " + kind + " file");
    }
  }

  private static FormatException foreign(String kind) {
    String advice =
        kind.equals(NuisanceFile.KIND)
            ? "Pass its columns to `nuisances`, or add dosetrim.format and dosetrim.grid with"
                + " pyarrow's `replace_schema_metadata`"
            : "Use the file as `write_result` wrote it";
    return new FormatException(
        "it is an Arrow file without the schema metadata key dosetrim.format, which polars and"
            + " some other tools do not write or keep. "
            + advice);
  }

  static Map<String, String> forWriting(String kind, int version) {
    return new HashMap<>(Map.of(PREFIX + "format", String.valueOf(version), PREFIX + "kind", kind));
  }

  Optional<String> text(String key) {
    return table.metadata(PREFIX + key);
  }

  <T> Optional<T> json(String key, String expected, Function<JsonElement, T> convert) {
    try {
      return text(key).map(JsonParser::parseString).map(convert);
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException e) {
      throw new FormatException("its " + PREFIX + key + " is not " + expected, e);
    }
  }

  static FormatException absent(String key) {
    return new FormatException("it lacks the schema metadata key " + PREFIX + key);
  }
}
