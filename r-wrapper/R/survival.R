# Reads a Surv object of the survival package as the columns of the times and of the events.

# The outcome of a formula, as the name of a column. Surv() is run later, in each data set.
outcome_in <- function(formula) {
  if (!is_call_to(formula[[2]], "Surv")) {
    return(term_name(formula[[2]]))
  }
  structure(deparse1(formula[[2]]), surv = formula)
}

# The data, with a column for any Surv() in the formula.
with_surv <- function(data, outcome) {
  formula <- attr(outcome, "surv")
  if (is.null(formula)) {
    return(data)
  }
  if (!requireNamespace("survival", quietly = TRUE)) {
    input_error("Surv() needs the package survival. Install it, or give `outcome` and `event`.")
  }
  refuse <- function(condition) {
    input_error(
      outcome, " could not be read: ", conditionMessage(condition),
      if (grepl("status", conditionMessage(condition))) {
        ". For several kinds of event, make the status a factor whose first level means censored."
      }
    )
  }
  home <- list2env(list(Surv = survival::Surv), parent = environment(formula))
  # Surv() only warns of a status that it cannot read, and makes those rows missing.
  times <- tryCatch(eval(formula[[2]], data, home), error = identity, warning = identity)
  if (inherits(times, "condition")) refuse(times)
  if (nrow(times) != nrow(data)) {
    input_error(outcome, " has ", nrow(times), " rows, but `data` has ", nrow(data), ".")
  }
  data <- list2DF(as.list(data), nrow(data))
  data[[outcome]] <- times
  data
}

# The variables of the outcome and the event. `outcome` is the argument, and `chosen` the columns in
# use, by their roles.
surv_variables <- function(times, outcome, chosen) {
  type <- attr(times, "type")
  if (type %in% c("counting", "mcounting")) engine("refuse_delayed_entry")
  if (!type %in% c("right", "mright")) {
    input_error(outcome, " has ", type, " censoring, but dosetrim takes only right censoring.")
  }
  if ("event" %in% names(chosen)) input_error(outcome, " holds the events. Leave out `event`.")
  names <- surv_names(attr(outcome, "surv")[[2]])
  twice <- if (!is.null(attr(outcome, "surv"))) intersect(names, unlist(chosen))
  if (length(twice) > 0) {
    input_error("Column '", twice[1], "' is in ", outcome, ", so it can play no other part.")
  }
  status <- unclass(times)[, "status"]
  if (type == "mright") {
    first <- c(attr(times, "inputAttributes")$event$levels, "censored")[1]
    labels <- make.unique(c(first, attr(times, "states")))
    status <- factor(status, seq_along(labels) - 1, labels)
  }
  list(
    outcome = c(name = names[1], as_variable(unclass(times)[, "time"], names[1])),
    event = c(name = names[2], as_variable(status, names[2]))
  )
}

# What the time and the event are called in a call to Surv(), or in a column of them for NULL.
surv_names <- function(code) {
  given <- if (!is.null(code)) as.list(match.call(survival::Surv, code))
  event <- c(given[["event"]], given[["time2"]], quote(event))[[1]]
  if (is_call_to(event, as_factors)) event <- event[[2]]
  c(deparse1(c(given[["time"]], quote(time))[[1]]), deparse1(event))
}
