# Whole doses near 12, with a heap there. The dose adds f to the outcome.
counted <- function(f, rows = 2000) {
  withr::local_seed(3)
  x <- stats::rnorm(rows)
  a <- round(stats::rnorm(rows, 12 + x, 3))
  a[abs(a - 12) <= 2 & stats::runif(rows) < 0.4] <- 12
  data.frame(x, a, y = 10 + x + f(a) + stats::rnorm(rows))
}

by_spline <- function(estimate, fitted, ...) {
  estimate(fitted, ..., smoother = "spline", interval = "t", softness = 0.5)
}

bent <- suppressWarnings(linear_fit(counted(function(a) sin(a / 4))))

test_that("ties and a heap are no fault", {
  at <- c(8, 10, 15)
  effect <- expect_no_warning(by_spline(estimate_effect, bent, at, 12))
  expect_equal(effect$table$status, rep("ok", 3))
  expect_true(all(abs(effect$table$estimate - sin(at / 4) + sin(3)) < 3 * effect$table$std_error))
  expect_lt(effect$nonlinear_p_value, 0.001)
  expect_equal(glance(effect)$nonlinear.p.value, effect$nonlinear_p_value)
  expect_same(do.call(estimate_effect, c(list(bent), effect$settings)), effect, 1e-10)
  by_kernel <- with_warnings(estimate_effect(bent, at, 12))
  expect_match(by_kernel$messages, "Set `smoother` to 'spline'")
  expect_null(by_kernel$value$nonlinear_p_value)
})

test_that("a step is named", {
  fitted <- suppressWarnings(linear_fit(counted(function(a) 1.5 * (a >= 15))))
  found <- with_warnings(by_spline(estimate_effect, fitted, c(8, 15), 10))
  expect_equal(found$value$table$status, c("ok", "misfit"))
  expect_match(found$messages, "jumps near dose 14.5", fixed = TRUE)
})

test_that("too few doses and an unknown smoother are refused", {
  few <- make_nuisances(treatment = rep(0:3, 100))
  expect_refused(by_spline(estimate_curve, few), "too few distinct doses")
  expect_refused(estimate_curve(bent, smoother = "loess"), "spline")
})

test_that("files keep the tests, and every plot draws", {
  effect <- by_spline(estimate_effect, bent, c(9, 12, 15))
  path <- withr::local_tempfile()
  write_result(effect, path)
  expect_identical(read_result(path)$nonlinear_p_value, effect$nonlinear_p_value)
  for (kind in c("effect", "overlap", "profile", "balance", "confounding", "tuning")) {
    layers <- ggplot2::ggplot_build(autoplot(effect, kind = kind))$data
    expect_gt(sum(vapply(layers, nrow, 0L)), 0)
  }
})

test_that("an analysis of a count gives a finding at doses that occur", {
  data <- counted(function(a) 0.1 * a, 800)
  analysis <- suppressWarnings(
    do.call(dose_analysis, c(list(data, y ~ a | x, repeats = 1), linear_learners))
  )
  table <- analysis$effect$table
  expect_true(all(c(table$dose, table$reference) %in% data$a))
  expect_equal(unique(table$status), "ok")
  expect_output(print(analysis), "rises with increasing a between 7 and 17")
})
