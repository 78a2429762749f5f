# Reads a Surv column of the survival package as the columns of the times and of the events. The
# engine reads a Surv() that is written in a formula.

# `chosen` has the columns in use, by their roles.
surv_variables <- function(times, chosen, censored) {
  type <- attr(times, "type")
  if (type %in% c("counting", "mcounting")) engine("refuse_delayed_entry")
  title <- paste0("Column '", chosen$outcome, "'")
  if (!type %in% c("right", "mright")) {
    input_error(title, " has ", type, " censoring, but dosetrim takes only right censoring.")
  }
  if ("event" %in% names(chosen)) input_error(title, " holds the events. Leave out `event`.")
  if (type == "right" && !is.null(censored)) {
    input_error(title, " is a Surv object, which has recoded its status. Leave out `censored`.")
  }
  status <- unclass(times)[, "status"]
  if (type == "mright") {
    first <- c(attr(times, "inputAttributes")$event$levels, "censored")[1]
    labels <- make.unique(c(first, attr(times, "states")))
    status <- factor(status, seq_along(labels) - 1, labels)
  }
  # Surv() keeps a time that SPSS marks as missing, and sets aside the marks.
  marks <- attr(times, "inputAttributes")$time
  time <- unclass(times)[, "time"]
  time <- structure(time, na_values = marks$na_values, na_range = marks$na_range)
  time <- without_user_missing(time)
  list(
    outcome = c(name = "time", as_variable(as.vector(time), "time")),
    event = c(name = "event", as_variable(status, "event"))
  )
}
