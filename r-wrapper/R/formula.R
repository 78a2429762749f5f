# Turns formulas into the names of columns. A term such as log(wage) is kept in `model`, to become a
# column of each data set.

as_factors <- c("factor", "as.factor", "ordered", "as.ordered", "as.character", "C", "strata")
as_curves <- c("*", ":", "poly", "ns", "bs", "rcs", "pspline", "s", "te")
# These stand for several columns, or mean something else in a formula than in R.
not_terms <- c(as_curves, "+", "-", "^", "/", "%in%", "|", "(", "offset", "cluster", "cbind")

one_sided <- function(code, home) {
  structure(call("~", code), class = "formula", .Environment = home)
}

is_term <- function(code) {
  is.name(code) || (is.call(code) && !is_call_to(code, not_terms))
}

# A factor of a column keeps the column's name, so that `by` and `labels` find it.
term_name <- function(code) {
  if (is_call_to(code, as_factors) && is.name(code[[2]])) code <- code[[2]]
  if (is.name(code)) as.character(code) else deparse1(code)
}

# The terms that some code adds, or with `added = FALSE` those that it takes away.
signed_terms <- function(code, added = TRUE) {
  if (!is_call_to(code, c("+", "-", "("))) {
    return(if (added && !is.numeric(code)) list(code))
  }
  sides <- as.list(code)[-1]
  negated <- is_call_to(code, "-") & seq_along(sides) == length(sides)
  unlist(Map(signed_terms, sides, xor(added, negated)))
}

is_sum_of_terms <- function(code) {
  all(vapply(c(signed_terms(code), signed_terms(code, added = FALSE)), is_term, NA))
}

# Whether it is outcome ~ dose | covariates.
is_dose_formula <- function(formula) {
  right <- formula[[length(formula)]]
  length(formula) == 3 && is_call_to(right, "|") && !is_call_to(formula[[2]], "cbind") &&
    is_term(right[[2]]) && is_sum_of_terms(right[[3]])
}

# As in outcome ~ dose | covariates | fixed effects.
has_two_bars <- function(formula) {
  length(formula) == 3 && is_call_to(formula[[3]], "|") && is_call_to(formula[[3]][[2]], "|")
}

read_formula <- function(given) {
  formula <- given[["outcome"]]
  if (inherits(formula, "formula")) given <- split_formula(given, formula)
  for (name in c("weights", "cluster", "covariates", "strata", "fixed_effects", "event")) {
    if (inherits(given[[name]], "formula")) given <- read_terms(given, name)
  }
  given
}

# The same arguments, with each part of the formula under its own.
split_formula <- function(given, formula) {
  home <- environment(formula)
  if (has_two_bars(formula)) {
    if (!is.null(given[["fixed_effects"]])) {
      input_error("The formula names the fixed effects. Leave out `fixed_effects`.")
    }
    given[["fixed_effects"]] <- one_sided(formula[[3]][[3]], home)
    formula[[3]] <- formula[[3]][[2]]
  }
  if (!is_dose_formula(formula)) {
    effects <- given[["fixed_effects"]]
    effects <- if (inherits(effects, "formula")) all.vars(effects) else effects
    refuse_formula(formula, columns_of(given[["data"]]), effects)
  }
  if (!is.null(given[["treatment"]]) || !is.null(given[["covariates"]])) {
    input_error("The formula names the dose and the covariates. Leave out their own arguments.")
  }
  given[["outcome"]] <- outcome_in(formula)
  given[["treatment"]] <- term_name(formula[[3]][[2]])
  given[["covariates"]] <- one_sided(formula[[3]][[3]], home)
  own <- c(formula[[2]], formula[[3]][[2]])
  given <- with_computed(given, Filter(function(code) !is_call_to(code, "Surv"), own), home)
  omitting(given, own)
}

# With the names of the columns that one argument's formula adds up.
read_terms <- function(given, argument) {
  formula <- given[[argument]]
  code <- formula[[length(formula)]]
  if (!is_sum_of_terms(code)) {
    input_error(
      "`", argument, "` is ~ ", deparse1(code), ", but must be columns joined by +. Put any ",
      "arithmetic inside I(), or add it to `data` as a column."
    )
  }
  taken <- signed_terms(code, added = FALSE)
  for (idle in setdiff(Filter(is.call, taken), signed_terms(code))) {
    input_error(
      "The formula takes away ", deparse1(idle), ", which it never added. To leave a column out ",
      "of the dot, take away its plain name."
    )
  }
  removed <- vapply(Filter(is.name, taken), term_name, "")
  added <- setdiff(signed_terms(code), taken)
  names <- vapply(added, term_name, "")
  given <- with_computed(given, added, environment(formula))
  given[["model"]]$omitted <- c(given[["model"]]$omitted, removed)
  if (argument == "covariates" && "." %in% names) {
    given[["model"]]$also <- setdiff(names, ".")
    names <- structure("all", everything = TRUE)
  }
  given[[argument]] <- names
  if (argument == "covariates") given else omitting(given, added)
}

with_computed <- function(given, terms, home) {
  for (code in Filter(is.call, terms)) {
    given[["model"]]$terms[[term_name(code)]] <- one_sided(code, home)
  }
  given
}

# The columns that these terms read play a part, and so are not among "every other column".
omitting <- function(given, terms) {
  read <- intersect(unlist(lapply(terms, all.vars)), columns_of(given[["data"]]))
  given[["model"]]$omitted <- c(given[["model"]]$omitted, read)
  given
}
