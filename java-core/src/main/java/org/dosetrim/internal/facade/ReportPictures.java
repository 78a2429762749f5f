package org.dosetrim.internal.facade;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dosetrim.Dosetrim;
import org.dosetrim.Result;
import org.dosetrim.internal.access.Internals;
import org.dosetrim.internal.diagnostics.Overlap;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.SmallCells;
import org.dosetrim.internal.text.Value;

/** What a wrapper draws a report's picture from, without all that describes a few subjects. */
final class ReportPictures {
  private ReportPictures() {}

  /**
   * Gives the "rows" that may be shown, the "result" with only those, and the "follow_up" table
   * that a picture of that "kind" needs.
   */
  static Map<String, Object> prepare(Value call, Caller caller) {
    Result result = ResultCalls.result(call, caller, "kind");
    StoredResult stored = StoredResult.decode(call.get("result"));
    List<Integer> rows =
        IntStream.range(0, stored.table().size())
            .filter(row -> stored.mayShow(stored.rows().get(row)))
            .boxed()
            .toList();
    if (rows.isEmpty()) {
      return Map.of("rows", rows);
    }
    Columns table = stored.table().select(rows::contains);
    Map<String, Object> about = new LinkedHashMap<>();
    call.get("result").get("about").members().forEach(fact -> about.put(fact.name(), fact.raw()));
    about.put("fewest", SmallCells.FEWEST);
    Labels labels = table.labels();
    double[] levels =
        labels.grid() == null || !table.has("dose")
            ? null
            : Arrays.stream(table.numbers("dose")).sorted().distinct().toArray();
    if (levels != null) {
      about.put("grid", levels);
      about.put(
          "levels",
          labels.levels() == null ? null : Arrays.stream(levels).mapToObj(labels::cell).toList());
    }
    Map<String, Object> shown = ResultCalls.encode(result);
    shown.putAll(
        Value.map(
            "table",
            table.encode(),
            "about",
            about,
            "covariance",
            new double[rows.size() * rows.size()]));
    String kind = call.get("kind").text();
    Map<String, Object> followUp =
        switch (kind) {
          case "overlap" ->
              ResultCalls.encode(
                  Overlap.inGroups(Dosetrim.overlap(result), stored.about().study(), levels));
          case "confounding" ->
              ResultCalls.encode(
                  ((Columns) Dosetrim.confoundingBounds(result)).select(rows::contains));
          case "profile", "balance" -> {
            Columns all =
                (Columns)
                    (kind.equals("profile")
                        ? Dosetrim.covariateProfile(result)
                        : Dosetrim.covariateBalance(result));
            List<String> names = all.text("covariate");
            List<String> rare = Internals.ACCESS.rareCovariates(result);
            Columns common =
                all.select(
                    row ->
                        rows.contains(row % stored.table().size())
                            && !rare.contains(names.get(row)));
            yield common.size() == 0 ? null : ResultCalls.withShownNames(call, common);
          }
          default -> Map.of();
        };
    return followUp == null
        ? Map.of("rows", List.of())
        : Value.map("rows", rows, "result", shown, "follow_up", followUp);
  }
}
