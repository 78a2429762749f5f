# The terms that all the smooth members share: a constant, a line for each column, then cosines and
# products of the selected columns.

max_paired <- 12
max_dose_products <- 120
# The factors of a product are clipped to this many standard deviations.
max_factor <- 4
wave_count <- 10

new_basis <- function(sample, covariates) {
  z <- sample$z
  doses <- dose_positions(sample)
  selected <- c(covariates, doses)
  many_valued <- by_column(z, function(v) any(min(v) < v & v < max(v)), logical(1))
  curved <- selected[many_valued[selected]]
  ends <- by_column(z[, curved, drop = FALSE], function(column) {
    stats::quantile(column, c(0.005, 0.995), names = FALSE)
  }, numeric(2))
  spread <- ends[2, ] > ends[1, ]
  among <- all_pairs(utils::head(covariates, max_paired), utils::head(covariates, max_paired))
  pairs <- rbind(
    among[among[, 1] <= among[, 2], , drop = FALSE],
    all_pairs(utils::head(covariates, max_dose_products %/% max(1, length(doses))), doses),
    matrix(doses[many_valued[doses]], sum(many_valued[doses]), 2)
  )
  list(
    selected = selected, range = by_column(z, function(column) range(column, 0), numeric(2)),
    curved = curved[spread], ends = ends[, spread, drop = FALSE], pairs = pairs
  )
}

all_pairs <- function(first, second) {
  cbind(rep(first, length(second)), rep(second, each = length(first)))
}

# Rows by terms.
basis_terms <- function(basis, z) {
  lines <- within_range(basis, z)
  waves <- lapply(seq_along(basis$curved), function(i) {
    ends <- basis$ends[, i]
    cosines(pi * clamp((lines[, basis$curved[i]] - ends[1]) / (ends[2] - ends[1]), 0, 1))
  })
  factors <- clamp(lines, -max_factor, max_factor)
  products <- factors[, basis$pairs[, 1], drop = FALSE] * factors[, basis$pairs[, 2], drop = FALSE]
  do.call(cbind, c(list(1, lines), unlist(waves, recursive = FALSE), list(products)))
}

within_range <- function(basis, z) {
  t(clamp(t(z), basis$range[1, ], basis$range[2, ]))
}

# A list of cos(k t), by the quicker cos(k t) = 2 cos(t) cos((k - 1) t) - cos((k - 2) t).
cosines <- function(angle) {
  waves <- list(1, cos(angle))
  twice <- 2 * waves[[2]]
  for (k in 2:wave_count) waves[[k + 1]] <- twice * waves[[k]] - waves[[k - 1]]
  waves[-1]
}

# Each term's prior standard deviation. A cosine's falls as 1 / k^2, as in a spline.
basis_scales <- function(basis, prior) {
  lines <- replace(rep(prior$unselected_lines, ncol(basis$range)), basis$selected, prior$lines)
  waves <- rep(prior$curves / seq_len(wave_count)^2, length(basis$curved))
  c(Inf, lines, waves, rep(prior$products, nrow(basis$pairs)))
}

# A matrix of rows by nodes for each column of `coefficients`. No term has more than two columns, so
# with c the products of an x and a node's column,
#   f(x, node) = f(x, 0) + f(0, node) - f(0, 0) + c(x, node).
basis_over_nodes <- function(basis, x, nodes, coefficients) {
  of_x <- seq_len(ncol(x))
  rows <- cbind(x, matrix(0, nrow(x), ncol(nodes)))
  doses <- rbind(0, cbind(matrix(0, nrow(nodes), ncol(x)), nodes))
  by_row <- basis_terms(basis, rows) %*% coefficients
  by_dose <- basis_terms(basis, doses) %*% coefficients
  factors <- function(z) clamp(within_range(basis, z), -max_factor, max_factor)
  row_factors <- factors(rows)[, of_x, drop = FALSE]
  dose_factors <- factors(doses)[-1, ncol(x) + seq_len(ncol(nodes)), drop = FALSE]
  crossing <- which(basis$pairs[, 1] <= ncol(x) & basis$pairs[, 2] > ncol(x))
  places <- cbind(basis$pairs[crossing, 1], basis$pairs[crossing, 2] - ncol(x))
  terms <- nrow(coefficients) - nrow(basis$pairs) + crossing
  lapply(seq_len(ncol(coefficients)), function(member) {
    crossed <- replace(matrix(0, ncol(x), ncol(nodes)), places, coefficients[terms, member])
    additive <- outer(by_row[, member], by_dose[-1, member] - by_dose[1, member], "+")
    additive + tcrossprod(row_factors %*% crossed, dose_factors)
  })
}
