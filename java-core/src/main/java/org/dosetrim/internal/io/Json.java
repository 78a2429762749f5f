package org.dosetrim.internal.io;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.Value;

/** JSON to and from plain lists and maps. Numbers that are not finite are written as null. */
public final class Json {
  private Json() {}

  public static Value parse(String text) {
    return new Value("message", plain(JsonParser.parseString(text)));
  }

  /** Numbers keep their digits, so that a 64-bit seed loses none. */
  static Object plain(JsonElement json) {
    if (json instanceof JsonObject object) {
      Map<String, Object> map = new LinkedHashMap<>();
      object.asMap().forEach((key, item) -> map.put(key, plain(item)));
      return map;
    }
    if (json instanceof JsonArray array) {
      return array.asList().stream().map(Json::plain).toList();
    }
    if (json instanceof JsonPrimitive value) {
      return value.isNumber()
          ? value.getAsNumber()
          : value.isString() ? value.getAsString() : value.getAsBoolean();
    }
    return null;
  }

  public static JsonElement of(Object value) {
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
}
