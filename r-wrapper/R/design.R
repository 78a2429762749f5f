naming <- c(
  "outcome", "treatment", "covariates", "weights", "cluster", "strata", "fixed_effects", "event"
)

# The parts that several columns play. The dose and the outcome are computed from the "sources".
several_roles <- c("covariates", "fixed_effects", "sources")

# Has the engine check a data frame and run its cross-fit, and gives the header of the nuisances
# that it wrote to `target`. `notices()` gives the warnings so far.
fit_into <- function(target, arguments, caller, notices, ...) {
  variables <- collect_variables(arguments)
  fields <- paste0("c", seq_along(variables))
  described <- Map(
    function(variable, field) c(variable[names(variable) != "values"], field = field),
    variables, fields
  )
  several <- stats::setNames(nm = several_roles)
  lists <- lapply(several, function(role) unname(described[names(described) == role]))
  lists$crossed <- attr(variables, "crossed")
  not_options <- c(naming, learner_names(), "data", "progress", "subset", "model")
  if ("fold" %in% names(variables)) not_options <- c(not_options, "folds")
  options <- arguments[setdiff(names(arguments), not_options)]
  options$columns <- as_utf8(paste(columns_of(arguments[["data"]])))
  own <- Filter(Negate(is.null), arguments[intersect(learner_names(), names(arguments))])
  options$grouped_by <- setdiff(names(attr(first_frame(arguments[["data"]]), "groups")), ".rows")
  options$surv <- arguments[["model"]]$surv
  weighted <- !is.null(variables[["weights"]])
  learners <- Map(function(each, name) as_learner(each, name, weighted, caller), own, names(own))
  options$own_learners <- lapply(stats::setNames(nm = names(own)), function(name) {
    learner_in_words(own[[name]], name, arguments[["model"]]$typed[[name]], caller)
  })
  frame <- environment()
  path <- local_scratch()
  exchange <- local_scratch()
  write_table(path, stats::setNames(lapply(variables, `[[`, "values"), fields))
  on_step <- function(step, report) {
    rows <- read_table(exchange, step$table)
    predictions <- across_folds(step, rows, learners[[step$argument]], report)
    answer <- local_scratch(frame)
    write_table(answer, predictions)
    list(path = file_uri(answer), width = ncol(predictions$mean), notices = notices())
  }
  engine(
    "cross_fit", ...,
    path = file_uri(path), exchange = file_uri(exchange), target = file_uri(target),
    variables = c(described[!names(described) %in% several], lists),
    options = options, learners = names(own),
    notices = notices(), progress = arguments[["progress"]], on_step = on_step
  )
}

# The columns in use, named by their role.
collect_variables <- function(arguments) {
  data <- rows_of(arguments[["data"]])
  subset <- if (!is.null(arguments[["subset"]])) subset_column(arguments[["subset"]], data)
  data <- with_terms(data, arguments[["model"]]$terms, subset)
  columns <- as_utf8(paste(names(data)))
  roles <- find_roles(arguments, columns, names(subset))
  roles$sources <- as_utf8(as.character(arguments[["model"]]$sources))
  in_role <- function(role) stats::setNames(roles[[role]], rep(role, length(roles[[role]])))
  chosen <- c(roles$named, as.list(unlist(lapply(several_roles, in_role))))
  times <- .subset2(data, match(chosen$outcome, columns))
  of_surv <- if (inherits(times, "Surv")) surv_variables(times, chosen, arguments[["censored"]])
  chosen <- chosen[!names(chosen) %in% names(of_surv)]
  variables <- Map(function(name, role) {
    c(name = name, in_part(.subset2(data, match(name, columns)), name, role, arguments))
  }, chosen, names(chosen))
  variables <- c(of_surv, variables, design_variables(arguments[["data"]], names(variables)))
  folds <- arguments[["folds"]]
  if (!is.null(folds) && length(folds) != 1) {
    if (length(folds) != nrow(data)) {
      input_error(
        "`folds` has ", length(folds), " values, but must be a count or one for each of the ",
        nrow(data), " rows."
      )
    }
    variables$fold <- c(name = "folds", as_groups(folds, "folds"))
  }
  structure(variables, crossed = roles$crossed)
}

# A column as its role needs it.
in_part <- function(values, name, role, arguments) {
  if (role == "covariates" && !identical(arguments[["missing"]], "drop")) {
    values <- name_missing_level(values)
  }
  # Surv() takes a duration in the unit that it has.
  if (role == "outcome" && inherits(values, "difftime") && isTRUE(arguments[["model"]]$surv)) {
    values <- as.numeric(values)
  }
  switch(role,
    cluster = ,
    strata = as_groups(values, role),
    fixed_effects = as_units(values, name),
    as_variable(values, name)
  )
}

find_roles <- function(arguments, columns, subset) {
  named <- arguments[intersect(naming, names(arguments))]
  model <- arguments[["model"]]
  # Only the dot needs a design's columns, and finding them reads all the others.
  dot <- isTRUE(model$dot) || is.null(named[["covariates"]])
  omitted <- c(model$omitted, if (dot) design_columns(arguments[["data"]]))
  facts <- list(columns = columns, omitted = omitted, dot = model$dot, subset = subset)
  do.call(engine, c("roles", facts, named))
}
