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
  names(if (is.list(data) && !is.data.frame(data) && length(data) > 0) data[[1]] else data)
}

is_bare_columns <- function(code, columns) {
  items <- if (is.call(code) && identical(code[[1]], quote(c))) as.list(code)[-1] else list(code)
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
  if (is.call(code) && as.character(code[[1]])[1] %in% c("+", "(")) {
    each <- lapply(as.list(code)[-1], added_names)
    if (!any(vapply(each, is.null, NA))) unlist(each)
  }
}

# "." stands for every other column, and 1 for none.
covariates_in <- function(code) {
  names <- if (identical(code, 1)) character() else added_names(code)
  if (is.null(names) || ("." %in% names && length(names) > 1)) {
    input_error(
      "The covariates are ", deparse1(code), ", but must be columns joined by +. The learners ",
      "find curves and interactions themselves. Add any other term to `data` as a column."
    )
  }
  if (identical(names, ".")) structure("all", everything = TRUE) else names
}

# Whether it is outcome ~ dose | covariates.
is_dose_formula <- function(formula) {
  right <- formula[[length(formula)]]
  divided <- is.call(right) && identical(right[[1]], quote(`|`))
  length(formula) == 3 && divided && is.name(formula[[2]]) && is.name(right[[2]])
}

read_formula <- function(given) {
  if (inherits(given[["covariates"]], "formula")) {
    given[["covariates"]] <- covariates_in(given[["covariates"]][[length(given[["covariates"]])]])
  }
  formula <- given[["outcome"]]
  if (!inherits(formula, "formula")) {
    return(given)
  }
  if (!is_dose_formula(formula)) refuse_formula(formula)
  right <- formula[[3]]
  if (!is.null(given[["treatment"]]) || !is.null(given[["covariates"]])) {
    input_error("The formula names the dose and the covariates. Leave out their own arguments.")
  }
  given[c("outcome", "treatment")] <- list(as.character(formula[[2]]), as.character(right[[2]]))
  given[["covariates"]] <- covariates_in(right[[3]])
  given
}

# Shows the formula that was most likely meant: the first name on the right is the dose.
refuse_formula <- function(formula) {
  quoted <- function(code) vapply(all.vars(code), \(v) deparse1(as.name(v), backtick = TRUE), "")
  computed <- length(formula) == 3 && !is.name(formula[[2]])
  left <- if (length(formula) == 3 && !computed) quoted(formula[[2]]) else "outcome"
  right <- c(quoted(formula[[length(formula)]]), "dose")
  covariates <- if (length(right) > 2) right[-c(1, length(right))] else "covariates"
  input_error(
    "The formula is ", deparse1(formula), ", but must have one column for the outcome, one for ",
    "the dose, and a bar before the covariates. Type ", left, " ~ ", right[1], " | ",
    paste(covariates, collapse = " + "), ".",
    if (computed) {
      paste0(" First add the column: data$outcome <- with(data, ", deparse1(formula[[2]]), ").")
    },
    if ("log" %in% all.names(formula[[length(formula)]])) {
      " For the log of the dose, set dose_scale = \"log\"."
    }
  )
}
