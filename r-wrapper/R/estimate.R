

#' Estimate the trimmed dose-response curve
#'
#' The mean outcome at each dose, among the subjects who could plausibly have received it.
#' Intervals are for an average over nearby doses, or with `debias` or the spline for the dose
#' itself. Who is retained changes with the dose, so to ask whether the dose matters use
#' [estimate_effect()].
#'
#' @param nuisances From [cross_fit()] or [nuisances()], a result that holds some, or the path of a
#'   file, which is streamed. An analysis gives only its nuisances: to keep its settings, use
#'   [update()][update.dosetrim_analysis()].
#' @param at The doses. The default is 25 steps over the middle 90% of the doses, or every level.
#' @param threshold Subjects whose density at a dose is below it are trimmed there. One number, or
#'   one for each dose. The default is `0.05 / sd(dose)`, or `0.1 / levels`.
#' @param trim In place of `threshold`, the share to trim at each dose.
#' @param softness How gradually subjects are trimmed, on the scale of the log density. The default
#'   is 0.25. Several candidates, or `"auto"`, choose it by entropy.
#' @param epsilon In place of `softness`, the paper's indicator on the scale of the density.
#' @param bandwidth The kernel's width, or the spline's equivalent of it. Several candidates, or
#'   `"auto"` (the default), choose it from the data.
#' @param kernel `"gaussian"` (the default) or `"epanechnikov"`.
#' @param estimator `"trimmed"` (the default), or for comparison `"untrimmed"`, `"plugin"`,
#'   `"dr_subset"` or `"ratio_eif"`.
#' @param quadrature `"exact"` (the default), or `"grid"` for the authors' sum over the nodes.
#' @param level The confidence level. The default is 0.95.
#' @param seed For the simulation behind the bands. The default is 0, whatever `set.seed()` says.
#' @param threads The default is every core. The result does not depend on it.
#' @param progress Whether long passes show a bar. By default they do in an interactive session.
#' @param ... Must be empty. A misspelt argument is an error.
#' @param debias Whether to correct the bias of smoothing. It widens intervals by about a third, and
#'   is off by default.
#' @param interval `"normal"` (the default), or `"t"`, which is wider where a few subjects or
#'   clusters carry the variance, and adds the column `df`.
#' @param by The name of a covariate with at most 20 values, or a label for each subject. The table
#'   then runs through the doses within each `group`.
#' @param group_order The labels of `by` in the order wanted. The default is that of a factor's
#'   levels, and otherwise sorted.
#' @param zero_threshold For a semicontinuous dose, the threshold for the probability of 0. The
#'   default is a tenth of the share with that dose.
#' @param min_threshold With `trim`, a dose whose threshold is below this has no estimate. An
#'   automatic `epsilon` sets it where it must.
#' @param smoother `"kernel"` (the default), or `"spline"`, which is more precise and suits counted,
#'   rounded and heaped doses. The spline ignores `debias`, `kernel` and `quadrature`. With `trim`,
#'   another `estimator` or a threshold for each dose, the kernel stands in for it.
#' @return A [dosetrim_result].
#' @examples
#' fitted <- cross_fit(simulate_data(500), "y", "a", folds = 2)
#' estimate_curve(fitted, at = c(0.3, 0.7), trim = 0.2, bandwidth = 0.1)
#' @export
estimate_curve <- function(nuisances, at = NULL, threshold = NULL, trim = NULL, softness = NULL,
                           epsilon = NULL, bandwidth = NULL, kernel = NULL, estimator = NULL,
                           quadrature = NULL, level = NULL, seed = NULL, threads = NULL,
                           progress = NULL, ..., debias = NULL, interval = NULL, by = NULL,
                           zero_threshold = NULL, min_threshold = NULL, smoother = NULL,
                           group_order = NULL) {
  check_dots(list(...), c(setting_names(), "progress"))
  estimate("estimate_curve", nuisances, mget(setting_names()), progress)
}

setting_names <- function() {
  setdiff(names(formals(estimate_curve)), c("nuisances", "progress", "..."))
}

#' Estimate effects in one population
#'
#' The effect of each dose against a reference, among the subjects retained at both. It is zero
#' wherever the treatment does nothing.
#'
#' @inheritParams estimate_curve
#' @param reference The default is the median dose, the first level, or 0 if semicontinuous.
#' @param contrast `"difference"` (the default), `"ratio"` or `"odds_ratio"`.
#' @param ... The settings of [estimate_curve()], with one fixed `threshold` and no `trim`.
#' @return A [dosetrim_result] whose table adds `reference`, `p_value`, and the two means
#'   `mean_at_dose` and `mean_at_reference`. Its `global_p_value` tests for no effect at any dose,
#'   and under the spline its `nonlinear_p_value` tests for a straight line.
#' @examples
#' fitted <- cross_fit(simulate_data(500), "y", "a", folds = 2)
#' estimate_effect(fitted, at = c(0.3, 0.7), reference = 0.5, bandwidth = 0.1)
#' @export
estimate_effect <- function(nuisances, at = NULL, reference = NULL, ..., progress = NULL,
                            contrast = NULL) {
  own <- list(at = at, reference = reference, contrast = contrast)
  settings <- check_dots(list(...), c(setting_names(), names(own)))
  estimate("estimate_effect", nuisances, c(own, settings), progress)
}

#' Estimate the effect of one more unit of dose
#'
#' It averages the own slope of each subject who could have received that dose, so it is zero
#' wherever the treatment does nothing. A discrete treatment has none, and nor has the 0 of a
#' semicontinuous dose.
#'
#' @inheritParams estimate_curve
#' @param ... The settings of [estimate_curve()], with no `trim`. Use the spline or `debias`.
#' @return A [dosetrim_result] whose table adds `p_value`. Its `global_p_value` tests for no slope
#'   at any dose.
#' @examples
#' fitted <- cross_fit(simulate_data(500), "y", "a", folds = 2)
#' estimate_slope(fitted, at = c(0.3, 0.7), debias = TRUE)
#' @export
estimate_slope <- function(nuisances, at = NULL, ..., progress = NULL) {
  settings <- check_dots(list(...), setting_names())
  estimate("estimate_slope", nuisances, c(list(at = at), settings), progress)
}

#' Estimate one number for all doses
#'
#' The average effect of one more unit of dose, with a row for each group. Each subject counts by
#' how much their dose could vary, so it needs no overlap and trims nobody. It is the coefficient of
#' the partially linear model.
#'
#' On the log scale it is per doubling, and for a semicontinuous dose it is among the positive
#' doses. The levels of an ordered factor count 1 each. Three or more labels with no order have no
#' trend.
#'
#' @inheritParams estimate_curve
#' @param by The name of a covariate with at most 20 values, or a label for each subject.
#' @return A [dosetrim_result] whose table has a `p_value` and no `dose`. Its band covers all groups
#'   at once.
#' @examples
#' fitted <- cross_fit(simulate_data(500), "y", "a", folds = 2)
#' estimate_trend(fitted)
#' @export
estimate_trend <- function(nuisances, by = NULL, level = NULL, interval = NULL, ...,
                           group_order = NULL, seed = NULL, threads = NULL, progress = NULL) {
  settings <- c("by", "level", "interval", "group_order", "seed", "threads")
  check_dots(list(...), c(settings, "progress"))
  estimate("estimate_trend", nuisances, mget(settings), progress)
}

estimate <- function(operation, nuisances, settings, progress) {
  analysis <- effect_given_in(nuisances)
  nuisances <- held_in(nuisances)
  source <- nuisance_source(nuisances)
  settings <- plain_settings(settings)
  reply <- engine(
    operation,
    nuisances = source, settings = settings, analysis = analysis, progress = progress
  )
  new_result(reply, if (is.character(nuisances)) normalizePath(nuisances) else nuisances)
}

# With it, the engine can say where a step's settings leave those of an analysis.
effect_given_in <- function(nuisances) {
  if (inherits(nuisances, "dosetrim_analysis")) payload_of(nuisances)
}

#' Try several settings without refitting
#'
#' @inheritParams estimate_curve
#' @param threshold The thresholds to try.
#' @param ... The settings of [estimate_curve()]. Each value of `trim`, `softness`, `epsilon` and
#'   `bandwidth` is tried in turn, where [estimate_curve()] would choose among them.
#' @return One long data frame, with the curve under every combination.
#' @examples
#' fitted <- cross_fit(simulate_data(500), "y", "a", folds = 2)
#' sweep_settings(fitted, c(0.1, 0.2), bandwidth = c(0.1, 0.2), at = 0.5)
#' @export
sweep_settings <- function(nuisances, threshold = NULL, ..., progress = NULL) {
  settings <- plain_settings(c(list(threshold = threshold), check_dots(list(...), setting_names())))
  source <- nuisance_source(held_in(nuisances))
  as_table(engine(
    "sweep",
    nuisances = source, settings = settings, analysis = effect_given_in(nuisances),
    progress = progress
  ))
}
