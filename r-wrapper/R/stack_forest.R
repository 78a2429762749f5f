# The member for what smooth terms miss: a random forest.

# Each validation split grows this many, and together they are the final forest.
forest_trees <- 15
max_rows_per_tree <- 20000
# ranger's time grows with a column's number of distinct values.
max_bins <- 256

# Trees can find interactions that screening cannot, so they get every column if few.
fit_forest <- function(sample, covariates, large) {
  columns <- seq_len(ncol(sample$z))
  if (covariate_count(sample) > max_selected) columns <- c(covariates, dose_positions(sample))
  if (length(columns) == 0) {
    return(constant_predictor(stats::weighted.mean(sample$y, sample$weights)))
  }
  edges <- lapply(columns, function(column) bin_edges(sample$z[, column]))
  drawn <- min(length(sample$y), max_rows_per_tree)
  # Large data have one split and so few trees, whose noise larger nodes make up for.
  node_size <- (if (large) 6 else 3) * max(3, round(drawn^0.4 / 2))
  forest <- ranger::ranger(
    x = binned(sample$z, columns, edges), y = sample$y, num.trees = forest_trees,
    mtry = (length(columns) + 1) %/% 2, min.node.size = node_size,
    sample.fraction = drawn / length(sample$y),
    case.weights = if (!is_constant(sample$weights)) sample$weights,
    oob.error = FALSE, verbose = FALSE, num.threads = 1
  )
  forest_predictor(forest, columns, edges)
}

# Midway between neighbouring values, or between neighbouring quantiles where the values are many.
bin_edges <- function(column) {
  values <- sort(unique(column))
  if (length(values) > max_bins) {
    values <- unique(sort(column)[round(seq(1, length(column), length.out = max_bins))])
  }
  (values[-1] + values[-length(values)]) / 2
}

binned <- function(z, columns, edges) {
  bins <- Map(function(column, cuts) findInterval(z[, column], cuts), columns, edges)
  do.call(cbind, stats::setNames(bins, paste0("z", columns)))
}

# These are made apart from the fit, so that they do not keep its rows alive.
forest_predictor <- function(forest, columns, edges) {
  force(list(forest, columns, edges))
  function(z) {
    bins <- binned(z, columns, edges)
    stats::predict(forest, bins, num.threads = 1, verbose = FALSE, seed = 1)$predictions
  }
}

constant_predictor <- function(value) {
  force(value)
  function(z) rep(value, nrow(z))
}
