package org.dosetrim.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dosetrim.Status;
import org.dosetrim.internal.data.Heap;
import org.dosetrim.internal.inference.Assessment;
import org.dosetrim.internal.model.PreparedData;
import org.dosetrim.internal.report.Check;
import org.dosetrim.internal.report.Description;
import org.dosetrim.internal.report.Diagnostics;
import org.dosetrim.internal.report.Findings;
import org.dosetrim.internal.text.Text;

/**
 * Everything that could be wrong with an analysis, each as one row in place of a stream of
 * warnings.
 */
final class Checks {
  private static final double MOST_RETAINED = 0.8;
  static final double FEW_RETAINED = 0.25;
  private static final double MANY_DROPPED = 0.05;
  private static final double MANY_FLAGGED = 0.2;
  private static final Pattern DROPPED = Pattern.compile("^Dropped (\\d+) row");

  /** Marks the warnings that say what was done, and seldom call for a change. */
  private static final Pattern MERELY_NOTED =
      Pattern.compile(
          "has two labels|`weights` is zero|floor of 1%|are constant|are so rare|cannot take weights|estimated risk is least");

  private final List<Check> checks = new ArrayList<>();

  private Checks() {}

  /** The results begin with the effect. */
  static List<Check> of(List<Findings> results, PreparedData data, Diagnostics diagnostics) {
    Checks found = new Checks();
    found.overlap(results.get(0));
    found.checks.add(diagnostics.calibration());
    diagnostics.balance().ifPresent(found.checks::add);
    found.checks.addAll(diagnostics.learners());
    found.fitWarnings(results.get(0).about().fitWarnings(), data);
    Description.missingOutcomes(data.summary)
        .ifPresent(text -> found.add("missing outcomes", Check.Level.NOTE, text));
    found.flaggedDoses(results, data.model.design().clustered());
    found.otherWarnings(results.get(0));
    return found.checks.stream()
        .map(check -> new Check(check.name(), check.status(), Text.capitalised(check.message())))
        .toList();
  }

  private void add(String name, Check.Level level, String message) {
    checks.add(new Check(name, level, message));
  }

  private void overlap(Findings effect) {
    double[] retained =
        effect.rows().stream()
            .mapToDouble(row -> Math.max(0, row.retained()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (retained.length > 0 && retained[retained.length - 1] > Assessment.MAX_RETAINED) {
      add(
          "overlap",
          Check.Level.WARNING,
          Text.fill(
              "The share retained is estimated at up to %s, so the density fits badly at some doses, and overlap cannot be judged there.",
              Text.percent(retained[retained.length - 1])));
      return;
    }
    boolean poor = retained.length == 0 || retained[retained.length / 2] < FEW_RETAINED;
    add(
        "overlap",
        poor
            ? Check.Level.WARNING
            : retained[0] < MOST_RETAINED ? Check.Level.NOTE : Check.Level.OK,
        shares(retained)
            + " could plausibly have received both a dose and the reference. Each effect describes only them."
            + (poor ? " Compare doses that are closer together." : ""));
  }

  private static String shares(double[] sorted) {
    if (sorted.length == 0) {
      return "No subject";
    }
    String least = Text.percent(Math.min(1, sorted[0]));
    String most = Text.percent(Math.min(1, sorted[sorted.length - 1]));
    return (least.equals(most) ? least : "From " + least + " to " + most) + " of the subjects";
  }

  private void fitWarnings(List<String> warnings, PreparedData data) {
    List<String> names = Objects.requireNonNullElse(data.layout.notes().adjustedFor(), List.of());
    for (String warning : warnings) {
      Matcher dropped = DROPPED.matcher(warning);
      if (dropped.find()) {
        double count = Double.parseDouble(dropped.group(1));
        boolean many = count > MANY_DROPPED * (count + data.model.rows());
        add(
            "dropped rows",
            many ? Check.Level.WARNING : Check.Level.NOTE,
            warning
                + (many
                    ? " That can bias the estimates: consider `missing` 'keep', or imputation."
                    : ""));
      } else {
        add(
            names.stream().map(Text::quoted).anyMatch(warning::contains)
                ? "suspect covariates"
                : Heap.isWarnedOfIn(warning) ? "tied doses" : "the inputs",
            levelOf(warning),
            warning);
      }
    }
    passUnlessRaised(
        "suspect covariates",
        "No covariate looks like a row number, a code for a missing answer or a copy of the outcome.");
    passUnlessRaised("dropped rows", "No row was dropped.");
  }

  private void passUnlessRaised(String name, String message) {
    if (checks.stream().noneMatch(check -> check.name().equals(name))) {
      add(name, Check.Level.OK, message);
    }
  }

  private static Check.Level levelOf(String warning) {
    return MERELY_NOTED.matcher(warning).find() ? Check.Level.NOTE : Check.Level.WARNING;
  }

  private static boolean explainsStatus(String warning) {
    return warning.contains("(status ") || warning.contains("inform the reference");
  }

  /**
   * The curve and the slope mostly share the effect's trouble, so only the first with any is told.
   */
  private void flaggedDoses(List<Findings> results, boolean clustered) {
    for (Findings result : results) {
      long flagged = result.rows().stream().filter(row -> row.status() != Status.OK).count();
      if (flagged > 0) {
        String reason =
            result.about().warnings().stream()
                .filter(Checks::explainsStatus)
                .findFirst()
                .orElse("");
        add(
            result.rows().stream()
                    .allMatch(row -> row.status() == Status.OK || row.status() == Status.MISFIT)
                ? "smoothing"
                : "sparse doses",
            flagged > MANY_FLAGGED * result.table().size() ? Check.Level.WARNING : Check.Level.NOTE,
            Text.fill(
                "The %s is not ok in %s of %s rows. %s",
                Text.name(result.about().quantity().target()),
                flagged,
                result.table().size(),
                reason));
        return;
      }
    }
    add(
        "sparse doses",
        Check.Level.OK,
        Text.fill(
            "At least %s subjects%s effectively inform every dose.",
            Assessment.MIN_EFFECTIVE_SUBJECTS,
            clustered
                ? " and " + Assessment.minEffectiveClusters(results.get(0).settings()) + " clusters"
                : ""));
  }

  private void otherWarnings(Findings effect) {
    effect.about().warnings().stream()
        .filter(warning -> !explainsStatus(warning))
        .forEach(warning -> add(topicOf(warning), levelOf(warning), warning));
  }

  private static String topicOf(String warning) {
    return warning.contains("outcome is seen")
        ? "missing outcomes"
        : warning.startsWith("Smoothing") ? "smoothing" : "settings";
  }
}
