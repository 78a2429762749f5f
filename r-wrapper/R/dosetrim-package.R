#' @section Where to start:
#' [dose_analysis()] goes from a data frame to a finding, and [write_report()] puts it on one page.
#' For one step at a time, call [cross_fit()] once and then [estimate_effect()], [estimate_curve()]
#' or [estimate_slope()]. See `vignette("dosetrim")`.
#'
#' @section Random numbers:
#' `set.seed()` has no effect on dosetrim. The same data give the same answer until you change the
#' argument `seed`.
#'
#' @section Conditions:
#' Data or settings that cannot be used signal a `dosetrim_input_error`, and a
#' failure of the Java engine a `dosetrim_bridge_error`, whose `java_trace`
#' holds any stack trace. Both inherit from `dosetrim_error`. Warnings have the
#' class `dosetrim_warning`, a `code`, a `level` and `figures`. The code is also
#' a class, so `suppressWarnings(..., classes = "dosetrim_few_subjects")`
#' silences one kind.
#'
#' @importFrom ggplot2 .data
#' @importFrom stats coef confint influence nobs predict update vcov
#' @keywords internal
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
