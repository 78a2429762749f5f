# Shows the formula that was most likely meant.

# The first term on the right is taken for the dose.
refuse_formula <- function(formula, columns, fixed_effects) {
  outcome <- if (length(formula) == 3) formula[[2]] else quote(outcome)
  if (is_call_to(outcome, "cbind")) input_error("The outcome must be one column, of each subject.")
  given <- terms_of(formula, columns)
  plain <- function(term) if (is_term(term)) list(term) else lapply(all.vars(term), as.name)
  dose <- plain(c(given, quote(dose))[[1]])[[1]]
  effects <- union(fixed_effects, effects_in(formula))
  covariates <- Filter(
    function(term) !term_name(term) %in% c(all.vars(dose), effects),
    unique(unlist(lapply(given[-1], plain)))
  )
  grouping <- grouping_in(formula[[length(formula)]])
  covariates <- lapply(covariates, function(term) {
    if (deparse1(term) %in% grouping) call("factor", term) else term
  })
  input_error(
    "The formula is ", deparse1(formula), ", but must have the outcome, the dose, and a bar ",
    "before the covariates, which are columns joined by +. Type ", as_code(list(outcome)), " ~ ",
    as_code(list(dose)), " | ", after_the_bar(covariates, lapply(effects, as.name)), ".",
    if (!all(vapply(given, is_term, NA))) {
      " The learners find curves and interactions themselves, so those terms become plain columns."
    }
  )
}

after_the_bar <- function(covariates, effects) {
  if (length(covariates) == 0) covariates <- list(if (length(effects) > 0) 1 else quote(covariates))
  paste(vapply(Filter(length, list(covariates, effects)), as_code, ""), collapse = " | ")
}

as_code <- function(terms) {
  paste(vapply(terms, deparse1, "", backtick = TRUE), collapse = " + ")
}

# The terms on the right, with "." written out and those after a minus removed.
terms_of <- function(formula, columns) {
  added <- stats::formula(eval(do.call(substitute, list(formula, list(`|` = quote(`+`))))))
  frame <- list2DF(sapply(union(columns, all.vars(formula[[2]])), \(name) 0, simplify = FALSE))
  terms <- tryCatch(stats::terms(added, data = frame, keep.order = TRUE), error = function(error) {
    input_error("The formula is ", deparse1(formula), ", but must be like y ~ dose | x1 + x2.")
  })
  offsets <- as.list(attr(terms, "variables"))[attr(terms, "offset") + 1]
  c(lapply(attr(terms, "term.labels"), str2lang), offsets)
}

# The fixed effects of fixest's y ~ a + x | id.
effects_in <- function(formula) {
  right <- formula[[length(formula)]]
  if (is_call_to(right, "|") && is_call_to(right[[2]], "+")) all.vars(right[[3]])
}

# The columns that lme4's (1 | id) takes as categories.
grouping_in <- function(code, nested = FALSE) {
  if (is.call(code)) {
    grouped <- is_call_to(code, "|") && nested
    c(if (grouped) all.vars(code[[3]]), unlist(lapply(as.list(code)[-1], grouping_in, TRUE)))
  }
}
