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
  private final Value call;
  private final Result result;
  private final StoredResult stored;

  /** For each of the result's rows. */
  private final List<Boolean> shown;

  private final Columns table;

  /** Those of a discrete dose that are shown, or null for any other. */
  private final double[] levels;

  private ReportPictures(Value call, Caller caller) {
    this.call = call;
    result = ResultCalls.result(call, caller, "kind");
    stored = StoredResult.decode(call.get("result"));
    shown = stored.rows().stream().map(stored::mayShow).toList();
    table = stored.table().select(shown::get);
    levels =
        table.labels().grid() == null || !table.has("dose")
            ? null
            : Arrays.stream(table.numbers("dose")).sorted().distinct().toArray();
  }

  /**
   * Gives the "rows" that may be shown, the "result" with only those, and the "follow_up" table
   * that a picture of that "kind" needs. There are no rows where nothing is left to draw.
   */
  static Map<String, Object> prepare(Value call, Caller caller) {
    ReportPictures picture = new ReportPictures(call, caller);
    Map<String, Object> followUp = picture.table.size() == 0 ? null : picture.followUp();
    if (followUp == null) {
      return Map.of("rows", List.of());
    }
    List<Integer> rows =
        IntStream.range(0, picture.shown.size()).filter(picture.shown::get).boxed().toList();
    return Value.map("rows", rows, "result", picture.shownResult(), "follow_up", followUp);
  }

  /** No picture reads the covariance, but R's results must have one of the right size. */
  private Map<String, Object> shownResult() {
    Map<String, Object> about = new LinkedHashMap<>();
    call.get("result").get("about").members().forEach(fact -> about.put(fact.name(), fact.raw()));
    about.put("fewest", SmallCells.FEWEST);
    if (levels != null) {
      Labels labels = table.labels();
      about.put("grid", levels);
      about.put(
          "levels",
          labels.levels() == null ? null : Arrays.stream(levels).mapToObj(labels::cell).toList());
    }
    Map<String, Object> encoded = ResultCalls.encode(result);
    encoded.put("table", table.encode());
    encoded.put("about", about);
    encoded.put("covariance", new double[table.size() * table.size()]);
    return encoded;
  }

  /** Null where no covariate is left. */
  private Map<String, Object> followUp() {
    return switch (call.get("kind").text()) {
      case "overlap" ->
          ResultCalls.encode(
              Overlap.inGroups(Dosetrim.overlap(result), stored.about().study(), levels));
      case "confounding" ->
          ResultCalls.encode(((Columns) Dosetrim.confoundingBounds(result)).select(shown::get));
      case "profile" -> ofCommonCovariates((Columns) Dosetrim.covariateProfile(result));
      case "balance" -> ofCommonCovariates((Columns) Dosetrim.covariateBalance(result));
      default -> Map.of();
    };
  }

  private Map<String, Object> ofCommonCovariates(Columns all) {
    List<String> names = all.text("covariate");
    List<String> rare = Internals.ACCESS.rareCovariates(result);
    Columns common =
        all.select(row -> shown.get(row % shown.size()) && !rare.contains(names.get(row)));
    return common.size() == 0 ? null : ResultCalls.withShownNames(call, common);
  }
}
