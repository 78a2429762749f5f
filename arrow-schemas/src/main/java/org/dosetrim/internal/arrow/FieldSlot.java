package org.dosetrim.internal.arrow;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Union;
import org.apache.arrow.flatbuf.UnionMode;

/**
 * A field's place among the flattened nodes and buffers of a record batch. Every Arrow type is
 * counted, so that unknown columns can be stepped over.
 *
 * @param viewsBefore how many earlier fields have a number of buffers that varies by batch
 * @param oldBitmapsBefore how many earlier fields have a validity buffer in V4 but none in V5
 */
record FieldSlot(
    String name,
    Field field,
    int node,
    int buffer,
    int viewsBefore,
    int oldBitmapsBefore,
    List<FieldSlot> children) {

  /** A schema's columns, and its totals of what each slot counts. */
  record Layout(List<FieldSlot> slots, int buffers, int views, int oldBitmaps) {}

  static Layout of(Schema schema) {
    Counter counter = new Counter();
    List<FieldSlot> slots = new ArrayList<>();
    for (int i = 0; i < schema.fieldsLength(); i++) {
      slots.add(counter.place(schema.fields(i), 0));
    }
    return new Layout(slots, counter.buffers, counter.views, counter.oldBitmaps);
  }

  /** The Arrow type, or {@code NONE} for a dictionary, whose buffers hold only codes. */
  byte type() {
    return field.dictionary() == null ? field.typeType() : Type.NONE;
  }

  private String typeName() {
    if (type() == Type.Int) {
      return "Int" + ((Int) field.type(new Int())).bitWidth();
    }
    return field.dictionary() == null ? Type.name(type()) : "Dictionary";
  }

  /** Refuses the column that this field holds the values of. */
  FormatException wrongType(String column, String needed) {
    return new FormatException(
        "column '"
            + column
            + "' holds "
            + typeName()
            + "; cast it to "
            + needed
            + " and write it again");
  }

  private static final class Counter {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_FIELDS = 1_000_000;
    private static final int MAX_NAME_CHARACTERS = 16 << 20;
    private int nodes;
    private int buffers;
    private int views;
    private int oldBitmaps;
    private long nameCharacters;

    FieldSlot place(Field field, int depth) {
      String name = Objects.requireNonNullElse(field.name(), "");
      nameCharacters += name.length();
      if (depth > MAX_DEPTH || nodes > MAX_FIELDS || nameCharacters > MAX_NAME_CHARACTERS) {
        throw FormatException.corrupt("its schema has no end");
      }
      FieldSlot slot =
          new FieldSlot(name, field, nodes++, buffers, views, oldBitmaps, new ArrayList<>());
      if (field.dictionary() != null) {
        buffers += 2;
        return slot;
      }
      buffers += fixedBuffers(field);
      if (field.typeType() == Type.BinaryView || field.typeType() == Type.Utf8View) {
        views++;
      }
      if (field.typeType() == Type.Union || field.typeType() == Type.RunEndEncoded) {
        oldBitmaps++;
      }
      for (int i = 0; i < field.childrenLength(); i++) {
        slot.children().add(place(field.children(i), depth + 1));
      }
      return slot;
    }

    private static int fixedBuffers(Field field) {
      return switch (field.typeType()) {
        case Type.Null, Type.RunEndEncoded -> 0;
        case Type.Struct_, Type.FixedSizeList -> 1;
        case Type.Union -> ((Union) field.type(new Union())).mode() == UnionMode.Dense ? 2 : 1;
        case Type.Binary,
            Type.Utf8,
            Type.LargeBinary,
            Type.LargeUtf8,
            Type.ListView,
            Type.LargeListView ->
            3;
        default -> {
          if (field.typeType() <= Type.NONE || field.typeType() > Type.LargeListView) {
            throw new FormatException(
                "column '"
                    + field.name()
                    + "' has a type that this dosetrim does not know; write it again without that column");
          }
          yield 2;
        }
      };
    }
  }
}
