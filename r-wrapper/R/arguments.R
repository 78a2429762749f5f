# Reads the arguments that name columns, in the ways that R's users are used to giving them.

column_names <- c("data", "outcome", "treatment", "covariates")

# The `formals` and the dots of a function's `frame`, by name, with a formula turned into names.
read_arguments <- function(frame, formals, known) {
  dots <- as.list(eval(quote(substitute(list(...))), frame))[-1]
  check_dots(dots, known)
  typed <- lapply(stats::setNames(nm = formals), function(name) {
    eval(call("substitute", as.name(name)), frame)
  })
  typed <- c(Filter(function(code) !identical(deparse1(code), ""), typed), dots)
  value_of <- function(name) {
    code <- if (name %in% formals) as.name(name) else call("...elt", match(name, names(dots)))
    eval(code, frame)
  }
  if (!"data" %in% names(typed)) input_error("`data` is absent. Give a data frame.")
  columns <- columns_of(value_of("data"))
  given <- lapply(stats::setNames(nm = names(typed)), function(name) {
    refuse_bare_names(name, typed[[name]], columns, function() value_of(name))
  })
  # A formula comes first in most of R's models.
  if (inherits(given[["data"]], "formula")) {
    given[c("data", "outcome")] <- given[c("outcome", "data")]
  }
  read_formula(given)
}

columns_of <- function(data) {
  if (inherits(data, "mids")) {
    return(names(data$data))
  }
  if (is_survey(data)) {
    return(names(data$variables))
  }
  if (is_list_of_sets(data)) columns_of(data[[1]]) else names(data)
}

is_call_to <- function(code, functions) {
  is.call(code) && sub(".*::", "", deparse1(code[[1]])) %in% functions
}

is_bare_columns <- function(code, columns) {
  items <- if (is_call_to(code, "c")) as.list(code)[-1] else list(code)
  length(items) > 0 && all(vapply(items, is.name, NA)) && all(all.vars(code) %in% columns)
}

# The value of an argument, unless what was typed is columns without their quotes.
refuse_bare_names <- function(argument, code, columns, value) {
  if (!is_bare_columns(code, columns) || !argument %in% c(naming, "by")) {
    return(value())
  }
  found <- tryCatch(list(value()), error = function(error) NULL)
  labels <- argument == "by" && is.atomic(found[[1]])
  usable <- is.null(found[[1]]) || is.character(found[[1]]) || inherits(found[[1]], "formula")
  if (is.null(found) || !(usable || labels)) {
    input_error(
      "`", argument, "` is ", deparse1(code), ", but columns are named in quotes. Type ",
      argument, " = ", deparse1(all.vars(code)), "."
    )
  }
  found[[1]]
}

# The names that are added together in some code, or NULL if it is anything else.
added_names <- function(code) {
  if (is.name(code)) {
    return(as.character(code))
  }
  if (is_call_to(code, c("+", "("))) {
    each <- lapply(as.list(code)[-1], added_names)
    if (!any(vapply(each, is.null, NA))) unlist(each)
  }
}

# "." stands for every other column, and 1 for none. It is NULL for anything but columns.
plain_covariates <- function(code) {
  names <- if (identical(code, 1)) character() else added_names(code)
  if (identical(names, ".")) structure("all", everything = TRUE) else if (!"." %in% names) names
}

columns_in <- function(code, argument) {
  if (is.null(plain_covariates(code))) {
    input_error(
      "`", argument, "` is ~ ", deparse1(code), ", but must be columns joined by +. Add any other ",
      "term to `data` as a column."
    )
  }
  plain_covariates(code)
}

is_outcome <- function(code) {
  is.name(code) || is_call_to(code, "Surv")
}

# Whether it is outcome ~ dose | covariates, all of them plain columns.
is_dose_formula <- function(formula) {
  right <- formula[[length(formula)]]
  length(formula) == 3 && is_call_to(right, "|") && is_outcome(formula[[2]]) &&
    is.name(right[[2]]) && !is.null(plain_covariates(right[[3]]))
}

# As in outcome ~ dose | covariates | fixed effects.
has_two_bars <- function(formula) {
  length(formula) == 3 && is_call_to(formula[[3]], "|") && is_call_to(formula[[3]][[2]], "|")
}

read_formula <- function(given) {
  for (name in c("weights", "cluster", "covariates", "strata", "fixed_effects", "event")) {
    if (inherits(given[[name]], "formula")) {
      given[[name]] <- columns_in(given[[name]][[length(given[[name]])]], name)
    }
  }
  formula <- given[["outcome"]]
  if (!inherits(formula, "formula")) {
    return(given)
  }
  if (has_two_bars(formula)) {
    if (!is.null(given[["fixed_effects"]])) {
      input_error("The formula names the fixed effects. Leave out `fixed_effects`.")
    }
    given[["fixed_effects"]] <- columns_in(formula[[3]][[3]], "fixed_effects")
    formula[[3]] <- formula[[3]][[2]]
  }
  if (!is_dose_formula(formula)) {
    refuse_formula(formula, columns_of(given[["data"]]), given[["fixed_effects"]])
  }
  right <- formula[[3]]
  if (!is.null(given[["treatment"]]) || !is.null(given[["covariates"]])) {
    input_error("The formula names the dose and the covariates. Leave out their own arguments.")
  }
  given[c("outcome", "treatment")] <- list(outcome_in(formula), as.character(right[[2]]))
  given[["covariates"]] <- plain_covariates(right[[3]])
  given
}
