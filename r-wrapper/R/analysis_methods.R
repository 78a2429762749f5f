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
#' Printing gives the finding, and `summary()` everything. [update()][update.dosetrim_analysis()]
#' changes its settings. The other methods are those of a [dosetrim_result], for the effect unless
#' `part` says otherwise. [confounding_bounds()] and the other follow-ups take an analysis too.
#'
#' `plot()` draws the effect, the curve beside the unadjusted one, and the overlap. Whatever you add
#' to it reaches the effect. A theme, the label of `x` and a layer with no `y`, such as
#' `geom_vline()`, reach the other two panels as well.
#'
#' @param x,object An analysis.
#' @param part Which result to use: `"effect"`, `"curve"`, `"slope"` or `"trend"`.
#' @inheritParams dosetrim_result
#' @param row.names,optional Not used.
#' @param ... For `tidy()`, its arguments for a [dosetrim_result]. Otherwise not used.
#' @return As for a [dosetrim_result]. `plot()` and `autoplot()` give a ggplot.
#' @examples
#' analysis <- dose_analysis(simulate_data(500), y ~ a | x, repeats = 1)
#' head(tidy(analysis))
#' glance(analysis)
#' predict(analysis, data.frame(a = c(0.25, 0.75)), part = "curve")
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
  tidy(part_of(x, part), ...)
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
coef.dosetrim_analysis <- function(object, part = "effect", ...) {
  warn_unused(dot_names(...), "Choose the curve, the slope or the trend with `part`.")
  coef(part_of(object, part))
}

#' @rdname dosetrim_analysis
#' @export
vcov.dosetrim_analysis <- function(object, part = "effect", ...) {
  warn_unused(dot_names(...), "Choose the curve, the slope or the trend with `part`.")
  vcov(part_of(object, part))
}

#' @rdname dosetrim_analysis
#' @export
confint.dosetrim_analysis <- function(object, parm, level = object$effect$settings$level,
                                      part = "effect", ...) {
  confint(part_of(object, part), parm, level, ...)
}

#' @rdname dosetrim_analysis
#' @export
nobs.dosetrim_analysis <- function(object, ...) {
  nobs(object$effect)
}

#' @rdname dosetrim_analysis
#' @export
as.data.frame.dosetrim_analysis <- function(x,
                                            row.names = NULL, # nolint: object_name_linter.
                                            optional = FALSE, part = "effect", ...) {
  part_of(x, part)$table
}

#' @rdname dosetrim_analysis
#' @export
predict.dosetrim_analysis <- function(object, newdata = at, part = "effect", ..., at = NULL) {
  source <- attr(object, "source")
  if (is.list(newdata) && !is.null(source$dose)) {
    if (!source$by_row) {
      input_error(
        "The dose ", deparse1(source$dose), " depends on all the rows of the data, so `newdata` ",
        "cannot give it. Give its values as `at`, on the scale of the table."
      )
    }
    term <- one_sided(source$dose, parent.frame())
    newdata <- as.vector(term_values(term, newdata, "The dose of `newdata`"))
  }
  predict(part_of(object, part), newdata, ...)
}

#' Change the settings of an analysis, with no refit
#'
#' It keeps every other setting that the analysis was given, its smoother, its reference and its
#' labels. Only `smoother`, `debias`, `kernel` or `quadrature` selects another smoother.
#'
#' @param object From [dose_analysis()].
#' @param ... Any settings of [estimate_effect()], such as `at`, `reference`, `contrast` and `by`.
#'   `NULL` restores a default. What belongs to the fit, such as the formula, is refused.
#' @param labels More labels, or others, as in [dose_analysis()].
#' @inheritParams estimate_curve
#' @return A new [dosetrim_analysis].
#' @examples
#' analysis <- dose_analysis(simulate_data(500), y ~ a | x, repeats = 1)
#' update(analysis, at = c(0.3, 0.7), reference = 0.5)
#' @export
update.dosetrim_analysis <- function(object, ..., labels = NULL, progress = NULL) {
  settings <- c(setting_names(), of_effects)
  named <- sub("^(formula[.]?)?$", "formula", dot_names(...))
  refused <- intersect(named, setdiff(c("formula", fitting_names()), settings))
  changes <- if (length(refused) == 0) check_dots(list(...), c(settings, "labels"))
  fitted <- data_sets_of(object)
  reply <- engine(
    "update",
    nuisances = lapply(fitted, nuisance_source), effect = payload_of(object$effect),
    digest = attr(object, "words")$digest, settings = plain_settings(changes), refused = refused,
    labels = as_labels(labels), columns = attr(object, "source")$columns, progress = progress
  )
  new_analysis(reply, fitted, attr(object, "provenance"), attr(object, "source"))
}
