package org.dosetrim.internal.facade;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.text.Text;

/** Builds the JSON of replies. Numbers that are not finite become null. */
final class Json {
  private Json() {}

  /** An object from alternating names and values. */
  static JsonObject object(Object... namesAndValues) {
    JsonObject object = new JsonObject();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.add((String) namesAndValues[i], of(namesAndValues[i + 1]));
    }
    return object;
  }

  static JsonElement of(Object value) {
    if (value instanceof JsonElement element) {
      return element;
    }
    if (value instanceof double[] numbers) {
      return of(Arrays.stream(numbers).boxed().toList());
    }
    if (value instanceof Collection<?> items) {
      JsonArray array = new JsonArray(items.size());
      items.forEach(item -> array.add(of(item)));
      return array;
    }
    if (value instanceof Map<?, ?> entries) {
      JsonObject object = new JsonObject();
      entries.forEach((key, item) -> object.add((String) key, of(item)));
      return object;
    }
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? new JsonPrimitive(number) : JsonNull.INSTANCE;
    }
    if (value instanceof Boolean flag) {
      return new JsonPrimitive(flag);
    }
    if (value instanceof Enum<?> constant) {
      return new JsonPrimitive(Text.name(constant));
    }
    return value == null ? JsonNull.INSTANCE : new JsonPrimitive((String) value);
  }

  /** A table as an object of columns, from rows that are objects with the same names. */
  static JsonObject columns(List<JsonObject> rows) {
    JsonObject table = new JsonObject();
    for (JsonObject row : rows) {
      row.asMap()
          .forEach(
              (name, value) ->
                  table
                      .asMap()
                      .computeIfAbsent(name, absent -> new JsonArray())
                      .getAsJsonArray()
                      .add(value));
    }
    return table;
  }

  /** A dose as the user knows it: its label if it has one. */
  static Object dose(double value, Layout layout) {
    return layout.levels() == null
        ? (Object) value
        : layout.levels().get(layout.grid().indexOf(value));
  }
}
