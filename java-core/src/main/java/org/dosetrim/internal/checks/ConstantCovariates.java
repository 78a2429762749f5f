package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dosetrim.internal.crossfit.Folds;
import org.dosetrim.internal.crossfit.Frame;
import org.dosetrim.internal.crossfit.Variable;

/** Covariates from which a learner can learn nothing. */
@Code(name = "constant_covariates", topic = "suspect covariates")
record ConstantCovariates(Frame frame, Folds folds) implements CheckRule {

  @Override
  public void check(Notices out) {
    List<String> constant = new ArrayList<>();
    List<String> inFold = new ArrayList<>();
    // Of two rows in different folds one is outside any fold, so only their values need be tried.
    int other =
        IntStream.range(0, frame.rows())
            .filter(row -> folds.outer()[row] != folds.outer()[0])
            .findFirst()
            .orElseThrow();
    for (Variable covariate : frame.covariates()) {
      double[] values = covariate.values();
      IntPredicate lone =
          first -> folds.confines(row -> Double.compare(values[row], values[first]) != 0);
      if (Arrays.stream(values).allMatch(value -> value == values[0])) {
        constant.add(covariate.name());
      } else if (covariate.kind() == Variable.Kind.NUMBER
          && IntStream.of(0, other).anyMatch(lone)) {
        inFold.add(covariate.name());
      }
    }
    out.noteIf(
        !constant.isEmpty(),
        "These covariates are constant and adjust for nothing: {columns:quoted}.",
        constant);
    out.noteIf(
        !inFold.isEmpty(),
        "These covariates are constant in the training rows of one fold, whose learners cannot use them: {columns:quoted}.",
        inFold);
  }
}
