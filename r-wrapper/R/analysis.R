of_effects <- c("reference", "contrast")
chosen_facts <- c("treatment_type", "dose_scale", "density_shape")

#' How an outcome responds to a dose
#'
#' A whole analysis, with the defaults that we recommend. It chooses the kind of dose, its scale and
#' the shape of its density, fits the learners, and estimates effects, the curve, the slope and
#' the trend. It raises at most one warning, which points to its `checks`.
#'
#' These defaults differ from those of the steps: `treatment_type`, `dose_scale` and `density_shape`
#' are `"auto"`, `smoother` is `"spline"`, `interval` is `"t"`, `softness` is 0.5, and `repeats` is
#' 3 up to 5,000 rows. `at` and `reference` are round doses, or ones that occur. Where the first of
#' several levels is rare, the best informed is the `reference`. Giving `bandwidth`, `debias`,
#' `kernel` or `quadrature` selects the kernel, with `debias` on and the steps' doses.
#'
#' `set.seed()` has no effect here. The same data give the same answer until you change `seed`.
#'
#' @inheritParams cross_fit
#' @param data A data frame, tibble, data.table or survey design. A list of them, or mice's `mids`
#'   or long form, is taken as imputed data sets, and their results are pooled.
#' @param covariates The columns that affect both the dose and the outcome, and were settled before
#'   the dose. `"all"` means every other column, and `character()` suits a randomised dose. In a
#'   formula those are `y ~ dose | .` and `y ~ dose | 1`.
#' @param ... Any arguments of [cross_fit()] and [estimate_effect()], such as `weights`, `cluster`,
#'   `strata`, `fixed_effects`, `horizon`, `by`, `contrast`, `at`, `reference`, `missing`,
#'   `subset` and `seed`.
#' @param labels The text to show for some columns, such as `c(bmi = "BMI (kg/m2)")`. It adds to
#'   the columns' own `label` attributes. The label of a time of follow-up can give its unit, as
#'   `"days"` does.
#' @return A [dosetrim_analysis], for printing and for [write_report()].
#' @examples
#' data <- transform(simulate_data(500), y = y + a)
#' analysis <- dose_analysis(data, y ~ a | x, repeats = 1)
#' analysis
#' analysis$checks
#' @export
dose_analysis <- function(data, outcome, treatment, covariates = NULL, ..., labels = NULL) {
  of_estimates <- c(setting_names(), of_effects)
  known <- c(fitting_names(), of_estimates, "labels")
  given <- read_arguments(environment(), column_names, known, parent.frame())
  given <- Filter(Negate(is.null), given)
  sets <- data_sets(given[["data"]])
  columns <- union(columns_of(given[["data"]]), names(given[["model"]]$terms))
  fitting <- engine(
    "analysis_defaults",
    rows = count_chosen(given[["subset"]], rows_of(sets[[1]])), data_sets = length(sets),
    folds_given = length(given[["folds"]]) > 1, covariates = given[["covariates"]],
    labels = as_labels(labels), columns = columns
  )$arguments
  own <- setdiff(intersect(names(given), c(fitting_names(), "model")), "data")
  fitting[own] <- given[own]
  if (identical(fitting[["covariates"]], "all") && is.null(given[["model"]]$dot)) {
    fitting[["covariates"]] <- NULL
  }
  settings <- given[intersect(names(given), of_estimates)]
  caller <- parent.frame()
  fitted <- list()
  for (set in sets) {
    arguments <- c(list(data = set, imputed = length(sets) > 1), fitting)
    fit <- withCallingHandlers(
      without_warnings(fit_nuisances(arguments, settings, caller, "effect")),
      dosetrim_input_error = function(error) {
        place <- paste("In data set", length(fitted) + 1, "of", length(sets))
        if (length(sets) > 1) input_error(place, ": ", conditionMessage(error))
      }
    )
    fitted <- c(fitted, list(fit))
    # Results can be pooled only if every data set has the first one's kind of dose.
    fitting[chosen_facts] <- unclass(fitted[[1]])[chosen_facts]
  }
  reply <- engine(
    "analyse",
    nuisances = lapply(fitted, nuisance_source), settings = plain_settings(settings),
    labels = utils::modifyList(own_labels(given, fitted[[1]]), as.list(labels)),
    progress = given[["progress"]]
  )
  source <- dose_recipe(given[["model"]]$terms[[given[["treatment"]]]], rows_of(sets[[1]]))
  new_analysis(reply, fitted, provenance(fitting, fitted[[1]]), c(list(columns = columns), source))
}

# A named vector would lose its names on the way.
as_labels <- function(labels) {
  if (is.null(names(labels))) labels else as.list(labels)
}

# The `label` attributes of the columns in use, as haven and Hmisc leave them.
own_labels <- function(given, fitted) {
  read <- unlist(lapply(given[["model"]]$terms, all.vars))
  used <- c(unlist(given[naming]), fitted$adjusted_for, read)
  columns <- as.list(first_frame(given[["data"]]))
  found <- lapply(columns[names(columns) %in% used], attr, "label", exact = TRUE)
  is_text <- function(x) is.character(x) && length(x) == 1 && grepl("[^[:space:]]", x)
  Filter(is_text, found)
}

data_sets <- function(data) {
  if (inherits(data, "mids")) {
    if (!requireNamespace("mice", quietly = TRUE)) input_error("`data` needs the package mice.")
    data <- mice::complete(data, "all")
  }
  if (is.data.frame(data) && all(c(".imp", ".id") %in% names(data))) {
    # This is mice's long form, in which imputation 0 is the data as they were.
    data <- as.data.frame(data)[data$.imp != 0, ]
    data <- split(data[setdiff(names(data), c(".imp", ".id"))], data$.imp, drop = TRUE)
  }
  if (inherits(data, "svyimputationList")) data <- data$designs
  sets <- if (is_list_of_sets(data)) unname(unclass(data)) else list(data)
  lapply(sets, rows_of)
  sets
}

is_list_of_sets <- function(data) {
  !is.data.frame(data) && !is_survey(data) && is.list(data) && length(data) > 0 &&
    is.list(data[[1]])
}

# The arguments of the fit as text, and today's versions, since a report may come later.
provenance <- function(fitting, fitted) {
  fitting$covariates <- if (length(fitted$adjusted_for) > 0) fitted$adjusted_for else "none"
  if (length(fitting[["folds"]]) > 1) fitting$folds <- "given for each row"
  fitting$model <- NULL
  rule <- fitting[["subset"]]
  if (!is.null(rule)) fitting$subset <- if (is.atomic(rule)) "given for each row" else rule[[2]]
  as_text <- function(value) if (is.atomic(value)) as.character(value) else deparse1(value)
  c(lapply(Filter(Negate(is.null), fitting), as_text), versions())
}

# `source` has the `columns` of the data, and any `dose_recipe()`.
new_analysis <- function(reply, fitted, provenance, source) {
  results <- Map(reply$results, names(reply$results), f = function(text, name) {
    has_nuisances <- length(fitted) == 1 || startsWith(name, "first_")
    new_result(parse_reply(text), if (has_nuisances) fitted[[1]])
  })
  checks <- as_table(reply$checks)
  structure(
    list(
      effect = results[["effect"]], curve = results[["curve"]], slope = results[["slope"]],
      nuisances = if (length(fitted) == 1) fitted[[1]] else fitted,
      checks = checks[names(checks) != "code"],
      notices = `rownames<-`(checks[checks$status != "ok", ], NULL), trend = results[["trend"]]
    ),
    class = "dosetrim_analysis",
    first_effect = results[["first_effect"]],
    words = reply[c("digest", "finding", "brief", "summary", "html", "pictures", "unadjusted")],
    provenance = provenance, source = source
  )
}

results_of <- function(analysis) {
  Filter(Negate(is.null), unclass(analysis)[c("effect", "curve", "slope", "trend")])
}

# The effect whose nuisances are examined, which for imputed data is that of the first set.
examined_effect <- function(analysis) {
  if (is.null(attr(analysis, "first_effect"))) analysis$effect else attr(analysis, "first_effect")
}

data_sets_of <- function(analysis) {
  if (is.null(attr(analysis, "first_effect"))) list(analysis$nuisances) else analysis$nuisances
}

# One of an analysis's results, which if pooled takes its data sets along. Anything else is given
# back.
part_of <- function(x, part = "effect") {
  if (!inherits(x, "dosetrim_analysis")) {
    return(x)
  }
  parts <- names(results_of(x))
  if (!isTRUE(part %in% parts)) {
    input_error("`part` must be one of ", paste0("'", parts, "'", collapse = ", "), ".")
  }
  structure(x[[part]], imputed = if (!is.null(attr(x, "first_effect"))) x$nuisances)
}
