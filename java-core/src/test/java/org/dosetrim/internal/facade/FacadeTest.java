package org.dosetrim.internal.facade;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dosetrim.Dosetrim;
import org.dosetrim.Nuisances;
import org.dosetrim.Result;
import org.dosetrim.Sample;
import org.dosetrim.Settings;
import org.dosetrim.internal.io.Json;
import org.dosetrim.internal.text.Value;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The facade as the wrappers call it. */
class FacadeTest {
  @TempDir static Path folder;
  private static Nuisances nuisances;
  private static Map<String, Object> source;

  @BeforeAll
  static void writeNuisances() {
    nuisances = Sample.levels(500, 1).builder().levels(List.of("none", "some", "lots")).build();
    Dosetrim.writeNuisances(nuisances, folder.resolve("n"));
    source = Map.of("path", folder.resolve("n").toUri().toString());
  }

  private static Value call(String operation, Object... arguments) {
    Function<String, Value> send =
        name ->
            Json.parse(
                Facade.call(
                    Json.of(
                            Value.map(
                                "job",
                                "test",
                                "operation",
                                name,
                                "first_row",
                                0,
                                "arguments",
                                Value.map(arguments)))
                        .toString()));
    Value reply = send.apply(operation);
    while (reply.get("state").text().equals("running")) {
      reply = send.apply("poll");
    }
    return reply;
  }

  @Test
  void repliesAreWhatTheApiGivesWithTheirColumnTypes() {
    Value reply =
        call("estimate_effect", "nuisances", source, "settings", Map.of("reference", "some"));
    Result effect = Dosetrim.estimateEffect(nuisances, Settings.defaults().reference(1));
    assertArrayEquals(
        effect.columns().numbers("std_error"), reply.get("table").get("std_error").numbers());
    assertEquals("some", reply.get("settings").get("reference").text());
    assertEquals(
        List.of("dose", "number", "text"),
        Stream.of("reference", "p_value", "status")
            .map(name -> reply.get("types").get(name).text())
            .toList());
    assertEquals(
        effect.paragraphs(),
        call("summary", "result", reply.raw(), "nuisances", source).get("paragraphs").texts());
    assertArrayEquals(
        Dosetrim.compareDoses(effect, 5, new double[] {0}).numbers("estimate"),
        call("compare", "result", reply.raw(), "at", "none", "reference", "lots")
            .get("table")
            .get("estimate")
            .numbers());
  }

  /** They are read from the source, so that a new one cannot be forgotten. */
  static Stream<String> operations() throws IOException {
    String source =
        Files.readString(Path.of("src/main/java/org/dosetrim/internal/facade/Operations.java"));
    List<String> named =
        Pattern.compile("case \"(\\w+)\"")
            .matcher(source)
            .results()
            .map(found -> found.group(1))
            .toList();
    assertTrue(named.contains("analyse"));
    return Stream.concat(named.stream(), EstimateCalls.ESTIMATES.keySet().stream());
  }

  @ParameterizedTest
  @MethodSource("operations")
  void everyOperationRefusesAnUnknownKey(String operation) {
    assertTrue(
        call(operation, "stranger", 1)
            .get("message")
            .text()
            .startsWith("There is no argument `stranger`"));
  }

  @Test
  void aMisspeltSettingIsNotTakenForAnAbsentOne() {
    Value reply = call("estimate_curve", "nuisances", source, "settings", Map.of("treshold", 0.1));
    assertEquals("input_error", reply.get("state").text());
    assertTrue(reply.get("message").text().endsWith("Did you mean 'threshold'?"));
  }
}
