package org.dosetrim.internal.io;

import java.util.List;
import java.util.Map;
import org.dosetrim.internal.arrow.ColumnSpec;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Value;

/**
 * A column of an Arrow file, as the wrappers are told of it.
 *
 * @param width how many numbers it has in a row
 * @param members the names of a struct's members
 */
public record ColumnType(String name, Part.Storage type, int width, List<String> members) {
  /** The columns of a nuisance file, in the order of {@link Part}. */
  public static List<ColumnType> of(Layout layout) {
    return layout.parts().stream()
        .sorted()
        .map(
            part ->
                part == Part.COVARIATES
                    ? struct(part.label(), layout.covariates())
                    : new ColumnType(part.label(), part.storage, layout.width(part), List.of()))
        .toList();
  }

  public static ColumnType numbers(String name) {
    return new ColumnType(name, Part.Storage.NUMBERS, 1, List.of());
  }

  public static ColumnType lists(String name, int width) {
    return new ColumnType(name, Part.Storage.LISTS, width, List.of());
  }

  public static ColumnType struct(String name, List<String> members) {
    return new ColumnType(name, Part.Storage.STRUCT, members.size(), members);
  }

  public ColumnSpec spec() {
    return switch (type) {
      case NUMBERS -> ColumnSpec.numbers(name);
      case IDENTIFIERS -> ColumnSpec.identifiers(name);
      case LISTS -> ColumnSpec.lists(name, width);
      case STRUCT -> ColumnSpec.struct(name, members);
    };
  }

  public Map<String, Object> encode() {
    return Value.map("name", name, "type", type, "width", width, "members", members);
  }

  public static ColumnType decode(Value given) {
    given.withKeys("name", "type", "width", "members");
    return new ColumnType(
        given.get("name").text(),
        given.get("type").constant(Part.Storage.class),
        given.get("width").count(),
        given.get("members").texts());
  }
}
