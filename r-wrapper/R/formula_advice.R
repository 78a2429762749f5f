# Shows the formula that was most likely meant, and the columns to add so that it means the same.

# The first term on the right is taken for the dose.
refuse_formula <- function(formula, columns) {
  outcome <- if (length(formula) == 3) formula[[2]] else quote(outcome)
  refuse_survival(outcome, "The outcome")
  terms <- terms_of(formula, columns)
  dose <- c(terms, quote(dose))[[1]]
  logged <- is_call_to(dose, "log") && is.name(dose[[2]])
  roles <- list(outcome = outcome, dose = if (logged) dose[[2]] else dose)
  if (is_call_to(dose, c("*", ":"))) roles$dose <- as.name(all.vars(dose)[1])
  computed <- !vapply(roles, is.name, NA)
  named <- vapply(roles, deparse1, "", backtick = TRUE)
  named[computed] <- utils::tail(make.unique(c(columns, names(roles))), 2)[computed]
  covariates <- setdiff(unlist(lapply(terms, all.vars)), all.vars(roles$dose))
  factors <- intersect(factors_in(formula[[length(formula)]]), covariates)
  steps <- c(
    sprintf("data$%s <- with(data, %s)", named, vapply(roles, deparse1, ""))[computed],
    sprintf("data$%1$s <- factor(data$%1$s)", as_code(factors))
  )
  input_error(
    "The formula is ", deparse1(formula), ", but must have one column for the outcome, one for ",
    "the dose, and a bar before the covariates, which are columns joined by +. Type ",
    named[1], " ~ ", named[2], " | ",
    if (length(covariates) > 0) paste(as_code(covariates), collapse = " + ") else "covariates", ".",
    if (length(steps) > 0) paste0(" First run: ", paste(steps, collapse = "; "), "."),
    if (logged) " For the log of the dose, set dose_scale = \"log\".",
    if (!all(vapply(terms[-1], \(term) is.name(term) || is_call_to(term, as_factors), NA))) {
      " The learners find curves and interactions themselves, so those terms become plain columns."
    }
  )
}

as_factors <- c("factor", "as.factor", "ordered", "as.ordered", "as.character", "C")

as_code <- function(names) {
  vapply(lapply(names, as.name), deparse1, "", backtick = TRUE)
}

# The terms on the right, with "." written out and those after a minus removed.
terms_of <- function(formula, columns) {
  added <- eval(do.call(substitute, list(formula, list(`|` = quote(`+`)))))
  frame <- list2DF(sapply(c(columns, all.vars(formula[[2]])), \(name) 0, simplify = FALSE))
  terms <- stats::terms(stats::formula(added), data = frame[unique(names(frame))], keep.order = TRUE)
  offsets <- as.list(attr(terms, "variables"))[attr(terms, "offset") + 1]
  c(lapply(attr(terms, "term.labels"), str2lang), offsets)
}

# The columns that some code takes as categories. So does fixest, after y ~ dose + x |.
factors_in <- function(code) {
  if (is_call_to(code, as_factors)) {
    return(all.vars(code[[2]]))
  }
  fixed <- is_call_to(code, "|") && is_call_to(code[[2]], "+")
  c(if (fixed) all.vars(code[[3]]), if (is.call(code)) unlist(lapply(as.list(code)[-1], factors_in)))
}
