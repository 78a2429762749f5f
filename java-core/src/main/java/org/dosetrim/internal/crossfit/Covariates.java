package org.dosetrim.internal.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.descriptive.Median;
import org.dosetrim.internal.text.Limits;
import org.dosetrim.internal.text.Text;

/**
 * The covariates as numbers, with a column of 0 and 1 for each category.
 *
 * @param sources for each column, the name of its covariate, and then its category if it has one
 * @param forLearners the columns that learners get: all but constants and each first category
 */
public record Covariates(
    List<String> names,
    List<List<String>> sources,
    List<double[]> columns,
    List<Integer> forLearners) {
  static final int MAX_CATEGORIES = 1000;

  /** The category of the rows that lack a covariate. */
  private static final String MISSING = "(missing)";

  /** What follows a covariate's name in the column of that category. */
  public static final String MISSING_SUFFIX = "=" + MISSING;

  static Covariates encode(Frame frame) {
    Covariates encoded =
        new Covariates(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Limits.check(
        "covariates",
        frame.covariates().stream().mapToLong(column -> Math.max(1, column.labels().size())).sum(),
        Limits.COVARIATES,
        "columns, with one for each category");
    for (Variable covariate : frame.covariates()) {
      refuseDisguised(covariate, frame);
      double[] values = filled(covariate);
      boolean varies = Arrays.stream(values).anyMatch(value -> value != values[0]);
      if (covariate.kind() == Variable.Kind.NUMBER) {
        encoded.add(List.of(covariate.name()), values, varies);
      }
      for (int code = 0; code < covariate.labels().size(); code++) {
        double wanted = code;
        double[] indicator = Arrays.stream(values).map(value -> value == wanted ? 1 : 0).toArray();
        encoded.add(List.of(covariate.name(), covariate.labels().get(code)), indicator, code > 0);
      }
      if (covariate.missing() > 0) {
        encoded.add(
            List.of(covariate.name(), unique(MISSING, covariate.labels())),
            Step.whereMissing(covariate.values()),
            true);
      }
    }
    if (encoded.forLearners.isEmpty() && !encoded.columns.isEmpty()) {
      encoded.forLearners.add(0);
    }
    return encoded;
  }

  /** A missing number becomes the median, and a missing label stays in no category. */
  private static double[] filled(Variable covariate) {
    if (covariate.missing() == covariate.values().length) {
      throw Text.error(
          "%s is missing in every row. Leave it out of `covariates`.", covariate.title());
    }
    if (covariate.missing() == 0 || covariate.kind() != Variable.Kind.NUMBER) {
      return covariate.values();
    }
    double median =
        Median.withDefaults()
            .evaluate(
                Arrays.stream(covariate.values()).filter(value -> !Double.isNaN(value)).toArray());
    return Arrays.stream(covariate.values())
        .map(value -> Double.isNaN(value) ? median : value)
        .toArray();
  }

  /** Those that learners get, by name. */
  Map<String, double[]> ofLearners() {
    Map<String, double[]> used = new LinkedHashMap<>();
    forLearners.forEach(column -> used.put(names.get(column), columns.get(column)));
    return used;
  }

  /**
   * Adds a column that is kept for the profile and the balance, and is not among {@link
   * #forLearners}.
   */
  void keep(String name, double[] column) {
    add(List.of(name), column, false);
  }

  private void add(List<String> source, double[] column, boolean learn) {
    if (learn) {
      forLearners.add(columns.size());
    }
    names.add(unique(String.join("=", source), names));
    sources.add(source);
    columns.add(column);
  }

  /** The name, with as many underscores after it as make it new. */
  public static String unique(String name, List<String> taken) {
    return taken.contains(name) ? unique(name + "_", taken) : name;
  }

  private static void refuseDisguised(Variable covariate, Frame frame) {
    int categories = covariate.labels().size();
    if (categories > MAX_CATEGORIES || (categories >= 10 && categories > frame.rows() / 2)) {
      throw Text.error(
          "%s has %s different labels in %s rows, such as '%s', so it looks like an identifier or a date. Leave it out of `covariates`, or merge its labels.",
          covariate.title(), categories, frame.rows(), covariate.labels().get(0));
    }
    for (Variable target : Arrays.asList(frame.treatment(), frame.outcome(), frame.event())) {
      if (target != null && Arrays.equals(covariate.values(), target.values())) {
        throw Text.error(
            "%s is a copy of '%s'. Leave it out of `covariates`.",
            covariate.title(), target.name());
      }
    }
  }
}
