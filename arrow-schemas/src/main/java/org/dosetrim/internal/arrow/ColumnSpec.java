package org.dosetrim.internal.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.util.List;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Type;

/** The name and Arrow type of a column to be written. */
public record ColumnSpec(String name, byte type, int width, List<ColumnSpec> children) {

  /** A float64 column, written from a {@code double[]}. */
  public static ColumnSpec numbers(String name) {
    return new ColumnSpec(name, Type.FloatingPoint, 1, List.of());
  }

  /** An int64 column, written from a {@code long[]}. */
  public static ColumnSpec identifiers(String name) {
    return new ColumnSpec(name, Type.Int, 1, List.of());
  }

  /** A text column, written from a {@code String[]}. */
  public static ColumnSpec text(String name) {
    return new ColumnSpec(name, Type.Utf8, 1, List.of());
  }

  /** A fixed-size list of float64, written from one row-major {@code double[]}. */
  public static ColumnSpec lists(String name, int width) {
    return new ColumnSpec(name, Type.FixedSizeList, width, List.of(numbers("item")));
  }

  /** A struct of float64, written from one {@code double[]} for each member. */
  public static ColumnSpec struct(String name, List<String> members) {
    return new ColumnSpec(
        name, Type.Struct_, 1, members.stream().map(ColumnSpec::numbers).toList());
  }

  int encode(FlatBufferBuilder builder) {
    int[] encodedChildren = children.stream().mapToInt(child -> child.encode(builder)).toArray();
    int childVector = Field.createChildrenVector(builder, encodedChildren);
    int encodedName = builder.createString(name);
    int encodedType =
        switch (type) {
          case Type.FloatingPoint -> FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE);
          case Type.Int -> Int.createInt(builder, 64, true);
          case Type.FixedSizeList -> FixedSizeList.createFixedSizeList(builder, width);
          default -> {
            builder.startTable(0);
            yield builder.endTable();
          }
        };
    return Field.createField(builder, encodedName, true, type, encodedType, 0, childVector, 0);
  }
}
