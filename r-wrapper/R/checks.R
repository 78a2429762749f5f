#' Check the balance of the covariates
#'
#' Whether weighting makes the subjects near each dose resemble all who are retained there.
#' `plot(result, kind = "balance")` draws it, and `summary()` names any covariate whose imbalance
#' is both above 0.1 and more than chance.
#'
#' @param result A [dosetrim_result] with its nuisances, or an analysis, which stands for its
#'   `effect`. The figures of a pooled analysis are pooled over its data sets.
#' @return A data frame with a row for each covariate and dose. `difference_before` and
#'   `difference_after` are the mean near that dose, before and after weighting, less the mean of
#'   the retained, in standard deviations. `std_error` is that of the second, and `effective_n` is
#'   how many subjects or clusters it rests on.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", folds = 2, bandwidth = 0.2)
#' head(covariate_balance(curve))
#' @export
covariate_balance <- function(result) {
  as_table(follow_up(result, "balance"))
}

#' Bound the bias from a confounder that was not measured
#'
#' Shares of 0.03 describe a confounder that would explain 3% of the variation in the outcome that
#' your covariates and the dose leave unexplained, and 3% of the variation in the inverse
#' probability weights. Who is retained, the bandwidth and the threshold are held fixed.
#'
#' @inheritParams covariate_balance
#' @param outcome_share,dose_share Both are 0.03 by default. They are DoubleML's `cf_y` and `cf_d`.
#' @param correlation How closely those two parts line up. The default, 1, is the worst case.
#' @param benchmark In place of the shares, nuisances for the same rows that were fitted without
#'   some covariates. The confounder is then as strong as those. A pooled analysis needs an analysis
#'   of the same data sets.
#' @return A data frame. `bound_low` and `bound_high` are the estimate less and plus `bias`, and
#'   `conf_low` and `conf_high` add sampling error. For an effect or a slope, `robustness_value` is
#'   the share of both at which a bound reaches no effect, and `robustness_value_interval` that for
#'   a limit.
#' @examples
#' fitted <- cross_fit(simulate_data(500), "y", "a", folds = 2)
#' confounding_bounds(estimate_effect(fitted, at = c(0.3, 0.7)), outcome_share = 0.1)
#' @export
confounding_bounds <- function(result, outcome_share = NULL, dose_share = NULL, correlation = NULL,
                               benchmark = NULL) {
  as_table(bounds_of(
    result,
    outcome_share = outcome_share, dose_share = dose_share, correlation = correlation,
    benchmark = benchmark
  ))
}

bounds_of <- function(result, ..., benchmark = NULL) {
  source <- if (!is.null(benchmark)) sources_of(benchmark, "benchmark")
  follow_up(result, "confounding", ..., benchmark = source)
}
