package org.dosetrim.internal.tuning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dosetrim.internal.text.Value;

/**
 * How one setting was chosen.
 *
 * @param parameter "bandwidth", "softness" or "epsilon"
 * @param criterion "risk" or "entropy"
 * @param candidates in increasing order
 * @param chosen the index of the chosen candidate
 */
public record TuningPath(
    String parameter, String criterion, double[] candidates, double[] values, int chosen) {
  public double choice() {
    return candidates[chosen];
  }

  /** Whether no candidate has a smaller value than the chosen one. */
  public boolean choseLeast() {
    return Arrays.stream(values).noneMatch(value -> value < values[chosen]);
  }

  /**
   * The same with the largest candidate that is at most a share of the choice, or else the
   * smallest.
   */
  TuningPath narrowedTo(double share) {
    int fitting = (int) Arrays.stream(candidates).filter(each -> each <= share * choice()).count();
    return new TuningPath(parameter, criterion, candidates, values, Math.max(0, fitting - 1));
  }

  /** Its table, by column. */
  public Map<String, Object> encode() {
    List<Boolean> marks = IntStream.range(0, values.length).mapToObj(i -> i == chosen).toList();
    return Value.map(parameter, candidates, criterion, values, "chosen", marks);
  }

  public static TuningPath decode(Value stored) {
    List<Value> columns = stored.members();
    int chosen = stored.get("chosen").items().stream().map(Value::flag).toList().indexOf(true);
    return new TuningPath(
        stored.name(),
        columns.get(1).name(),
        columns.get(0).numbers(),
        columns.get(1).numbers(),
        chosen);
  }

  /** The index of the first of the least losses. */
  public static int least(double[] losses) {
    int best = 0;
    for (int i = 1; i < losses.length; i++) {
      best = losses[i] < losses[best] || Double.isNaN(losses[best]) ? i : best;
    }
    return best;
  }

  /** Candidates in even ratios, from one bound to the other. */
  public static double[] geometric(double low, double high, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> i == count - 1 ? high : low * Math.pow(high / low, i / (count - 1.0)))
        .toArray();
  }
}
