package org.dosetrim.internal.text;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dosetrim.InputException;

/**
 * A named value as R, Python or JSON would give it: a number, text, a flag, a list, a map or null.
 * One of the wrong type is an input error that names it.
 */
public record Value(String name, Object raw) {
  /** JSON has no such numbers, so R and Python send their names. */
  private static final Map<Object, Double> NOT_FINITE =
      Map.of(
          "NaN", Double.NaN,
          "NA", Double.NaN,
          "Inf", Double.POSITIVE_INFINITY,
          "Infinity", Double.POSITIVE_INFINITY,
          "-Inf", Double.NEGATIVE_INFINITY,
          "-Infinity", Double.NEGATIVE_INFINITY);

  /** An ordered map from alternating names and values. */
  public static Map<String, Object> map(Object... namesAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      map.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return map;
  }

  public boolean given() {
    return raw != null;
  }

  /** Reads the value if it was given. */
  public <T> T orElse(T fallback, Function<Value, T> reader) {
    return given() ? reader.apply(this) : fallback;
  }

  /** A member of a map. R writes an empty map as an empty list. */
  public Value get(String key) {
    return new Value(key, raw instanceof Map<?, ?> map ? map.get(key) : null);
  }

  /** The members of a map, in order. */
  public List<Value> members() {
    return raw instanceof Map<?, ?> map
        ? map.keySet().stream().map(key -> get((String) key)).toList()
        : List.of();
  }

  /** Refuses a map with any other key, so that a misspelt one is not taken for an absent one. */
  public Value withKeys(String... known) {
    members().forEach(member -> Text.requireKnown(member.name, List.of(known)));
    return this;
  }

  /** The items of a list. One value counts as a list of one, as in R. */
  public List<Value> items() {
    List<?> items =
        raw instanceof double[] numbers
            ? Arrays.stream(numbers).boxed().toList()
            : raw instanceof List<?> list ? list : Stream.ofNullable(raw).toList();
    return items.stream().map(item -> new Value(name, item)).toList();
  }

  /** The only item. */
  public Value single(String expected) {
    List<Value> items = items();
    require(items.size() == 1, expected);
    return items.get(0);
  }

  public boolean flag() {
    return Boolean.TRUE.equals(raw);
  }

  public String text() {
    return toText(single("one string"));
  }

  public List<String> texts() {
    return items().stream().map(this::toText).toList();
  }

  /** A map whose members are all text. */
  public Map<String, String> textsByName() {
    Map<String, String> texts = new LinkedHashMap<>();
    members().forEach(member -> texts.put(member.name, member.text()));
    return texts;
  }

  /** Labels of any type as text, with flags as 0 and 1, as in a covariate. None may be missing. */
  public List<String> labels() {
    List<Value> items = items();
    require(!items.isEmpty(), "a name or some labels");
    List<String> labels = new ArrayList<>(items.size());
    for (Value item : items) {
      if (!item.given()
          || (item.raw instanceof Number number && !Double.isFinite(number.doubleValue()))) {
        throw new InputException(
            "`" + name + "` has a missing label in row ",
            labels.size(),
            ". Give those subjects a label of their own.");
      }
      labels.add(
          item.raw instanceof Number number
              ? Text.exact(number.doubleValue())
              : item.raw instanceof Boolean flag ? (flag ? "1" : "0") : toText(item));
    }
    return List.copyOf(labels);
  }

  /** A flag that must be one. */
  public boolean truth() {
    Value item = single("true or false");
    require(item.raw instanceof Boolean, "true or false");
    return item.flag();
  }

  private String toText(Value item) {
    require(item.given() && !(item.raw instanceof List || item.raw instanceof Map), "text");
    return item.raw instanceof Enum<?> constant ? Text.name(constant) : item.raw.toString();
  }

  public <E extends Enum<E>> E constant(Class<E> type) {
    return Text.constant(type, name, text());
  }

  /** Paths travel as URIs, which keep their bytes whatever the JVM's locale. */
  public Path path() {
    URI uri = URI.create(text());
    try {
      return Path.of(uri);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "`" + name + "` is no path that this system allows: " + e.getMessage() + ".");
    }
  }

  public double number() {
    return toNumber(single("one number"), "a number");
  }

  public long whole() {
    Value item = single("one whole number");
    double value = toNumber(item, "a whole number");
    require(
        item.raw instanceof Long || (value % 1 == 0 && Math.abs(value) < 0x1p63), "a whole number");
    return ((Number) item.raw).longValue();
  }

  public int count() {
    long value = whole();
    require(value == (int) value, "a whole number under 2^31");
    return (int) value;
  }

  public double[] numbers() {
    return numbers("numbers");
  }

  private double[] numbers(String expected) {
    return raw instanceof double[] numbers
        ? numbers.clone()
        : items().stream().mapToDouble(item -> toNumber(item, expected)).toArray();
  }

  /** A number, several, or "auto", which is an empty array. */
  public double[] candidates() {
    String expected = "a number, several numbers or 'auto'";
    require(raw instanceof double[] || !items().isEmpty(), expected);
    return items().equals(List.of(new Value(name, "auto"))) ? new double[0] : numbers(expected);
  }

  private double toNumber(Value item, String expected) {
    if (item.raw instanceof Number number) {
      return number.doubleValue();
    }
    require(!item.given() || NOT_FINITE.containsKey(item.raw), expected);
    return item.given() ? NOT_FINITE.get(item.raw) : Double.NaN;
  }

  private void require(boolean condition, String expected) {
    if (!condition) {
      String found = given() ? show() : "absent";
      String shown = found.length() > 60 ? found.substring(0, 60) + "..." : found;
      throw new InputException("`" + name + "` is " + shown + ", but must be " + expected + ".");
    }
  }

  private String show() {
    if (raw instanceof List || raw instanceof double[]) {
      return items().stream().map(Value::show).collect(Collectors.joining(",", "[", "]"));
    }
    return raw instanceof String ? "\"" + raw + "\"" : String.valueOf(raw);
  }
}
