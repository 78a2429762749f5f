package org.dosetrim.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dosetrim.internal.crossfit.CrossFitPlan;
import org.dosetrim.internal.crossfit.Variable;
import org.dosetrim.internal.doses.DiscreteDoses;
import org.dosetrim.internal.text.Text;

/** Categories and levels that one fold's learners never see. */
@Code(name = "rare_categories", topic = "the inputs")
record RareCategories(CrossFitPlan plan) implements CheckRule {

  @Override
  public void check(Notices out) {
    List<String> categories = new ArrayList<>();
    for (Variable column : plan.frame.covariates()) {
      if (plan.panel.names().contains(column.name())
          || plan.panel.stuck.containsKey(column.name())) {
        continue;
      }
      IntStream.range(0, column.labels().size())
          .filter(code -> isRare(column, code))
          .mapToObj(column.labels()::get)
          .forEach(label -> categories.add(Text.fill("'%s' in '%s'", label, column.name())));
    }
    double[] all =
        plan.layout.space() instanceof DiscreteDoses ? plan.layout.grid().nodes() : new double[0];
    List<String> levels =
        Arrays.stream(all)
            .filter(level -> isRare(plan.frame.treatment(), level))
            .mapToObj(plan.layout::describe)
            .toList();
    out.noteIf(
        !levels.isEmpty(),
        levels.size() == 1
            ? "Level {levels} of {column:quoted} is so rare that the training rows of one fold lack it. Merge it with another."
            : "Levels {levels} of {column:quoted} are each so rare that the training rows of one fold lack them. Merge them with others.",
        levels,
        plan.layout.treatmentName());
    out.noteIf(
        !categories.isEmpty(),
        "These categories are so rare that the training rows of one fold lack them: {categories}. Consider merging them with others.",
        categories);
  }

  private boolean isRare(Variable column, double value) {
    return plan.draws.get(0).confines(row -> column.values()[row] == value);
  }
}
