package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dosetrim.DoseScale;
import org.dosetrim.InputException;
import org.dosetrim.internal.doses.DoseSpace;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/** The density is the predicted probability of each level. */
final class DiscreteRecipe implements Recipe {
  private static final String PROBABILITIES = "probabilities";

  @Override
  public DoseSpace space(Frame frame, DoseScale scale, CrossFitOptions options) {
    double[] grid = options.grid();
    Variable treatment = frame.treatment();
    double[] levels = treatment.distinct();
    Limits.check("treatment", levels.length, Limits.LEVELS, "levels");
    if (grid != null && !Arrays.equals(grid, levels)) {
      throw new InputException(
          "`grid` is for continuous treatments; a discrete one uses its own levels. Leave it out.");
    }
    return DoseSpace.of(
            DoseSpace.Type.DISCRETE,
            scale,
            levels,
            treatment.kind() == Variable.Kind.NUMBER ? null : treatment.labels())
        .withOrder(treatment.kind() == Variable.Kind.ORDERED);
  }

  @Override
  public int[] kinds(Variable treatment) {
    return Variable.ranks(treatment.values());
  }

  @Override
  public Set<Part> parts() {
    return Set.of(Part.DENSITY);
  }

  /** A column of 0 and 1 for each level but the first. */
  @Override
  public Map<String, DoubleUnaryOperator> doseColumns(
      DoseSpace space, String name, List<String> covariates) {
    Map<String, DoubleUnaryOperator> columns = new LinkedHashMap<>();
    List<String> taken = new ArrayList<>(covariates);
    double[] levels = space.grid().nodes();
    for (double level : Arrays.copyOfRange(levels, 1, levels.length)) {
      String suffix = levels.length == 2 ? "" : Text.fill("=%s", space.labels().encode(level));
      taken.add(Covariates.unique(name + suffix, taken));
      columns.put(taken.get(taken.size() - 1), dose -> dose == level ? 1 : 0);
    }
    return columns;
  }

  /** Otherwise each level is fitted against the rest. Of two levels, the second says it all. */
  @Override
  public List<Step> densitySteps(double[] doses, double[] weights, boolean multinomial) {
    int[] places = Variable.ranks(doses);
    if (multinomial) {
      double[] target = Arrays.stream(places).asDoubleStream().toArray();
      return List.of(Step.ofTreatment(PROBABILITIES, Step.Family.MULTINOMIAL, target, weights));
    }
    int levels = Arrays.stream(places).max().orElseThrow() + 1;
    return IntStream.range(levels == 2 ? 1 : 0, levels)
        .mapToObj(
            level -> Arrays.stream(places).mapToDouble(place -> place == level ? 1 : 0).toArray())
        .map(target -> Step.ofTreatment(PROBABILITIES, Step.Family.BINOMIAL, target, weights))
        .toList();
  }

  @Override
  public Spread spread(Function<String, double[]> predictions, double[] modelled) {
    return new Spread(0, 0, 0);
  }

  /** Each row's probabilities are clipped to [0, 1] and scaled to sum to 1. */
  @Override
  public Map<Part, double[]> finish(
      Function<String, double[]> predictions, int rows, double minSd) {
    double[] given = predictions.apply(PROBABILITIES);
    double[] density =
        Arrays.stream(given)
            .flatMap(p -> given.length == rows ? DoubleStream.of(1 - p, p) : DoubleStream.of(p))
            .map(p -> Math.max(0, Math.min(1, p)))
            .toArray();
    int levels = density.length / rows;
    for (int start = 0; start < density.length; start += levels) {
      double total = Arrays.stream(density, start, start + levels).sum();
      for (int i = start; i < start + levels; i++) {
        density[i] = total > 0 ? density[i] / total : 1.0 / levels;
      }
    }
    return Map.of(Part.DENSITY, density);
  }
}
