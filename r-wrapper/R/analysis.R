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
#'   `strata`, `fixed_effects`, `horizon`, `by`, `contrast`, `at`, `reference`, `missing` and
#'   `seed`.
#' @return A [dosetrim_analysis], for printing and for [write_report()].
#' @examples
#' data <- transform(simulate_data(500), y = y + a)
#' analysis <- dose_analysis(data, y ~ a | x, repeats = 1)
#' analysis
#' analysis$checks
#' @export
dose_analysis <- function(data, outcome, treatment, covariates = NULL, ...) {
  of_estimates <- c(setting_names(), of_effects)
  given <- read_arguments(environment(), column_names, c(fitting_names(), of_estimates))
  given <- Filter(Negate(is.null), given)
  sets <- data_sets(given[["data"]])
  fitting <- engine(
    "analysis_defaults",
    rows = nrow(rows_of(sets[[1]])), data_sets = length(sets),
    folds_given = length(given[["folds"]]) > 1, covariates = given[["covariates"]]
  )$arguments
  own <- setdiff(intersect(names(given), fitting_names()), "data")
  fitting[own] <- given[own]
  if (identical(as.vector(fitting[["covariates"]]), "all")) fitting[["covariates"]] <- NULL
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
    progress = given[["progress"]]
  )
  new_analysis(reply, fitted, provenance(fitting, fitted[[1]]))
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
  as_text <- function(value) if (is.atomic(value)) as.character(value) else deparse1(value)
  c(lapply(Filter(Negate(is.null), fitting), as_text), versions())
}

new_analysis <- function(reply, fitted, provenance) {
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
    words = reply[c("digest", "finding", "brief", "summary", "html", "pictures")],
    provenance = provenance
  )
}

results_of <- function(analysis) {
  Filter(Negate(is.null), unclass(analysis)[c("effect", "curve", "slope", "trend")])
}

# The effect whose nuisances are examined, which for imputed data is that of the first set.
examined_effect <- function(analysis) {
  if (is.null(attr(analysis, "first_effect"))) analysis$effect else attr(analysis, "first_effect")
}

#' A whole analysis
#'
#' A list from [dose_analysis()], which `saveRDS()` can keep.
#'
#' * `effect`, `curve` and `slope` are each a [dosetrim_result], at the same doses and threshold.
#'   The effect leads: the curve describes different subjects at each dose. A discrete treatment
#'   has no slope.
#' * `trend` is one number for all doses: see [estimate_trend()]. Levels with no order have none.
#' * `nuisances` serve any further step, with no refit. Imputed data sets have a list of them.
#' * `checks` has a `check`, its `status` (`"ok"`, `"note"` or `"warning"`) and a `message`.
#' * `notices` has the checks that are not ok, each with the `code` that names its kind.
#'
#' Printing gives the finding, and `summary()` everything. `plot()` draws the effect, the curve and
#' the overlap in one figure.
#'
#' @param x,object An analysis.
#' @param part For `tidy()`, which result to give: `"effect"`, `"curve"`, `"slope"` or `"trend"`.
#' @param ... For `tidy()`, its arguments for a [dosetrim_result]. Otherwise not used.
#' @return `tidy()` and `glance()` give data frames, and `plot()` and `autoplot()` a ggplot.
#' @examples
#' analysis <- dose_analysis(simulate_data(500), y ~ a | x, repeats = 1)
#' head(tidy(analysis))
#' glance(analysis)
#' plot(analysis)
#' @name dosetrim_analysis
NULL

#' @rdname dosetrim_analysis
#' @export
print.dosetrim_analysis <- function(x, ...) {
  writeLines(attr(x, "words")$brief)
  invisible(x)
}

#' @exportS3Method knitr::knit_print
knit_print.dosetrim_analysis <- function(x, ...) { # nolint: object_name_linter.
  if (knitr::is_html_output()) knitr::raw_html(attr(x, "words")$html) else knitr::normal_print(x)
}

#' @rdname dosetrim_analysis
#' @export
summary.dosetrim_analysis <- function(object, ...) {
  structure(attr(object, "words")$summary, class = "dosetrim_text")
}

#' @export
print.dosetrim_text <- function(x, ...) {
  writeLines(unclass(x))
  invisible(x)
}

#' @rdname dosetrim_analysis
#' @export
tidy.dosetrim_analysis <- function(x, part = "effect", ...) {
  parts <- names(results_of(x))
  if (!isTRUE(part %in% parts)) {
    input_error("`part` must be one of ", paste0("'", parts, "'", collapse = ", "), ".")
  }
  tidy(x[[part]], ...)
}

#' @rdname dosetrim_analysis
#' @export
glance.dosetrim_analysis <- function(x, ...) {
  about <- attr(x$effect, "about")
  warnings <- sum(x$checks$status == "warning")
  own <- glance(x$effect)
  last <- names(own) %in% c("smoother", "nonlinear.p.value")
  cbind(own[!last], about[c("treatment_type", "dose_scale")], warnings = warnings, own[last])
}

#' @rdname dosetrim_analysis
#' @export
plot.dosetrim_analysis <- function(x, ...) {
  warn_unused(dot_names(...), "For one picture, plot the analysis's `effect`, `curve` or `slope`.")
  # The curve has the same caption.
  effect <- plot(x$effect) + ggplot2::labs(caption = NULL)
  # Laying a plot out needs a device, and must not open one that the user would see.
  panels <- withr::with_pdf(NULL, lapply(
    list(effect, plot(x$curve), plot(examined_effect(x), kind = "overlap")),
    ggplot2::ggplotGrob
  ))
  ggplot2::ggplot() +
    Map(ggplot2::annotation_custom, panels, c(0, 0, 1), c(2, 1, 2), c(1, 0, 0), c(2, 1, 1)) +
    ggplot2::coord_cartesian(c(0, 2), c(0, 2), expand = FALSE) +
    ggplot2::theme_void()
}

#' @rdname dosetrim_analysis
#' @export
autoplot.dosetrim_analysis <- function(object, ...) {
  plot.dosetrim_analysis(object, ...)
}
