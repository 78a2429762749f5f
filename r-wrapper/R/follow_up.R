#' Compare points of a curve, or fit a polynomial to it
#'
#' The retained populations differ between doses, so a difference or a slope can be significant
#' where the treatment does nothing. [estimate_effect()] compares doses in one population, and its
#' result can be projected too. Groups are kept apart. Ratios are compared by their ratio, and
#' projected on the log scale.
#'
#' @param result A [dosetrim_result], or an analysis, which stands for its `effect`.
#' @param at Doses of its table. The default is all of them.
#' @param reference A dose of its table. The default is the middle one, or the first level.
#' @param degree The degree of the least-squares polynomial, in which every dose counts equally.
#' @return A data frame of differences or of coefficients, with their standard errors.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", folds = 2, at = 1:9 / 10, bandwidth = 0.2)
#' compare_doses(curve, at = 0.7, reference = 0.3)
#' project_curve(curve, degree = 2)
#' @export
compare_doses <- function(result, at = NULL, reference = NULL) {
  as_table(engine("compare", result = payload_of(result), at = at, reference = reference))
}

#' @rdname compare_doses
#' @export
project_curve <- function(result, degree = 1) {
  as_table(engine("project", result = payload_of(result), degree = degree))
}

#' Pool results from imputed data sets
#'
#' Rubin's rules for a whole curve, effect or slope. The results must share their doses and
#' settings: estimate the first, and give its `settings` to the rest.
#'
#' @param results A list of results, one from each data set, or what `with()` gives for mice's.
#' @return A [dosetrim_result] whose table adds `df`, and `fmi`, the fraction of missing
#'   information. It has no nuisances, so use the profile, balance and bounds on one of `results`.
#' @examples
#' fits <- lapply(1:3, function(seed) cross_fit(simulate_data(300, seed), "y", "a", folds = 2))
#' first <- estimate_curve(fits[[1]], at = c(0.3, 0.7))
#' pool_results(lapply(fits, function(fit) do.call(estimate_curve, c(list(fit), first$settings))))
#' @export
pool_results <- function(results) {
  if (inherits(results, "mira")) results <- results$analyses
  if (inherits(results, c("dosetrim_result", "dosetrim_analysis"))) results <- list(results)
  new_result(engine("pool", results = unname(lapply(results, payload_of))), NULL)
}

#' Compare the groups of a result
#'
#' Each group less one of them, at every dose; or for ratios, over it.
#'
#' @param result A [dosetrim_result] or an analysis that was estimated with `by`.
#' @param reference The label of a group. The default is the first.
#' @return A [dosetrim_result], whose `global_p_value` tests that the groups agree at every dose.
#' @examples
#' data <- transform(simulate_data(600), sex = c("f", "m"))
#' compare_groups(estimate_effect(cross_fit(data, "y", "a", folds = 2), at = 0.7, by = "sex"))
#' @export
compare_groups <- function(result, reference = NULL) {
  reference <- plain_settings(list(by = reference))$by
  new_result(engine("compare_groups", result = payload_of(result), reference = reference), NULL)
}

#' See how trimming changes who is studied
#'
#' @inheritParams compare_doses
#' @return A data frame with a row for each covariate and dose. `mean_retained` is its mean in the
#'   population that the estimate describes, and `retained_difference` is that less
#'   `mean_everyone`, in standard deviations. `mean_before`, `mean_after` and `std_difference` are
#'   the paper's profile, which looks only at the subjects who received a dose near that one.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", folds = 2, bandwidth = 0.2)
#' head(covariate_profile(curve))
#' @export
covariate_profile <- function(result) {
  as_table(follow_up(result, "profile"))
}

#' Read and write a result
#'
#' The file holds the table, covariance, settings and tuning paths, but not the nuisances. R and
#' Python both read it. A failed write leaves any old file whole.
#'
#' @inheritParams compare_doses
#' @param path The file.
#' @return `read_result()` gives a [dosetrim_result], and `write_result()` the path, invisibly.
#' @examples
#' path <- tempfile(fileext = ".arrow")
#' write_result(dose_response(simulate_data(500), "y", "a", folds = 2, bandwidth = 0.2), path)
#' read_result(path)$settings$bandwidth
#' @export
read_result <- function(path) {
  new_result(engine("read_result", path = file_uri(path)), NULL)
}

#' @rdname read_result
#' @export
write_result <- function(result, path) {
  engine("write_result", result = payload_of(result), path = file_uri(path))
  invisible(path)
}
