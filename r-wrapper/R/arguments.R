# Reads the arguments that name columns, in the ways that R's users are used to giving them.

column_names <- c("data", "outcome", "treatment", "covariates")

# The `formals` and the dots of a function's `frame`, by name, with a formula turned into names.
read_arguments <- function(frame, formals, known, caller) {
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
  first <- value_of("data")
  columns <- columns_of(if (inherits(first, "formula")) try_to(value_of("outcome")) else first)
  given <- lapply(stats::setNames(nm = setdiff(names(typed), "subset")), function(name) {
    refuse_bare_names(name, typed[[name]], columns, function() value_of(name))
  })
  # A formula comes first in most of R's models.
  if (inherits(given[["data"]], "formula")) {
    given[c("data", "outcome")] <- given[c("outcome", "data")]
  }
  if ("subset" %in% names(typed)) {
    home <- if (inherits(given[["outcome"]], "formula")) environment(given[["outcome"]]) else caller
    value <- function() value_of("subset")
    given[["subset"]] <- read_subset(typed[["subset"]], columns, value, home)
  }
  named_learners <- Filter(is.name, typed[intersect(names(typed), learner_names())])
  if (length(named_learners) > 0) given[["model"]]$typed <- lapply(named_learners, as.character)
  read_formula(given)
}

try_to <- function(code) {
  tryCatch(code, error = function(error) NULL)
}

# The data frame whose columns stand for those of any kind of `data`.
first_frame <- function(data) {
  if (inherits(data, "mids")) {
    return(data$data)
  }
  if (inherits(data, "svyimputationList")) data <- data$designs
  if (is_list_of_sets(data)) data <- data[[1]]
  if (is_survey(data)) data$variables else data
}

columns_of <- function(data) {
  names(first_frame(data))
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
  found <- try_to(list(value()))
  labels <- argument == "by" && is.atomic(found[[1]])
  usable <- is.null(found[[1]]) || is.character(found[[1]]) || inherits(found[[1]], "formula")
  if (is.null(found) || !(usable || labels)) {
    input_error(
      "`", argument, "` is ", deparse1(code), ", but columns are named in quotes. ",
      quoting_advice(argument, all.vars(code))
    )
  }
  found[[1]]
}

# What to type, only where that is sure to run.
quoting_advice <- function(argument, names) {
  if (argument == "by") {
    return("It takes one of the covariates.")
  }
  if (length(names) > 1 && !argument %in% c("covariates", "fixed_effects")) {
    return("It takes only one.")
  }
  paste0("Type ", argument, " = ", deparse1(names), ".")
}

# A rule that names columns is kept as a formula, to be run in each data set. As in lm(), its other
# names are looked for where the model's formula was written.
read_subset <- function(code, columns, value, home) {
  if (is_call_to(code, "~") || !any(all.vars(code) %in% columns)) {
    found <- tryCatch(value(), error = function(error) {
      input_error("`subset` could not be read: ", conditionMessage(error))
    })
    is_name <- is.character(found) && length(found) == 1
    return(if (is_name) one_sided(as.name(found), emptyenv()) else found)
  }
  one_sided(code, home)
}
