package org.dosetrim;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Code that was compiled against an earlier release still compiles and links. */
class ReleasedNamesTest {
  @ParameterizedTest
  @MethodSource("org.dosetrim.Releases#folders")
  void everyReleasedMemberIsOffered(Path release) throws IOException, ClassNotFoundException {
    List<String> lines = Files.readAllLines(release.resolve("names-java.txt"));
    assertTrue(lines.size() >= 90);
    Map<String, List<String>> byType =
        lines.stream()
            .map(line -> line.split(": ", 2))
            .collect(groupingBy(parts -> parts[0], mapping(parts -> parts[1], toList())));
    for (Map.Entry<String, List<String>> entry : byType.entrySet()) {
      Class<?> type = Class.forName(entry.getKey());
      assertTrue(Modifier.isPublic(type.getModifiers()), type + " is public");
      List<String> missing = new ArrayList<>(entry.getValue());
      missing.removeAll(offered(type));
      assertEquals(List.of(), missing, "missing from " + type);
      if (type.isEnum()) {
        assertKeepsOrder(type, entry.getValue());
      }
    }
  }

  /** New constants go at the end, so that the released ones keep their ordinals. */
  private static void assertKeepsOrder(Class<?> type, List<String> released) {
    String prefix = "static " + type.getName() + " ";
    List<String> constants =
        released.stream().filter(line -> line.startsWith(prefix) && !line.contains("(")).toList();
    assertEquals(
        constants,
        Stream.of(type.getEnumConstants())
            .limit(constants.size())
            .map(constant -> prefix + ((Enum<?>) constant).name())
            .toList());
  }

  /** The type's kind, ancestors and public members, inherited or not, as javap spells them. */
  private static List<String> offered(Class<?> type) {
    List<String> lines = new ArrayList<>(List.of(type.isInterface() ? "interface" : "class"));
    for (Class<?> parent = type.getSuperclass(); parent != null; parent = parent.getSuperclass()) {
      lines.add("extends " + parent.getName());
    }
    for (Field field : type.getFields()) {
      lines.add(declaration(field, field.getGenericType()));
    }
    for (Executable constructor : type.getConstructors()) {
      lines.add(type.getName() + parameters(constructor));
    }
    for (Method method : type.getMethods()) {
      lines.add(declaration(method, method.getGenericReturnType()) + parameters(method));
    }
    return lines;
  }

  private static String declaration(Member member, Type type) {
    String modifier = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    return modifier + type.getTypeName() + " " + member.getName();
  }

  private static String parameters(Executable executable) {
    String list = "(" + names(executable.getGenericParameterTypes()) + ")";
    String thrown = names(executable.getGenericExceptionTypes());
    return (executable.isVarArgs() ? list.replace("[])", "...)") : list)
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(", "));
  }
}
