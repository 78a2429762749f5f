# Small tools for the default learner's samples, which stack.R describes.

covariate_count <- function(sample) {
  ncol(sample$z) - sample$dose_count
}

dose_positions <- function(sample) {
  covariate_count(sample) + seq_len(sample$dose_count)
}

take_rows <- function(sample, rows) {
  sample$z <- sample$z[rows, , drop = FALSE]
  sample$y <- sample$y[rows]
  sample$weights <- sample$weights[rows]
  sample
}

# All of `count` rows, or a random `limit` of them.
draw_rows <- function(count, limit) {
  if (count <= limit) seq_len(count) else sort(sample.int(count, limit))
}

row_blocks <- function(count, size) {
  starts <- seq(1, by = size, length.out = ceiling(count / size))
  lapply(starts, function(start) start:min(count, start + size - 1))
}

# `columns` says which of the units' columns `values` holds. A change of unit leaves rounding
# errors, which could otherwise move a tree's splits.
standardise <- function(values, units, columns = seq_len(ncol(values))) {
  standard <- t((t(unname(values)) - units$centre[columns]) / units$spread[columns])
  round(standard * 2^20) / 2^20
}

by_column <- function(values, summarise, template = numeric(1)) {
  vapply(seq_len(ncol(values)), function(column) summarise(values[, column]), template)
}

is_constant <- function(values) {
  all(values == values[1])
}

population_sd <- function(values) {
  sqrt(mean((values - mean(values))^2))
}

clamp <- function(values, low, high) {
  pmin(pmax(values, low), high)
}
