package org.dosetrim.internal.checks;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dosetrim.internal.crossfit.Variable;

/**
 * A column holds a code for no answer. A code has a label that says so, or is a conventional one
 * that lies well outside the other values, or strays into a column of yes and no or a short scale.
 */
@Code(name = MissingCodes.CODE, topic = "suspect covariates")
record MissingCodes(Variable column, Part part, DoublePredicate meant) implements CheckRule {
  /** The part that the column plays, with how to say that a value is no code. */
  enum Part {
    COVARIATE(""),
    DOSE_OR_OUTCOME(" If it is real, say so by adding 0.001 to it."),
    STATUS(" If it is a kind of event, give it the next free number.");

    private final String ifReal;

    Part(String ifReal) {
      this.ifReal = ifReal;
    }
  }

  static final String CODE = "missing_codes";

  /** What surveys use for "refused" and the like: -9, 99, -77, 998, 9999 and so on. */
  private static final Pattern CONVENTIONAL = Pattern.compile("-[789]|-?(7{2,}|8{2,}|9+[6-9])");

  private static final String REFUSALS =
      "refus(ed|al)|(refused|declined|prefer not) to (answer|say)|(don.?t|do not) know|dk|not sure|no answer";
  private static final Predicate<String> REFUSAL = phrases(REFUSALS);

  /** As a category, "unknown" is most often one on purpose. As a number it is never right. */
  private static final Predicate<String> NO_ANSWER =
      phrases(
          REFUSALS
              + "|missing|unknown|n/?a|niu|iap|inapplicable|declined|skipped|no response|can.?t (choose|say)"
              + "|not (answered|applicable|ascertained|asked|known|reported|stated|in universe)");

  /** A third value is a real level once it is this common. Scales of -1, 0 and 1 are usual. */
  private static final double MOST_STRAY = 0.3;

  private static final double MOST_STRAY_MINUS_ONE = 0.15;

  private static final double MOST_STRAY_FROM_A_SCALE = 0.1;
  private static final int LONGEST_SCALE = 5;
  private static final int FEWEST_ABOVE_THE_GAP = 8;

  /** A scale's last answer has this many rows, and this share of them. */
  private static final int FEWEST_AT_THE_END = 20;

  private static final double LEAST_AT_THE_END = 0.02;

  MissingCodes(Variable column, Part part) {
    this(column, part, value -> false);
  }

  /** Any of them, alone or as in "7. Don't know/Not sure". */
  private static Predicate<String> phrases(String any) {
    return Pattern.compile("(?i)[\\W\\d]*(" + any + ")((\\W+| or )(" + any + "))*\\W*")
        .asMatchPredicate();
  }

  @Override
  public void check(Notices out) {
    out.topic = part == Part.COVARIATE ? out.topic : "the inputs";
    if (column.kind() != Variable.Kind.NUMBER) {
      checkLabels(out);
      return;
    }
    // Sorting a column takes long, and a code is whole or has a label.
    boolean suspect =
        !column.valueLabels().isEmpty()
            || Arrays.stream(column.values()).anyMatch(value -> value == Math.rint(value));
    double[] values = suspect ? column.distinct() : new double[0];
    DoublePredicate said =
        value -> values.length > 2 && labelled(value) && NO_ANSWER.test(column.label(value));
    List<String> codes =
        Arrays.stream(values)
            .filter(said.or(apart(values)).or(stray(values)).or(justBelowZero(values)))
            .filter(meant.negate())
            .mapToObj(column::describe)
            .toList();
    out.warnIf(
        !codes.isEmpty(),
        "Column {column:quoted} holds {codes}, which may be a code for a missing answer but is used as a number. If so, recode it as missing.%s",
        column.name(),
        codes,
        part.ifReal);
  }

  /** Between two labels, "Refused" is an answer, as it is for a loan. */
  private void checkLabels(Notices out) {
    List<String> refusals = column.labels().stream().filter(REFUSAL).toList();
    if (refusals.isEmpty() || column.labels().size() < 3) {
      return;
    }
    String said =
        "Column {column:quoted} holds {codes:quoted}, which counts as a category of its own. ";
    boolean covariate = part == Part.COVARIATE;
    out.noteIf(covariate, said + "It is adjusted for like the others.", column.name(), refusals);
    out.warnIf(
        !covariate,
        said + "If it stands for no answer, recode it as missing. Otherwise rename it.",
        column.name(),
        refusals);
  }

  private boolean labelled(double value) {
    return column.valueLabels().containsKey(value);
  }

  private static boolean conventional(double value) {
    return value % 1 == 0 && CONVENTIONAL.matcher(Long.toString((long) value)).matches();
  }

  private long count(DoublePredicate chosen) {
    return Arrays.stream(column.values()).filter(chosen).count();
  }

  /** A labelled negative value among positive ones is a code too, unless the scale is symmetric. */
  private DoublePredicate apart(double[] values) {
    DoublePredicate labelledNegative = value -> value < 0 && labelled(value);
    DoubleSummaryStatistics others =
        Arrays.stream(values)
            .filter(labelledNegative.or(MissingCodes::conventional).negate())
            .summaryStatistics();
    double range = others.getMax() - others.getMin();
    return value -> {
      if (others.getCount() < 2 || !(conventional(value) || labelledNegative.test(value))) {
        return false;
      }
      boolean belowZero = value < 0 && others.getMin() >= 0;
      if (!conventional(value)) {
        return belowZero && values[0] != -others.getMax();
      }
      double gap = Math.max(value - others.getMax(), others.getMin() - value);
      return gap > WildOutcome.GAP * range
          || ((belowZero || gap > Math.max(range / 2, Math.abs(value) / 10))
              && (labelled(value) || count(each -> each == value) > 1));
    };
  }

  /** Some surveys use -1 to -5. Real numbers that crossed zero would also lie just above it. */
  private static DoublePredicate justBelowZero(double[] values) {
    boolean gap =
        Arrays.stream(values).filter(value -> value > 0).count() >= FEWEST_ABOVE_THE_GAP
            && Arrays.stream(values)
                .allMatch(value -> value > 5 || (value <= 0 && value >= -9 && value % 1 == 0));
    return value -> gap && value < 0;
  }

  /**
   * The answers count up from 0 or 1, as yes and no do, or a scale of up to five. A count's last
   * value is rare, but a scale ends abruptly.
   */
  private DoublePredicate stray(double[] values) {
    DoublePredicate code =
        value -> value == -1 || value == 7 || value == 8 || value == 9 || conventional(value);
    double[] answers =
        Arrays.stream(values).filter(code.negate()).limit(LONGEST_SCALE + 2).toArray();
    int last = answers.length - 1;
    if (last < 1
        || !(answers[0] == 0 || answers[0] == 1)
        || answers[last] > LONGEST_SCALE
        || IntStream.rangeClosed(0, last).anyMatch(k -> answers[k] != answers[0] + k)) {
      return value -> false;
    }
    double rows = column.values().length;
    DoubleUnaryOperator share = value -> count(each -> each == value) / rows;
    if (last == 1) {
      return code.and(
          value -> share.applyAsDouble(value) < (value == -1 ? MOST_STRAY_MINUS_ONE : MOST_STRAY));
    }
    boolean abrupt =
        count(each -> each == answers[last])
            >= Math.max(FEWEST_AT_THE_END, LEAST_AT_THE_END * rows);
    return code.and(
        value ->
            abrupt
                && value + 1 != answers[0]
                && share.applyAsDouble(value) < MOST_STRAY_FROM_A_SCALE);
  }
}
