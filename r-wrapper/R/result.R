# The engine's own text is kept, so that what goes back to it has lost nothing on the way.
new_result <- function(reply, nuisances) {
  local_decimal_point()
  table <- as_table(reply)
  names <- if (is.null(table[["dose"]])) rep("trend", nrow(table)) else as.character(table$dose)
  if (!is.null(table[["group"]])) names <- paste0(table$group, ": ", names)
  whole_to_double <- function(x) if (is.integer(x)) as.double(x) else x
  structure(
    list(
      table = table,
      covariance = matrix(as.double(reply$covariance), nrow(table), dimnames = list(names, names)),
      settings = lapply(reply$settings, whole_to_double),
      tuning = lapply(reply$tuning, function(path) list2DF(lapply(path, whole_to_double))),
      global_p_value = c(reply$about$global_p_value, if (any(!is.na(table$p_value))) NA_real_)[1],
      nuisances = nuisances,
      nonlinear_p_value = if ("nonlinear_p_value" %in% names(reply$about)) {
        c(reply$about$nonlinear_p_value, NA_real_)[1]
      }
    ),
    class = "dosetrim_result",
    about = reply$about,
    payload = structure(attr(reply, "json"), class = "json")
  )
}

# A table from the engine. `labelled` puts labels in place of the grid values of levels.
as_table <- function(reply, labelled = TRUE) {
  about <- reply$about
  list2DF(Map(reply$table, reply$types, f = function(values, type) {
    if (type == "dose" && labelled && !is.null(about$levels)) {
      return(about$levels[match(values, about$grid)])
    }
    if (type == "text") values else as.double(values)
  }))
}

payload_of <- function(result) {
  result <- part_of(result)
  if (!inherits(result, "dosetrim_result")) {
    input_error(
      "`result` is a ", class(result)[1], ", but must come from estimate_curve(), ",
      "estimate_effect(), dose_analysis(), dose_response() or read_result()."
    )
  }
  attr(result, "payload")
}

follow_up <- function(result, operation, ...) {
  if (!is.null(attr(result, "prepared"))) {
    return(attr(result, "prepared"))
  }
  payload <- payload_of(result)
  engine(operation, result = payload, nuisances = sources_of(result), ...)
}

# The nuisances of a result, or of each data set of an analysis.
sources_of <- function(x, argument = "nuisances") {
  imputed <- attr(part_of(x), "imputed")
  lapply(if (is.null(imputed)) list(held_in(x)) else imputed, nuisance_source, argument)
}

#' A curve, a set of effects, a set of slopes or a trend
#'
#' A list with the `table`, the `covariance`, the `settings` as resolved, the `tuning` paths, the
#' `nuisances`, and for all but a curve the `global_p_value`. An
#' effect by the spline also has `nonlinear_p_value`. It tests for a straight line in the dose, or
#' on the log scale in its logarithm, and leaves out the zero of a semicontinuous dose.
#'
#' The table has a row for each dose. That of a trend has one for each group, and no `dose`.
#' `conf_low` to `conf_high` covers one row, and `band_low` to `band_high` all at once. `retained`
#' estimates the share not trimmed. `status` is `"ok"`, or says why to distrust the row: `"sparse"`
#' (few subjects, clusters or events, or few retained), `"heaped"` (a kernel near many tied doses),
#' `"misfit"` (a spline near a jump), `"implausible"` (an impossible share or risk), `"unadjusted"`
#' (confounding or imbalance is left), `"miscoded"` (a likely code for no answer), `"no_support"`,
#' `"no_threshold"` or `"no_ratio"`.
#' t intervals add `df`, pooling adds `fmi`, and `by` adds `group`. The kernel's `global_p_value`
#' uses the doses that are `"ok"`, and is `NA` if none is. The spline's takes in the whole range of
#' doses.
#'
#' `summary()` says in plain words what was estimated, who was trimmed, how well the learners did
#' and what to distrust. `influence()` gives each subject's influence value at each dose, before
#' any weights. `tidy()` and `glance()` use the column names of broom, and `tidy()` ends with a
#' `term` that is different for each row, as `mice::pool()` needs. `predict()` gives the table at
#' other doses, with every setting as it is: a row for each dose, and with `by` in each group.
#'
#' @param x,object,model A result.
#' @param parm The rows to give, by position or name. The default is all.
#' @param level The confidence level. The default is the result's own.
#' @param newdata,at For `predict()`, the doses, or a data frame with the dose's column.
#' @param name A part of the list, or else a column of its table.
#' @param row.names,optional,... Not used.
#' @return A data frame, vector or matrix, as each generic's own help describes.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", folds = 2, bandwidth = 0.2)
#' summary(curve)
#' head(tidy(curve))
#' confint(curve, 1:2, level = 0.9)
#' @name dosetrim_result
NULL

#' @rdname dosetrim_result
#' @export
print.dosetrim_result <- function(x, ...) {
  shown <- c(
    "group", "dose", "estimate", "std_error", "conf_low", "conf_high", "p_value", "retained"
  )
  writeLines(c(attr(x, "about")$heading, ""))
  print(x$table[c(intersect(shown, names(x$table)), "status")], digits = 4, row.names = FALSE)
  invisible(x)
}

#' @rdname dosetrim_result
#' @export
summary.dosetrim_result <- function(object, ...) {
  source <- if (!is.null(object$nuisances)) nuisance_source(object$nuisances)
  paragraphs <- engine("summary", result = payload_of(object), nuisances = source)$paragraphs
  structure(list(result = object, paragraphs = paragraphs), class = "dosetrim_summary")
}

#' @export
print.dosetrim_summary <- function(x, ...) {
  print(x$result)
  for (paragraph in x$paragraphs) writeLines(c("", strwrap(paragraph)))
  invisible(x)
}

#' @rdname dosetrim_result
#' @export
as.data.frame.dosetrim_result <- function(x,
                                          row.names = NULL, # nolint: object_name_linter.
                                          optional = FALSE, ...) {
  x$table
}

# Some rows of the table, as a data frame.
#' @exportS3Method dplyr::filter
filter.dosetrim_result <- function(.data, ...) { # nolint: object_name_linter.
  dplyr::filter(.data$table, ...)
}

#' @rdname dosetrim_result
#' @export
coef.dosetrim_result <- function(object, ...) {
  stats::setNames(object$table$estimate, rownames(object$covariance))
}

#' @rdname dosetrim_result
#' @export
vcov.dosetrim_result <- function(object, ...) {
  object$covariance
}

#' @rdname dosetrim_result
#' @export
confint.dosetrim_result <- function(object, parm, level = object$settings$level, ...) {
  warn_unused(dot_names(...), "Give the confidence level as `level`.")
  ends <- engine("intervals", result = payload_of(object), level = level)$table
  local_decimal_point()
  percents <- paste(format(50 * c(1 - level, 1 + level), trim = TRUE, digits = 3), "%")
  intervals <- cbind(as.double(ends$conf_low), as.double(ends$conf_high))
  dimnames(intervals) <- list(rownames(object$covariance), percents)
  if (missing(parm)) intervals else intervals[parm, , drop = FALSE]
}

#' @rdname dosetrim_result
#' @export
nobs.dosetrim_result <- function(object, ...) {
  attr(object, "about")$subjects
}

#' @rdname dosetrim_result
#' @export
predict.dosetrim_result <- function(object, newdata = at, ..., at = NULL) {
  warn_unused(dot_names(...), "The table has the standard errors and the intervals.")
  if (is.null(newdata)) {
    return(object$table)
  }
  dose <- attr(object, "about")$treatment_name
  if (is.list(newdata) && is.null(newdata[[dose]])) {
    input_error("`newdata` has no column '", dose, "'. Add it, or give the doses themselves.")
  }
  doses <- if (is.list(newdata)) newdata[[dose]] else newdata
  as_table(follow_up(object, "predict", at = unwrap(doses)))
}

# Otherwise `effect$estimate` would be NULL, in silence.
#' @rdname dosetrim_result
#' @export
`$.dosetrim_result` <- function(x, name) {
  table <- .subset2(x, "table")
  if (name %in% names(table)) table[[name]] else .subset2(x, name, exact = FALSE)
}

#' @rdname dosetrim_result
#' @export
influence.dosetrim_result <- function(model, ...) {
  target <- local_scratch()
  values <- read_table(target, follow_up(model, "influence", target = file_uri(target)))$influence
  colnames(values) <- rownames(model$covariance)
  values
}

#' @rdname dosetrim_result
#' @param conf.level For `tidy()`, the level of `conf.low` and `conf.high`.
#' @export
tidy.dosetrim_result <- function(x,
                                 conf.level = x$settings$level, # nolint: object_name_linter.
                                 ...) {
  warn_unused(intersect(dot_names(...), "level"), "Give the confidence level as `conf.level`.")
  table <- x$table
  table[c("conf_low", "conf_high")] <- unname(confint(x, level = conf.level))
  table$term <- make.unique(rownames(x$covariance))
  stats::setNames(table, chartr("_", ".", names(table)))
}

#' @rdname dosetrim_result
#' @export
glance.dosetrim_result <- function(x, ...) {
  shown <- c(
    "estimator", "threshold", "trim", "softness", "epsilon", "bandwidth", "kernel", "level"
  )
  if (is.null(x$table[["dose"]])) {
    return(data.frame(
      nobs = attr(x, "about")$subjects, level = x$settings$level,
      p.value = c(x$global_p_value, NA)[1], interval = c(x$settings[["interval"]], "normal")[1]
    ))
  }
  settings <- x$settings[shown]
  values <- c(list(nobs = attr(x, "about")$subjects), settings, list(p.value = x$global_p_value))
  values$debias <- isTRUE(x$settings[["debias"]])
  values$interval <- c(x$settings[["interval"]], "normal")[1]
  values$smoother <- c(x$settings[["smoother"]], "kernel")[1]
  values$nonlinear.p.value <- c(x[["nonlinear_p_value"]], NA_real_)[1]
  list2DF(lapply(values, function(value) if (length(value) == 1) value else NA_real_))
}
