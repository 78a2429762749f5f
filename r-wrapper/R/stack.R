# The default learner: a cross-validated blend of penalised smooth models and a forest. Its Python
# twin is dosetrim/_stack.py, and docs/learners.md describes both.

# The prior scale of the curved terms and of the products in each smooth member.
smooth_scales <- list(c(0, 0), c(0.3, 0), c(5, 0), c(1, 0.1))
most_paired_columns <- 12
most_rows_per_tree <- 20000

# `family` is "gaussian", "binomial" or "variance", and `inner` labels the validation folds.
fit_stack <- function(x, y, weights, family, inner) {
  centre <- colMeans(x)
  spread <- apply(x, 2, function(column) if (all(column == column[1])) Inf else stats::sd(column))
  offset <- if (family == "gaussian") mean(y) else 0
  scale <- switch(family, gaussian = stats::sd(y), binomial = 1, variance = mean(y))
  standardise <- function(rows) {
    z <- rounded(t((t(rows) - centre) / spread))
    colnames(z) <- paste0("z", seq_len(ncol(z)))
    z
  }
  z <- standardise(x)
  target <- rounded((y - offset) / scale)
  smooth <- lapply(smooth_scales, smooth_member, basis = smooth_basis(z), family = family)
  shares <- blend_shares(c(mean_member, smooth, forest_member(20)), z, target, weights, inner)
  members <- c(mean_member, smooth, forest_member(60))[shares > 0]
  fits <- lapply(members, function(member) member(z, target, weights))
  function(rows) {
    standard <- standardise(rows)
    blend <- Map(function(fit, share) share * fit(standard), fits, shares[shares > 0])
    offset + scale * Reduce(`+`, blend)
  }
}

# A change of unit leaves rounding errors, which could otherwise move a tree's splits.
rounded <- function(values) {
  round(values * 2^20) / 2^20
}

# The non-negative shares, summing to 1, whose blend has the least held-out squared error.
blend_shares <- function(members, z, y, weights, inner) {
  errors <- matrix(0, length(y), length(members))
  for (label in unique(inner)) {
    held <- inner == label
    kept <- if (all(held)) held else !held
    for (column in seq_along(members)) {
      member <- if (all(y[kept] == y[kept][1])) mean_member else members[[column]]
      fit <- member(z[kept, , drop = FALSE], y[kept], weights[kept])
      errors[held, column] <- fit(z[held, , drop = FALSE]) - y[held]
    }
  }
  # Scaling a solution scales its errors, so one row that asks for a sum of 1 fixes the ratios.
  system <- rbind(errors * sqrt(weights / sum(weights)), 1)
  shares <- nnls::nnls(system, c(numeric(length(y)), 1))$x
  shares / sum(shares)
}

# Straight lines, cosines whose scale falls as a spline's penalty would have it, and products.
smooth_basis <- function(z) {
  ends <- apply(z, 2, stats::quantile, c(0, 0.005, 0.995, 1))
  varied <- apply(z, 2, function(column) length(unique(column)) > 2)
  curved <- which(ends[3, ] > ends[2, ] & varied)
  columns <- seq_len(ncol(z))
  paired <- utils::head(if (ncol(z) > most_paired_columns) curved else columns, most_paired_columns)
  pairs <- as.matrix(expand.grid(paired, paired))
  # The last column is the dose in the outcome model, and pairs with everything.
  pairs <- unique(rbind(pairs[pairs[, 1] <= pairs[, 2], , drop = FALSE], cbind(columns, ncol(z))))
  function(z, curves, products) {
    z <- t(pmin(pmax(t(z), ends[1, ]), ends[4, ]))
    waves <- lapply(if (curves > 0) curved, function(j) {
      place <- pmin(pmax((z[, j] - ends[2, j]) / (ends[3, j] - ends[2, j]), 0), 1)
      cos(pi * outer(place, 1:10)) * rep(curves / (1:10)^2, each = nrow(z))
    })
    if (products > 0) {
      tamed <- pmin(pmax(z, -4), 4)
      crossed <- tamed[, pairs[, 1], drop = FALSE] * tamed[, pairs[, 2], drop = FALSE]
      waves <- c(waves, list(products * crossed))
    }
    do.call(cbind, c(list(1, z), unname(waves)))
  }
}

mean_member <- function(z, y, weights) {
  mean <- stats::weighted.mean(y, weights)
  function(rows) rep(mean, nrow(rows))
}

smooth_member <- function(scales, basis, family) {
  link <- stats::make.link(switch(family, gaussian = "identity", binomial = "logit", "log"))
  function(z, y, weights) {
    coefficients <- ridge_glm(basis(z, scales[1], scales[2]), y, weights, family, link)
    most <- if (family == "variance") max(y) else Inf
    function(rows) {
      pmin(link$linkinv(drop(basis(rows, scales[1], scales[2]) %*% coefficients)), most)
    }
  }
}

# Fisher scoring with a ridge penalty on all but the intercept, halving any step that does harm.
ridge_glm <- function(x, y, weights, family, link) {
  # Squared residuals are noisy, so they get a firmer penalty.
  penalty <- c(1e-8, rep(if (family == "variance") 10 else 1, ncol(x) - 1))
  loss <- function(coefficients) {
    eta <- drop(x %*% coefficients)
    each <- switch(family,
      gaussian = (y - eta)^2 / 2,
      binomial = -stats::plogis((2 * y - 1) * eta, log.p = TRUE),
      variance = eta + y * exp(-eta)
    )
    sum(weights * each) + sum(penalty * coefficients^2) / 2
  }
  coefficients <- c(link$linkfun(stats::weighted.mean(y, weights)), numeric(ncol(x) - 1))
  information <- NULL
  for (iteration in seq_len(if (family == "gaussian") 1 else 50)) {
    mean <- link$linkinv(drop(x %*% coefficients))
    if (is.null(information) || family == "binomial") {
      curvature <- if (family == "binomial") weights * mean * (1 - mean) else weights
      information <- crossprod(x * sqrt(curvature)) + diag(penalty)
    }
    residual <- if (family == "variance") y / mean - 1 else y - mean
    step <- drop(solve(information, crossprod(x, weights * residual) - penalty * coefficients))
    step <- shortened(step, function(move) loss(coefficients + move))
    coefficients <- coefficients + step
    if (max(abs(step)) < 1e-4) break
  }
  coefficients
}

shortened <- function(step, loss_after) {
  before <- loss_after(0)
  while (max(abs(step)) > 1e-10 && !isTRUE(loss_after(step) <= before)) step <- step / 2
  step
}

forest_member <- function(trees) {
  function(z, y, weights) {
    drawn <- min(length(y), most_rows_per_tree)
    forest <- ranger::ranger(
      x = z, y = y, num.trees = trees, mtry = (ncol(z) + 1) %/% 2,
      min.node.size = 3 * max(3, round(drawn^0.4 / 2)), sample.fraction = drawn / length(y),
      case.weights = if (any(weights != 1)) weights, oob.error = FALSE, verbose = FALSE,
      num.threads = 1
    )
    function(rows) stats::predict(forest, rows, num.threads = 1, verbose = FALSE)$predictions
  }
}
