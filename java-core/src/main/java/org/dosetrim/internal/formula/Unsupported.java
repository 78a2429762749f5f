package org.dosetrim.internal.formula;

import java.util.List;
import org.dosetrim.internal.text.Text;

/** The terms that other packages give a meaning which dosetrim cannot. Each is refused by name. */
enum Unsupported {
  OFFSET(
      "offset",
      "dosetrim has no offsets. For events over unequal follow-up, write the outcome as Surv(time, event) and give a `horizon`. Do not adjust for the length of follow-up, which the dose may change."),
  OF_OTHER_ROWS(
      "lag lead diff shift Lag flag fdiff l f d L F D Within Between Sum",
      "dosetrim does not know which row comes before which. Compute it within each unit, in order of time, and add it to `data` as a column."),
  OF_TIME(
      "tt", "dosetrim takes only covariates and doses that are fixed at the start of follow-up."),
  RANDOM_EFFECT(
      "frailty frailty.gamma frailty.gaussian frailty.t Error",
      "dosetrim has no random effects. Give the units as `cluster` for the standard errors, or as `fixed_effects` to compare doses within them."),
  CURVE(
      "poly ns bs cr cc rcs lsp pol nsk pspline ridge s te ti t2 i",
      "The learners find curves and interactions themselves. Name each plain column once, with factor() around any that holds categories."),
  SEVERAL_MODELS(
      "sw sw0 csw csw0 mvsw sunab cbind",
      "dosetrim fits one model, of one outcome and one dose for each row.");

  private final String functions;
  private final String reason;

  Unsupported(String functions, String reason) {
    this.functions = functions;
    this.reason = reason;
  }

  /** The user's own functions mean what the user wrote, whatever their names. */
  static void refuseFunctions(Expression term, List<String> own) {
    for (Unsupported kind : values()) {
      if (term.functions().stream()
          .anyMatch(name -> Text.names(kind.functions).contains(name) && !own.contains(name))) {
        throw refusal(term, kind.reason);
      }
    }
  }

  /** These mean one thing in a formula and another in arithmetic. */
  static void refuseOperators(Expression term) {
    if (term.has("|")) {
      throw refusal(term, RANDOM_EFFECT.reason);
    }
    if (term.has("*:^/%")) {
      throw refusal(
          term,
          CURVE.reason
              + " Put arithmetic inside I(). Among the fixed effects, a^b has a level for each pair.");
    }
    if (term.text().matches("(?s)[^\\[($]*\\[+\\s*[\\p{L}`].*") && !term.isName()) {
      throw refusal(
          term,
          "dosetrim has no slope for each unit, and fixed effects alone do not adjust for one. For R's own indexing, put it inside I().");
    }
    if (!term.isName() && term.text().matches("[\\p{L}\\p{N}_.\\s]+")) {
      throw refusal(term, "Join terms with +, and put a name with spaces inside backticks.");
    }
  }

  /** The words of linearmodels for its fixed effects. */
  static void refuseEffects(Expression term, List<String> columns) {
    if (term.text().matches("(Entity|Time|Fixed)Effects") && !columns.contains(term.text())) {
      throw refusal(
          term,
          "Name the units and the periods after a second bar. The named levels of a pandas index serve as columns.");
    }
  }

  static RuntimeException refusal(Expression term, String reason) {
    return Text.error("The term %s cannot be used. %s", term.text(), reason);
  }
}
