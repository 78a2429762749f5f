package org.dosetrim.internal.checks;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.doses.Labels;

/** Doses such as "5%" are taken as labels, which have no distances and sort as words. */
@Code(name = "numeral_labels", topic = "the inputs")
record NumeralLabels(Variable dose) implements CheckRule {
  private static final Pattern LEADING =
      Pattern.compile("[\\s<>=≤≥$€£(\\[]*(-?\\d+([.,]\\d+)?(e[-+]\\d+)?)");

  @Override
  public void check(Notices out) {
    List<String> labels = dose.labels();
    double[] leading =
        labels.stream()
            .map(LEADING::matcher)
            .filter(Matcher::lookingAt)
            .mapToDouble(number -> Double.parseDouble(number.group(1).replace(',', '.')))
            .toArray();
    int last = leading.length - 1;
    // A factor that is not in alphabetical order was given its order on purpose.
    boolean unordered =
        labels.equals(labels.stream().sorted().toList())
            && IntStream.range(0, last).anyMatch(i -> leading[i + 1] < leading[i]);
    // Two plain numbers mean the same as labels.
    boolean numerals =
        dose.kind() == Variable.Kind.TEXT
            && (labels.size() > 2
                || labels.stream().anyMatch(label -> Double.isNaN(Labels.numberIn(label))));
    out.warnIf(
        leading.length > labels.size() / 2.0 && (unordered || numerals),
        "Column {column:quoted} holds numbers as text. They are taken as labels with no distances, in the order {labels:quoted}, and the first is the default reference. Convert them to numbers, or to a factor or categorical column in the order that you mean.",
        dose.name(),
        labels);
  }
}
