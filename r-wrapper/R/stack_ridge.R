# Ridge-penalised linear, logistic and gamma regressions that share one Gram matrix.

# Minimises sum(weights * loss) + sum(penalty * coefficients^2) / 2 for each column of `penalties`.
# An infinite penalty gives a zero coefficient. The first term is the constant 1, and `y` varies.
fit_ridges <- function(terms, y, weights, family, penalties) {
  gram <- weighted_gram(terms, weights)
  mean <- stats::weighted.mean(y, weights)
  curvature <- if (family == "binomial") mean * (1 - mean) else 1
  moments <- crossprod(terms, weights * y)
  solve_one <- function(penalty) {
    used <- is.finite(penalty)
    root <- chol(curvature * gram[used, used] + diag(penalty[used], sum(used)))
    coefficients <- if (family == "gaussian") {
      backsolve(root, backsolve(root, moments[used], transpose = TRUE))
    } else {
      ridge_search(terms[, used, drop = FALSE], y, weights, family, penalty[used], root)
    }
    replace(numeric(length(penalty)), used, coefficients)
  }
  by_column(penalties, solve_one, numeric(nrow(penalties)))
}

# R's own BLAS is quickest on transposed blocks that fit in the cache.
weighted_gram <- function(terms, weights) {
  gram <- 0
  for (rows in row_blocks(nrow(terms), 1024)) {
    gram <- gram + tcrossprod(t(terms[rows, , drop = FALSE] * sqrt(weights[rows])))
  }
  gram
}

# L-BFGS takes few steps in coordinates where the information, root' root, is I.
ridge_search <- function(terms, y, weights, family, penalty, root) {
  total <- sum(weights)
  root <- root / sqrt(total)
  mean <- stats::weighted.mean(y, weights)
  start <- c(if (family == "binomial") stats::qlogis(mean) else log(mean), numeric(ncol(terms) - 1))
  # optim asks for the value and then the gradient at each position, and one pass gives both.
  last <- NULL
  evaluate <- function(position) {
    if (!identical(position, last$position)) {
      coefficients <- start + backsolve(root, position)
      loss <- ridge_loss(drop(terms %*% coefficients), y, family)
      gradient <- crossprod(terms, weights * loss$slopes) + penalty * coefficients
      last <<- list(
        position = position,
        value = (sum(weights * loss$values) + sum(penalty * coefficients^2) / 2) / total,
        gradient = backsolve(root, gradient / total, transpose = TRUE)
      )
    }
    last
  }
  # The search stops about a hundredth of a standard error from the optimum.
  found <- stats::optim(
    numeric(ncol(terms)), function(at) evaluate(at)$value, function(at) evaluate(at)$gradient,
    method = "L-BFGS-B",
    control = list(maxit = 200, lmm = 10, factr = 0, pgtol = 0.01 / sqrt(total))
  )
  start + backsolve(root, found$par)
}

# Each row's negative log-likelihood, and its derivative in the linear predictor.
ridge_loss <- function(eta, y, family) {
  if (family == "binomial") {
    values <- -stats::plogis((2 * y - 1) * eta, log.p = TRUE)
    return(list(values = values, slopes = stats::plogis(eta) - y))
  }
  # eta + y exp(-eta), continued as a straight line where a trial step would overflow.
  exponent <- pmin(-eta, 15)
  ratio <- y * exp(exponent)
  list(values = eta + ratio * (1 - eta - exponent), slopes = 1 - ratio)
}
