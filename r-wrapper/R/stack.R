# The default learner: a cross-validated blend of penalised smooth models and a forest. Its Python
# twin is dosetrim/_stack, and docs/learners.md describes both.
#
# The members are fitted to a "sample": a list of the standardised columns `z`, of which the last
# `dose_count` are the dose's, the target `y`, its `weights` and its `family`.

# Past this, one held-out fold is enough to choose the shares.
max_small_rows <- 5000
max_validation_rows <- 300000
# Trees are slow to predict over the grid, which a smaller share does not repay.
min_tree_share <- 0.05
# Forests with this share are joined by one more, for which no fold is held out.
min_share_to_refit <- 0.25
# The least target of the "variance" family, whose mean is 1. Its loss needs a positive one.
min_variance <- 1e-6

# `family` is "gaussian", "binomial" or "variance", and `inner` labels the validation folds. The
# last `dose_count` columns of `x` are never screened out. `y` must vary.
fit_stack <- function(x, y, weights, family, inner, dose_count = 1) {
  spread <- by_column(x, function(column) if (is_constant(column)) Inf else population_sd(column))
  x_units <- list(centre = unname(colMeans(x)), spread = spread)
  y_units <- list(
    centre = if (family == "gaussian") mean(y) else 0,
    spread = switch(family, gaussian = population_sd(y), binomial = 1, variance = mean(y))
  )
  target <- standardise(cbind(y), y_units)[, 1]
  if (family == "variance") target <- pmax(target, min_variance)
  sample <- list(
    z = standardise(x, x_units), y = target, weights = weights, family = family,
    dose_count = dose_count
  )
  priors <- if (is_wide(sample)) wide_priors else smooth_priors
  large <- length(y) > max_small_rows
  held_out <- validate_members(sample, priors, inner, large)
  forests <- held_out$forests
  covariates <- select_covariates(sample)
  smooth <- seq_along(priors)
  shares <- blend_shares(held_out$errors, held_out$weights)
  if (shares[-smooth] < min_tree_share || length(forests) == 0) {
    shares <- c(blend_shares(held_out$errors[, smooth], held_out$weights), 0)
    forests <- list()
  } else if (shares[-smooth] >= min_share_to_refit) {
    forests <- c(forests, fit_forest(sample, covariates, large))
  }
  # The mean is always fitted, so that there is a smooth member.
  used <- union(1, which(shares[smooth] > 0))
  blend_predictor(list(
    x_units = x_units, y_units = y_units,
    smooth = fit_smooth(sample, covariates, priors[used]),
    smooth_shares = shares[used], forests = forests, tree_share = shares[-smooth]
  ))
}

# The held-out errors (rows by members, the forest last), their weights, and each split's forest.
# Screening is repeated in each split, so that the errors include its own.
validate_members <- function(sample, priors, inner, large) {
  splits <- validation_splits(inner, large)
  parts <- lapply(splits, function(split) {
    training <- take_rows(sample, split$kept)
    z <- sample$z[split$held, , drop = FALSE]
    if (is_constant(training$y)) {
      return(list(predictions = matrix(training$y[1], nrow(z), length(priors) + 1)))
    }
    covariates <- select_covariates(training)
    forest <- fit_forest(training, covariates, large)
    smooth <- fit_smooth(training, covariates, priors)
    list(predictions = cbind(predict_smooth(smooth, z), forest(z)), forest = forest)
  })
  held <- unlist(lapply(splits, `[[`, "held"))
  list(
    errors = do.call(rbind, lapply(parts, `[[`, "predictions")) - sample$y[held],
    weights = sample$weights[held],
    forests = Filter(is.function, lapply(parts, `[[`, "forest"))
  )
}

# The rows to fit and the rows to hold out. Large data hold out the fold nearest a third.
validation_splits <- function(inner, large) {
  rows <- draw_rows(length(inner), max_validation_rows)
  # A lone cluster has to be split.
  folds <- if (is_constant(inner[rows])) (seq_along(rows) - 1) %% 3 else inner[rows]
  labels <- sort(unique(folds))
  if (large) {
    labels <- labels[which.min(abs(tabulate(match(folds, labels)) - length(rows) / 3))]
  }
  lapply(labels, function(label) list(kept = rows[folds != label], held = rows[folds == label]))
}
