package org.dosetrim.internal.facade;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dosetrim.InputException;
import org.dosetrim.internal.plan.Variable;
import org.dosetrim.internal.text.Text;

/** The JSON arguments of a call. A value of the wrong type is an input error that names it. */
final class Arguments {
  /** JSON has no such numbers, so R and Python send their names. */
  private static final Map<String, Double> NOT_FINITE =
      Map.of(
          "NaN",
          Double.NaN,
          "NA",
          Double.NaN,
          "Inf",
          Double.POSITIVE_INFINITY,
          "Infinity",
          Double.POSITIVE_INFINITY,
          "-Inf",
          Double.NEGATIVE_INFINITY,
          "-Infinity",
          Double.NEGATIVE_INFINITY);

  private final JsonObject json;

  Arguments(JsonObject json) {
    this.json = json;
  }

  JsonObject json() {
    return json;
  }

  boolean has(String name) {
    return json.has(name) && !json.get(name).isJsonNull();
  }

  /** Reads an argument if it was given, or else gives null. */
  <T> T optional(String name, Function<String, T> reader) {
    return has(name) ? reader.apply(name) : null;
  }

  /** R writes an empty object as an empty array. */
  Arguments object(String name) {
    return new Arguments(
        has(name) && json.get(name).isJsonObject() ? json.getAsJsonObject(name) : new JsonObject());
  }

  List<Arguments> objects(String name) {
    return elements(name).stream()
        .map(element -> new Arguments(element.getAsJsonObject()))
        .toList();
  }

  /** One value counts as a list of one, as in R. */
  List<JsonElement> elements(String name) {
    if (!has(name)) {
      return List.of();
    }
    return json.get(name).isJsonArray()
        ? json.getAsJsonArray(name).asList()
        : List.of(json.get(name));
  }

  private JsonElement single(String name, String expected) {
    List<JsonElement> elements = elements(name);
    if (elements.size() != 1) {
      throw wrong(name, expected);
    }
    return elements.get(0);
  }

  boolean flag(String name) {
    return has(name) && json.get(name).getAsBoolean();
  }

  String text(String name) {
    return toText(name, single(name, "one string"));
  }

  List<String> texts(String name) {
    return elements(name).stream().map(element -> toText(name, element)).toList();
  }

  private String toText(String name, JsonElement element) {
    if (!element.isJsonPrimitive()) {
      throw wrong(name, "text");
    }
    return element.getAsString();
  }

  /** Paths travel as URIs, which keep their bytes whatever the JVM's locale. */
  Path path(String name) {
    return Path.of(URI.create(text(name)));
  }

  <E extends Enum<E>> E constant(String name, Class<E> type, E fallback) {
    return has(name) ? Text.constant(type, name, text(name)) : fallback;
  }

  double number(String name) {
    return toNumber(name, single(name, "one number"), "a number");
  }

  long whole(String name) {
    JsonElement element = single(name, "one whole number");
    double value = toNumber(name, element, "a whole number");
    if (value != Math.rint(value) || Math.abs(value) >= 0x1p63) {
      throw wrong(name, "a whole number");
    }
    return element.getAsLong();
  }

  int count(String name) {
    long value = whole(name);
    if (value != (int) value) {
      throw wrong(name, "a whole number under 2^31");
    }
    return (int) value;
  }

  double[] numbers(String name) {
    return elements(name).stream()
        .mapToDouble(element -> toNumber(name, element, "numbers"))
        .toArray();
  }

  /** A number, several, or "auto", which is an empty array. */
  double[] candidates(String name) {
    List<JsonElement> elements = elements(name);
    String expected = "a number, several numbers or 'auto'";
    if (elements.isEmpty()) {
      throw wrong(name, expected);
    }
    boolean automatic = elements.equals(List.of(new JsonPrimitive("auto")));
    return automatic
        ? new double[0]
        : elements.stream().mapToDouble(element -> toNumber(name, element, expected)).toArray();
  }

  /** Doses as grid values. With labels, those are what the user gives. */
  double[] doses(String name, List<String> labels, double[] grid) {
    return elements(name).stream()
        .mapToDouble(element -> toDose(name, element, labels, grid))
        .toArray();
  }

  private double toDose(String name, JsonElement element, List<String> labels, double[] grid) {
    if (labels == null) {
      return element instanceof JsonPrimitive flag && flag.isBoolean()
          ? (flag.getAsBoolean() ? 1 : 0)
          : toNumber(name, element, "numbers");
    }
    boolean number = element instanceof JsonPrimitive value && value.isNumber();
    String label =
        labels.stream()
            .filter(each -> number && Variable.valueOf(each) == element.getAsDouble())
            .findFirst()
            .orElseGet(() -> toText(name, element));
    return grid[labels.indexOf(Text.choice(name, label, labels))];
  }

  double dose(String name, List<String> labels, double[] grid) {
    single(name, "one dose");
    return doses(name, labels, grid)[0];
  }

  private double toNumber(String name, JsonElement element, String expected) {
    if (element.isJsonNull()) {
      return Double.NaN;
    }
    if (element instanceof JsonPrimitive value && value.isNumber()) {
      return value.getAsDouble();
    }
    if (element instanceof JsonPrimitive value && NOT_FINITE.containsKey(value.getAsString())) {
      return NOT_FINITE.get(value.getAsString());
    }
    throw wrong(name, expected);
  }

  private InputException wrong(String name, String expected) {
    String found = has(name) ? json.get(name).toString() : "absent";
    return new InputException(
        "`"
            + name
            + "` is "
            + (found.length() > 60 ? found.substring(0, 60) + "..." : found)
            + ", but must be "
            + expected
            + ".");
  }
}
