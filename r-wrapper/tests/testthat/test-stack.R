# The default learner, apart from the engine.

families <- c("gaussian", "binomial", "variance")

fit_default <- function(x, y, family = "gaussian", weights = rep(1, length(y)),
                        doses = 1, seed = 1) {
  withr::with_seed(seed, fit_stack(x, y, weights / mean(weights), family, seq_along(y) %% 3, doses))
}

normal_matrix <- function(rows, columns) matrix(rnorm(rows * columns), rows)

draw_target <- function(signal, family) {
  noise <- rnorm(length(signal))
  switch(family,
    gaussian = signal + noise,
    binomial = 1 * (pnorm(noise) < plogis(signal)),
    variance = exp(signal) * noise^2
  )
}

# Needs both trees and the products with the last two columns.
steps <- function(x) {
  last <- ncol(x)
  3 * (x[, 1] * x[, last] > 0) + 0.5 * x[, 2] * (x[, last - 1] + x[, last]) - 1.5
}

rmse <- function(values, truth) sqrt(mean((values - truth)^2))

test_that("ridge fits solve their weighted, penalised score equations", {
  withr::local_seed(1)
  x <- cbind(1, normal_matrix(5000, 3) %*% upper.tri(diag(3), TRUE))
  weights <- seq(0.1, 1.9, length.out = 5000)
  for (family in families) {
    y <- draw_target(x[, 2] - 0.5 * x[, 3], family)
    found <- fit_ridges(x, y, weights, family, cbind(c(0, 300, 300, Inf)))
    eta <- drop(x %*% found)
    residual <- switch(family, gaussian = y - eta, binomial = y - plogis(eta), y / exp(eta) - 1)
    score <- crossprod(x, weights * residual) - c(0, 300, 300, 0) * found
    expect_lt(max(abs(score[1:3])) / 5000, 5e-4)
    expect_identical(found[4], 0)
  }
})

test_that("predicting over nodes equals crossing", {
  withr::local_seed(2)
  for (family in families) {
    for (shape in list(c(600, 4, 1), c(600, 40, 2), c(6000, 4, 2))) {
      x <- normal_matrix(shape[1], shape[2])
      predict <- fit_default(3 + 2 * x, draw_target(steps(x), family), family, doses = shape[3])
      new <- 3 + 4 * normal_matrix(50, shape[2] - shape[3])
      nodes <- 3 + 4 * normal_matrix(7, shape[3])
      crossed <- cbind(new[rep(1:50, 7), ], nodes[rep(1:7, each = 50), ])
      expected <- matrix(predict(crossed), 50)
      expect_equal(attr(predict, "over_nodes")(new, nodes), expected, tolerance = 1e-10)
    }
  }
})

test_that("blocks hold each row once", {
  expect_equal(row_blocks(7, 3), list(1:3, 4:6, 7))
  expect_equal(row_blocks(6, 3), list(1:3, 4:6))
  expect_equal(row_blocks(0, 3), list())
})

test_that("the forest learns what smooth terms cannot", {
  withr::local_seed(3)
  corner <- function(x) 2 * (rowSums(x > 0) == 3)
  for (rows in c(1500, 6000)) {
    x <- normal_matrix(rows, 3)
    new <- normal_matrix(rows, 3)
    # No sum of terms in one or two of the signs is nearer than 0.25.
    expect_lt(rmse(fit_default(x, corner(x) + rnorm(rows, 0, 0.2))(new), corner(new)), 0.2)
  }
})

test_that("the seed decides, and units do not", {
  withr::local_seed(4)
  for (rows in c(600, 6000)) {
    x <- normal_matrix(rows, 4)
    y <- draw_target(steps(x), "gaussian")
    first <- fit_default(x, y)(x)
    moved <- 1000 * x + 5e4
    expect_equal(fit_default(moved, 7 * y - 2)(moved), 7 * first - 2, tolerance = 1e-9)
    expect_false(identical(fit_default(x, y, seed = 2)(x), first))
  }
})

test_that("weights say which rows to fit", {
  withr::local_seed(5)
  for (shape in list(c(1200, 3), c(1200, 40), c(6000, 3))) {
    x <- normal_matrix(shape[1], shape[2])
    heavy <- runif(shape[1]) < 0.5
    predict <- fit_default(x, ifelse(heavy, 1, -1) * steps(x), weights = ifelse(heavy, 1, 1e-3))
    expect_gt(cor(predict(x), steps(x)), 0.8)
  }
})

test_that("screening finds lines, squares and products with the dose", {
  withr::local_seed(6)
  z <- normal_matrix(500, 201)
  y <- 2 * z[, 150] + z[, 70]^2 + z[, 30] * z[, 201] + rnorm(500)
  sample <- list(z = z, y = y, weights = rep(1, 500), family = "gaussian", dose_count = 1)
  selected <- select_covariates(sample)
  expect_equal(selected[1:3], c(150, 70, 30))
  expect_lte(length(selected), 5)
})

test_that("wide data are fitted well and keep a weak dose, and noise does not pass for signal", {
  withr::local_seed(7)
  truth <- function(x) x[, 200] + sin(2 * x[, 100]) + 0.05 * x[, 301]
  x <- normal_matrix(600, 301)
  new <- normal_matrix(600, 301)
  predict <- fit_default(x, truth(x) + rnorm(600))
  expect_lt(rmse(predict(new), truth(new)), 0.3)
  at_doses <- attr(predict, "over_nodes")(new[, -301], cbind(c(-1, 1)))
  expect_true(all(at_doses[, 1] != at_doses[, 2]))
  expect_lt(sd(fit_default(x, rnorm(600), doses = 0)(new)), 0.15)
})

test_that("awkward data give predictions in range and no warning", {
  withr::local_seed(8)
  for (rows in c(10, 100)) {
    awkward <- list(
      matrix(1, rows), normal_matrix(rows, 1), 1 * (normal_matrix(rows, 3) > 0), diag(1, rows, 20),
      matrix(rnorm(rows), rows, 40), matrix(rcauchy(3 * rows)^3, rows)
    )
    for (x in awkward) {
      for (family in families) {
        y <- if (family == "binomial") 1 * (seq_len(rows) == 5) else rcauchy(rows)^4
        weights <- rlnorm(rows, 0, 2)
        expect_silent(predict <- fit_default(x, y, family, weights, doses = 1 * (rows > 10)))
        values <- predict(rbind(x, 100 * x - 50))
        expect_true(all(is.finite(values)))
        if (family != "gaussian") expect_true(all(values > 0 & values <= max(y)))
      }
    }
  }
})

test_that("a lone cluster is split for validation", {
  withr::local_seed(9)
  x <- normal_matrix(300, 3)
  expect_lt(sd(fit_stack(x, rnorm(300), rep(1, 300), "gaussian", rep(0, 300))(x)), 0.2)
})

test_that("shares go by precision, and bear members that are alike, perfect or wild", {
  shares <- blend_shares(cbind(c(1, 0), c(0, 1), c(2, 2)), c(1, 3))
  expect_equal(shares, c(0.75, 0.25, 0), tolerance = 1e-5)
  expect_equal(blend_shares(matrix(c(1, -2, 3), 3, 4), rep(1, 3)), c(1, 0, 0, 0))
  withr::local_seed(10)
  for (size in c(0, 1e-9, 1, 1e6)) {
    errors <- cbind(size * matrix(rnorm(50), 50, 6), 1e9 * rnorm(50))
    shares <- blend_shares(errors, rep(1, 50))
    expect_equal(sum(abs(shares)), 1)
    expect_lte(rmse(errors %*% shares, 0), 1.001 * rmse(errors[, 1], 0) + 1e-7)
  }
})
