package org.dosetrim.internal.checks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every check is run, and has its row in docs/checks.md. */
class CatalogueTest {
  private static final List<JavaClass> RULES =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .importPackages("org.dosetrim")
              .stream()
              .filter(type -> type.isAssignableTo(CheckRule.class) && !type.isInterface())
              .toList();

  @Test
  void thePageListsEveryCodeOnceAndNoOther() throws IOException {
    List<String> codes = new ArrayList<>(List.of("stored_text"));
    RULES.forEach(rule -> codes.add(rule.getAnnotationOfType(Code.class).name()));
    codes.addAll(ofWrappers().distinct().toList());
    Stream<String> listed =
        matches("(?m)^\\| `(\\w+)` \\|.+\\|.+\\|$", Path.of("../docs/checks.md"));
    assertEquals(codes.stream().sorted().toList(), listed.sorted().toList());
    assertEquals(codes.size(), Set.copyOf(codes).size());
  }

  @Test
  void everyRuleIsRunAndLivesWithTheOthers() {
    for (JavaClass rule : RULES) {
      assertFalse(rule.getConstructorCallsToSelf().isEmpty(), rule.getName());
      assertEquals(CheckRule.class.getPackageName(), rule.getPackageName());
    }
  }

  private static Stream<String> ofWrappers() throws IOException {
    List<String> codes = new ArrayList<>();
    for (String folder : List.of("../python-wrapper/src", "../r-wrapper/R")) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        for (Path file : files.filter(path -> path.toString().matches(".*\\.(py|R)")).toList()) {
          matches("(?:warn_as\\(\\s*|\"code\": )\"(\\w+)\"", file).forEach(codes::add);
        }
      }
    }
    return codes.stream();
  }

  private static Stream<String> matches(String pattern, Path file) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(file))
        .results()
        .map(found -> found.group(1));
  }
}
