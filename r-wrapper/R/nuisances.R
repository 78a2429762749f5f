first_parts <- c(
  "treatment", "outcome", "mu", "density", "density_mean", "density_sd", "mu_observed",
  "density_observed", "weights", "cluster", "fold", "covariates"
)
second_parts <- c("zero_probability", "mu_zero", "missing_probability")
third_parts <- c(
  "strata", "stratum_size", "expected_dose", "expected_outcome", "known_outcome", "censoring_weight"
)
nuisance_parts <- c(first_parts, second_parts, third_parts)
first_facts <- c(
  "grid", "levels", "treatment_type", "density_shape", "treatment_name", "outcome_name",
  "dose_scale", "score_knots", "score_values", "adjusted_for", "fit_warnings", "fit_remarks",
  "fit_notices", "category_order"
)
nuisance_facts <- c(
  first_facts, "level_order", "fixed_effects", "within_share", "singleton_rows", "measure",
  "horizon", "event_name", "time_name", "ending_counts", "overall", "fit_record"
)

#' Collect predictions that you made yourself
#'
#' The predictions should be out of fold. Rows are matched by position.
#'
#' @param treatment Each subject's dose or level.
#' @param outcome Each subject's outcome.
#' @param grid Increasing doses, or the levels, in the order of the columns of `mu`. Labels have a
#'   trend if this or `treatment` is an ordered factor.
#' @param mu Predicted outcomes, subjects by grid. They are taken to be linear between nodes.
#' @param density The density of the dose, or the probability of each level, shaped like `mu`.
#' @param density_mean,density_sd In place of `density`: the predicted mean and standard deviation
#'   of each subject's dose.
#' @param density_shape `"normal"` (the default), or `"kernel"` for the shape of the standardised
#'   residuals of the other folds.
#' @param mu_observed,density_observed The values at each subject's own dose. By default they are
#'   read off `mu` and the density.
#' @param weights Survey weights, on any scale.
#' @param cluster A label for each subject. Standard errors then allow for clustering.
#' @param fold The fold in which each subject was predicted.
#' @param covariates A numeric data frame or matrix, for `by`, the profile and balance.
#' @param treatment_type `"continuous"` (the default), `"discrete"` or `"semicontinuous"`. The last
#'   is the default where `zero_probability` is given.
#' @param ... Must be empty. A misspelt argument is an error.
#' @param dose_scale `"linear"` (the default) or `"log"`. `treatment` and `grid` stay in their own
#'   unit, but on the log scale the density, its mean and its sd are those of `log(dose)`.
#' @param zero_probability,mu_zero For a semicontinuous dose, each subject's probability of 0 and
#'   their predicted outcome there. `grid`, `mu` and the density then describe the positive doses,
#'   given a positive one.
#' @param missing_probability Each subject's probability that the outcome is missing, at their own
#'   dose. Only with it may `outcome` hold missing values.
#' @param strata A label for each subject. Clusters count within their stratum.
#' @param stratum_size For part of a sample, how many clusters, or else subjects, each subject's
#'   stratum has in the whole.
#' @return A list of class `dosetrim_nuisances`, with the parts above. Labelled levels are held as
#'   their places in `levels`, counted from 0.
#' @examples
#' a <- rnorm(200)
#' grid <- seq(-3, 3, by = 0.5)
#' nuisances(a, 2 * a + rnorm(200), grid,
#'   mu = outer(rep(2, 200), grid),
#'   density_mean = rep(0, 200), density_sd = rep(1, 200)
#' )
#' @export
nuisances <- function(treatment, outcome, grid, mu, density = NULL, density_mean = NULL,
                      density_sd = NULL, density_shape = NULL, mu_observed = NULL,
                      density_observed = NULL, weights = NULL, cluster = NULL, fold = NULL,
                      covariates = NULL, treatment_type = NULL, ..., dose_scale = NULL,
                      zero_probability = NULL, mu_zero = NULL, missing_probability = NULL,
                      strata = NULL, stratum_size = NULL) {
  known <- names(formals())
  if (...length() > 0) check_dots(list(...), known)
  parts <- lapply(stats::setNames(nm = intersect(nuisance_parts, known)), get, environment())
  levels <- if (is.character(grid) || is.factor(grid)) as.character(grid)
  in_order <- function(x) is.ordered(x) && identical(intersect(base::levels(x), levels), levels)
  level_order <- if (in_order(grid) || in_order(treatment)) "ordered"
  if (!is.null(levels)) {
    grid <- seq_along(levels) - 1
    parts$treatment <- ifelse(is.na(treatment), NA, match(treatment, levels, nomatch = 0) - 1)
  }
  for (name in names(Filter(Negate(is.null), parts))) {
    parts[[name]] <- as_part(parts[[name]], name)
  }
  new_nuisances(parts, list(
    grid = as.vector(as_numbers(grid, "grid")), levels = levels, level_order = level_order,
    treatment_type = treatment_type, density_shape = density_shape, dose_scale = dose_scale
  ))
}

as_part <- function(x, name) {
  if (name %in% c("cluster", "fold", "strata")) {
    whole <- is.numeric(x) && !is.object(x) && all(x == round(x) & abs(x) < 2^53, na.rm = TRUE)
    return(if (whole) as_numbers(unwrap(x), name) else as_groups(x, name)$values)
  }
  x <- as_numbers(x, name)
  if (name == "covariates") {
    x <- as.matrix(x)
    colnames(x) <- colnames(x, do.NULL = FALSE, prefix = "x")
  }
  if (name %in% c("mu", "density", "covariates")) x else unwrap(x)
}

new_nuisances <- function(parts, facts, path = NULL) {
  x <- stats::setNames(
    c(parts[nuisance_parts], facts[nuisance_facts]),
    c(nuisance_parts, nuisance_facts)
  )
  # Later parts go at the end, so that the others keep their places.
  x <- x[unique(c(first_parts, first_facts, nuisance_parts, nuisance_facts))]
  header <- describe_nuisances(x)
  x[nuisance_facts] <- header[nuisance_facts]
  x <- structure(x, class = "dosetrim_nuisances", handle = new_handle())
  if (is.null(path)) nuisance_file(x, header) else remember_file(x, path, facts$checksum)
  x
}

# The engine's verdict on the shapes and the grid, with the header of the file.
describe_nuisances <- function(x) {
  parts <- Filter(Negate(is.null), unclass(x)[intersect(nuisance_parts, names(x))])
  shapes <- lapply(parts, function(values) if (is.array(values)) dim(values) else length(values))
  facts <- unclass(x)[intersect(nuisance_facts, names(x))]
  do.call(engine, c("describe", facts, list(shapes = shapes, covariates = colnames(x$covariates))))
}

#' @export
print.dosetrim_nuisances <- function(x, ...) {
  writeLines(describe_nuisances(x)$heading)
  invisible(x)
}

#' Read and write nuisances
#'
#' The file is in Arrow's format, and R and Python both read it. For a file too large for memory,
#' give its path to [estimate_curve()], which streams it. A failed write leaves any old file whole.
#'
#' @param nuisances From [cross_fit()] or [nuisances()], or a result that holds some.
#' @param path The file.
#' @return `read_nuisances()` gives the nuisances, and `write_nuisances()` the path, invisibly.
#' @examples
#' fitted <- cross_fit(simulate_data(300), "y", "a", folds = 2)
#' path <- tempfile(fileext = ".arrow")
#' write_nuisances(fitted, path)
#' read_nuisances(path)
#' @export
read_nuisances <- function(path) {
  from_file(function(target) engine("load", path = file_uri(path), target = file_uri(target)))
}

# `write(target)` has the engine write nuisances, and gives their header. The file is kept for it.
from_file <- function(write) {
  target <- scratch_path()
  kept <- FALSE
  on.exit(if (!kept) unlink(target))
  header <- write(target)
  x <- new_nuisances(read_table(target, header), header, path = target)
  kept <- TRUE
  x
}

#' @rdname read_nuisances
#' @export
write_nuisances <- function(nuisances, path) {
  if (!inherits(nuisances, c("dosetrim_nuisances", "dosetrim_result", "dosetrim_analysis"))) {
    input_error("`nuisances` must come from cross_fit(), nuisances() or read_nuisances().")
  }
  engine("save", nuisances = nuisance_source(held_in(nuisances)), path = file_uri(path))
  invisible(path)
}
