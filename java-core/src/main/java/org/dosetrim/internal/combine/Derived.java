package org.dosetrim.internal.combine;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.dosetrim.internal.checks.CheckRule;
import org.dosetrim.internal.checks.DoubtfulRows;
import org.dosetrim.internal.checks.LeftOut;
import org.dosetrim.internal.inference.Contrasts;
import org.dosetrim.internal.result.StoredResult;
import org.dosetrim.internal.table.Columns;

/** Tables that are linear in one result's estimates, with the doubts that they inherit. */
public final class Derived {
  private Derived() {}

  public static Columns differences(StoredResult result, double reference, double[] at) {
    Columns table = result.contrasts().differences(reference, at);
    DoublePredicate used =
        dose ->
            Stream.of("dose", "reference")
                .flatMapToDouble(column -> Arrays.stream(table.numbers(column)))
                .anyMatch(compared -> compared == dose);
    return table.warn(new DoubtfulRows(result, used, "the comparisons there").notices());
  }

  public static Columns polynomial(StoredResult result, int degree) {
    Contrasts contrasts = result.contrasts();
    DoublePredicate used = dose -> !(contrasts.zeroApart() && dose == 0);
    return contrasts
        .polynomial(degree)
        .warn(
            CheckRule.run(
                new LeftOut(contrasts), new DoubtfulRows(result, used, "the polynomial")));
  }
}
