# Shows the formula that was most likely meant, and the columns to add so that it means the same.

as_factors <- c("factor", "as.factor", "ordered", "as.ordered", "as.character", "C", "strata")
as_curves <- c("*", ":", "log", "poly", "ns", "bs", "rcs", "pspline", "s", "te")

# The first term on the right is taken for the dose.
refuse_formula <- function(formula, columns, fixed_effects) {
  outcome <- if (length(formula) == 3) formula[[2]] else quote(outcome)
  if (is_call_to(outcome, "cbind")) input_error("The outcome must be one column, of each subject.")
  given <- terms_of(formula, columns)
  dose <- c(given, quote(dose))[[1]]
  is_curve <- is_call_to(dose, as_curves) && is.name(dose[[2]])
  # Each of these is a column, or else becomes one.
  made <- Filter(\(term) is_call_to(term, as_factors) && !is.name(term[[2]]), given[-1])
  parts <- c(outcome = outcome, dose = if (is_curve) dose[[2]] else dose, category = made)
  computed <- !vapply(parts, is_outcome, NA)
  named <- vapply(parts, deparse1, "", backtick = TRUE)
  named[computed] <- utils::tail(make.unique(c(columns, names(parts))), length(parts))[computed]
  plain <- lapply(setdiff(given, made), \(x) all.vars(if (is_call_to(x, as_factors)) x[[2]] else x))
  effects <- union(fixed_effects, effects_in(formula))
  covariates <- setdiff(unlist(plain), c(all.vars(parts$dose), effects))
  factors <- intersect(factors_in(formula[[length(formula)]]), covariates)
  steps <- c(
    sprintf("data$%s <- with(data, %s)", named, vapply(parts, deparse1, ""))[computed],
    sprintf("data$%1$s <- factor(data$%1$s)", as_code(factors))
  )
  right <- after_the_bar(c(as_code(covariates), named[-(1:2)]), as_code(effects))
  input_error(
    "The formula is ", deparse1(formula), ", but must have one column for the outcome, one for ",
    "the dose, and a bar before the covariates, which are columns joined by +. Type ",
    named[1], " ~ ", named[2], " | ", right, ".",
    if (length(steps) > 0) paste0(" First run: ", paste(steps, collapse = "; "), "."),
    if (is_call_to(dose, "log")) " For the log of the dose, set dose_scale = \"log\".",
    if (is_curve || !all(vapply(given[-1], \(x) is.name(x) || is_call_to(x, as_factors), NA))) {
      " The learners find curves and interactions themselves, so those terms become plain columns."
    }
  )
}

after_the_bar <- function(covariates, effects) {
  if (length(covariates) == 0) covariates <- if (length(effects) > 0) "1" else "covariates"
  sides <- Filter(length, list(covariates, effects))
  paste(vapply(sides, paste, "", collapse = " + "), collapse = " | ")
}

as_code <- function(names) {
  vapply(lapply(names, as.name), deparse1, "", backtick = TRUE)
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

# The columns that some code takes as categories, as does lme4's (1 | id).
factors_in <- function(code, nested = FALSE) {
  if (!is.call(code) || is_call_to(code, as_factors)) {
    return(if (is.call(code) && is.name(code[[2]])) all.vars(code[[2]]))
  }
  grouped <- is_call_to(code, "|") && nested
  c(if (grouped) all.vars(code[[3]]), unlist(lapply(as.list(code)[-1], factors_in, TRUE)))
}
