package org.dosetrim.internal.inference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dosetrim.internal.model.Groups;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.score.Moment;
import org.dosetrim.internal.score.MomentValues;
import org.dosetrim.internal.score.Readout;
import org.dosetrim.internal.sums.MomentSums;
import org.dosetrim.internal.sums.Scoring;
import org.dosetrim.internal.text.Value;

/**
 * What turns a subject's moments into their influence values, with no need to estimate again.
 *
 * @param checksum that of the nuisances that it was found from
 * @param coefficients for each row of the table, as {@link MomentSums#coefficients} gives them,
 *     over the weighted share of that row's group
 */
public record InfluenceFunction(long checksum, double[][] coefficients) implements Serializable {
  /** Gives a subject's value at each dose of their own group. It belongs to one thread. */
  public interface Evaluator {
    /** The array is valid until the next call. */
    double[] values(int group, MomentValues moments);
  }

  public Evaluator evaluator(Readout score, int doses) {
    List<Moment> covarying = Moment.withRole(score.moments(), Moment.Role.COVARYING);
    double[] values = new double[doses];
    return (group, moments) -> {
      Arrays.fill(values, 0);
      for (int k = 0; k <= covarying.size(); k++) {
        double[] moment = k < covarying.size() ? moments.of(covarying.get(k)) : null;
        for (int d = 0; d < doses; d++) {
          values[d] += coefficients[group * doses + d][k] * (moment == null ? 1 : moment[d]);
        }
      }
      return values;
    };
  }

  /**
   * Scores the rows in order, gives each one's value in every row of the table, and counts them.
   */
  public long evaluate(
      PreparedData data, Scoring scoring, Groups groups, Consumer<double[]> eachSubject) {
    int doses = scoring.width();
    Evaluator evaluator = evaluator(scoring.readout(0), doses);
    double[] outsideGroup =
        Stream.of(coefficients).mapToDouble(row -> Double.isNaN(row[0]) ? Double.NaN : 0).toArray();
    Blocks blocks =
        data.runner.inOrder(
            "computing influence values", new Block(data.layout, groups.with(Part.BOTH_MODELS)));
    scoring
        .scorer()
        .scoreEach(
            blocks,
            (block, row, moments) -> {
              double[] values = outsideGroup.clone();
              int group = groups.of(block, row);
              System.arraycopy(evaluator.values(group, moments), 0, values, group * doses, doses);
              eachSubject.accept(values);
            });
    return data.model.rows();
  }

  InfluenceFunction select(int[] rows) {
    return new InfluenceFunction(
        checksum, Arrays.stream(rows).mapToObj(row -> coefficients[row]).toArray(double[][]::new));
  }

  /** The same, but with no values in the rows that have no estimate. */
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
