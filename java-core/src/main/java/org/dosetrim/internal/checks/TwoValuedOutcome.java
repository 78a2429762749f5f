package org.dosetrim.internal.checks;

import org.dosetrim.internal.crossfit.Variable;

/** An outcome such as 1 and 2 is most likely an event. */
@Code(name = "two_valued_outcome", topic = "the inputs")
record TwoValuedOutcome(Variable outcome) implements CheckRule {

  @Override
  public void check(Notices out) {
    double[] values = outcome.distinct();
    out.warnIf(
        values.length == 2 && !(values[0] == 0 && values[1] == 1),
        "Column {column:quoted} takes only the values {low} and {high}, which are averaged as numbers. For the risk of an event, code it as 1 and the other value as 0.",
        outcome.name(),
        outcome.describe(values[0]),
        outcome.describe(values[1]));
  }
}
