naming <- c("outcome", "treatment", "covariates", "weights", "cluster")

# Asks the engine to check a data frame and lay out its cross-fit. The result holds the rows that
# are used, as numbers, and the `plan`: the nuisances' header and the steps.
lay_out <- function(arguments, settings, question) {
  folds <- arguments[["folds"]]
  variables <- collect_variables(arguments)
  fields <- paste0("c", seq_along(variables))
  described <- Map(
    function(variable, field) c(variable[names(variable) != "values"], field = field),
    variables, fields
  )
  is_covariate <- names(variables) == "covariates"
  options <- setdiff(names(arguments), c(naming, learner_names(), "data", "folds", "progress"))
  path <- local_scratch()
  target <- local_scratch()
  write_table(path, stats::setNames(lapply(variables, `[[`, "values"), fields))
  plan <- engine(
    "plan",
    path = file_uri(path), target = file_uri(target), settings = plain_settings(settings),
    question = question,
    variables = c(described[!is_covariate], list(covariates = unname(described[is_covariate]))),
    options = c(arguments[options], list(folds = if (length(folds) == 1) folds))
  )
  c(read_table(target, plan$design), list(plan = plan))
}

require_data_frame <- function(data) {
  if (inherits(data, "survey.design")) {
    input_error(
      "`data` is a survey design, but must be a data frame. Type data <- cbind(design$variables, ",
      ".weight = weights(design), .psu = paste(design$strata[[1]], design$cluster[[1]])), and ",
      "give weights = ~.weight, cluster = ~.psu. Strata are ignored, which tends to widen the ",
      "intervals."
    )
  }
  if (!is.data.frame(data)) {
    input_error("`data` is a ", class(data)[1], ", but must be a data frame.")
  }
}

# The columns in use, named by their role.
collect_variables <- function(arguments) {
  data <- arguments[["data"]]
  require_data_frame(data)
  columns <- as_utf8(paste(names(data)))
  named <- arguments[intersect(naming, names(arguments))]
  if (isTRUE(attr(named[["covariates"]], "everything"))) named[["covariates"]] <- NULL
  roles <- do.call(engine, c("roles", list(columns = columns), named))
  chosen <- c(roles$named, as.list(roles$covariates))
  names(chosen)[-seq_along(roles$named)] <- "covariates"
  variables <- Map(function(name, role) {
    values <- .subset2(data, match(name, columns))
    if (role == "covariates" && !identical(arguments[["missing"]], "drop")) {
      values <- name_missing_level(values)
    }
    c(name = name, if (role == "cluster") as_groups(values, role) else as_variable(values, name))
  }, chosen, names(chosen))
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
  variables
}
