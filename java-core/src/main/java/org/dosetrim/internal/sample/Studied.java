package org.dosetrim.internal.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dosetrim.internal.doses.Labels;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.model.SamplingDesign;
import org.dosetrim.internal.model.UnitCursor;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.table.Columns;
import org.dosetrim.internal.text.Text;
import org.dosetrim.internal.text.TextTable;
import org.dosetrim.internal.text.Value;

/**
 * Who was studied, as a paper describes them before any adjustment.
 *
 * @param size such as "900 subjects in 31 clusters and 15 strata"
 * @param weighted whether the figures, but for the counts, use survey weights
 */
public record Studied(
    String size, boolean weighted, TextTable flow, TextTable byDose, Columns unadjusted) {
  /** The unadjusted curve has the rows of this one. */
  public static Studied of(PreparedData data, StoredResult curve) {
    return new Studied(
        size(data),
        data.layout.has(Part.WEIGHTS),
        new Flow(data).table(),
        SampleTable.of(data),
        UnadjustedCurve.of(data, curve));
  }

  private static String size(PreparedData data) {
    SamplingDesign design = data.model.design();
    List<String> within = new ArrayList<>();
    if (design.clustered()) {
      within.add(Text.grouped(clusters(data), "cluster"));
    }
    if (design.strata().count() > 1) {
      within.add(Text.grouped(design.strata().count()) + " strata");
    }
    return Text.grouped(data.summary.weighted(), Flow.noun(data.layout))
        + (within.isEmpty() ? "" : " in " + Text.and(within));
  }

  private static long clusters(PreparedData data) {
    SamplingDesign design = data.model.design();
    Pass.Summarise<Long> count =
        blocks -> {
          UnitCursor cursor = new UnitCursor(design);
          long[] units = {0};
          blocks.forEachRow((block, row) -> units[0] += cursor.enters(block, row) ? 1 : 0);
          return units[0];
        };
    return data.runner.run(
        new Pass<>("counting the clusters", Part.DOSES, count, Long::sum).overUnits(data.layout));
  }

  public Map<String, Object> encode() {
    return Value.map(
        "size",
        size,
        "weighted",
        weighted,
        "flow",
        flow.encode(),
        "by_dose",
        byDose.encode(),
        "unadjusted",
        unadjusted.encode());
  }

  public static Studied decode(Value stored, Labels labels) {
    return new Studied(
        stored.get("size").text(),
        stored.get("weighted").flag(),
        TextTable.decode(stored.get("flow")),
        TextTable.decode(stored.get("by_dose")),
        Columns.decode(stored.get("unadjusted"), labels));
  }
}
