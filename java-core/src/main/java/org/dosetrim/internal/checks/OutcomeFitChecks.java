package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dosetrim.internal.censoring.FollowUpNotes;
import org.dosetrim.internal.crossfit.CrossFitOptions;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.EventColumn;
import org.dosetrim.internal.crossfit.OutcomeRecipe;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.notice.Notice;

/** The rules that an outcome calls for in a cross-fit. */
public final class OutcomeFitChecks implements OutcomeRecipe.Checks {
  private final CrossFitOptions options;
  private final List<CheckRule> rules = new ArrayList<>();
  private final List<Variable> unpredictable = new ArrayList<>();

  private OutcomeFitChecks(CrossFitOptions options) {
    this.options = options;
  }

  static OutcomeFitChecks ofData(CrossFitPlan plan, CrossFitOptions options) {
    OutcomeFitChecks checks = new OutcomeFitChecks(options);
    plan.ofOutcome.checkData(checks);
    return checks;
  }

  public static List<Notice> ofPredictions(
      CrossFitPlan plan, CrossFitOptions options, Function<String, double[]> predictions) {
    OutcomeFitChecks checks = new OutcomeFitChecks(options);
    plan.ofOutcome.checkPredictions(predictions, checks);
    return CheckRule.run(checks.rules.toArray(CheckRule[]::new));
  }

  List<CheckRule> rules() {
    return rules;
  }

  List<CheckRule> rulesFor(Variable covariate) {
    return unpredictable.stream()
        .<CheckRule>map(values -> new DeterminesOutcome(covariate, values))
        .toList();
  }

  @Override
  public void plain(Variable outcome) {
    rules.addAll(List.of(new EventLabel(outcome), new TwoValuedOutcome(outcome)));
    rules.add(new FollowUpTime(outcome, options.columns()));
    if (new MissingCodes(outcome, MissingCodes.Part.DOSE_OR_OUTCOME).notices().isEmpty()) {
      rules.add(new WildOutcome(outcome));
    }
  }

  @Override
  public void unpredictable(Variable values) {
    unpredictable.add(values);
  }

  @Override
  public void followUp(EventColumn events, FollowUpNotes followUp) {
    Variable column = events.column;
    rules.addAll(
        List.of(
            new EventCoding(events),
            new MissingCodes(column, MissingCodes.Part.STATUS, events::isMeant)));
    rules.add(new DirtyLabels(column.name(), column.labels()));
    rules.addAll(List.of(new FewFollowed(followUp), new RareEvent(followUp)));
  }

  @Override
  public void chances(double[] ofBeingFollowed) {
    rules.add(new SeldomFollowed(ofBeingFollowed));
  }
}
