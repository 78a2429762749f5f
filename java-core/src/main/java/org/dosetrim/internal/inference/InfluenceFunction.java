package org.dosetrim.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.dosetrim.internal.data.Block;
import org.dosetrim.internal.data.Blocks;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.score.Estimand;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.sums.MomentSums;
import org.dosetrim.internal.sums.SubjectScorer;
import org.dosetrim.internal.text.Value;

/**
 * What turns a subject's moments into their influence values, with no need to estimate again.
 *
 * @param checksum that of the nuisances that it was found from
 * @param coefficients for each dose, as {@link MomentSums#coefficients} gives them
 */
public record InfluenceFunction(long checksum, double[][] coefficients) {
  /** Scores the rows in order, gives each one's value at every dose, and counts them. */
  public long evaluate(PreparedData data, Estimand estimand, Consumer<double[]> eachSubject) {
    List<Moment> covarying = Moment.withRole(estimand.score().moments(), Moment.Role.COVARYING);
    Blocks blocks =
        data.runner.inOrder("computing influence values", new Block(data.layout, Part.BOTH_MODELS));
    new SubjectScorer(SubjectScorer.Tables.of(estimand, estimand.score()))
        .scoreEach(
            blocks,
            (block, row, moments) -> {
              double[] values = new double[coefficients.length];
              for (int d = 0; d < values.length; d++) {
                for (int k = 0; k < covarying.size(); k++) {
                  values[d] += coefficients[d][k] * moments.of(covarying.get(k))[d];
                }
                values[d] += coefficients[d][covarying.size()];
              }
              eachSubject.accept(values);
            });
    return data.model.rows();
  }

  /** The same, but with no values at the doses that have no estimate. */
  public InfluenceFunction onlyWhereEstimated(Estimates estimates) {
    double[][] kept = coefficients.clone();
    Arrays.setAll(
        kept,
        d ->
            Double.isNaN(estimates.values()[d])
                ? Arrays.stream(kept[d]).map(any -> Double.NaN).toArray()
                : kept[d]);
    return new InfluenceFunction(checksum, kept);
  }

  /** The checksum is text, since R would round it. */
  public Map<String, Object> encode() {
    return Value.map("checksum", Long.toString(checksum), "coefficients", List.of(coefficients));
  }

  public static InfluenceFunction decode(Value stored) {
    return new InfluenceFunction(
        Long.parseLong(stored.get("checksum").text()),
        stored.get("coefficients").items().stream().map(Value::numbers).toArray(double[][]::new));
  }
}
