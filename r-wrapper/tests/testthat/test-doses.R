zero_heavy <- function(rows = 1500) {
  withr::local_seed(3)
  x <- stats::rnorm(rows)
  a <- stats::rlnorm(rows, 0.4 * x, 0.8) * (stats::runif(rows) < stats::plogis(0.4 + x))
  data.frame(x, a, y = x - 3 * (a > 0) - 0.1 * a + stats::rnorm(rows))
}

test_that("a long-tailed dose with a mass at zero gives the true effect, also from a file", {
  fitted <- cross_fit(zero_heavy(), "y", "a",
    treatment_type = "auto", dose_scale = "auto", density_shape = "scores", folds = 2
  )
  expect_identical(c(fitted$treatment_type, fitted$dose_scale), c("semicontinuous", "log"))
  effect <- suppressWarnings(
    estimate_effect(fitted, debias = TRUE, interval = "t"),
    classes = "dosetrim_bandwidth_at_an_end"
  )
  table <- effect$table[-1, ]
  expect_true(all(abs(table$estimate + 3 + 0.1 * table$dose) < 3.5 * table$std_error))
  expect_lt(max(table$std_error), 0.3)
  path <- withr::local_tempfile()
  write_nuisances(fitted, path)
  expect_same(do.call(estimate_effect, c(list(read_nuisances(path)), effect$settings)), effect, 0)
  expect_equal(unname(confint(effect)[, 1]), effect$table$conf_low)
  for (kind in c("curve", "overlap", "profile", "balance", "confounding")) {
    # So wide a kernel moves one row by a standard error, of which the bounds warn again.
    picture <- suppressWarnings(plot(effect, kind = kind), classes = "dosetrim_doubtful_rows")
    expect_silent(ggplot2::ggplot_build(picture))
  }
})

test_that("the log scale is the analysis of the logged column, with slopes in the user's unit", {
  logged <- make_frame()
  raw <- linear_fit(transform(logged, a = exp(a)), dose_scale = "log")
  ours <- estimate_slope(raw, c(1, 2), debias = TRUE, bandwidth = 0.6)$table
  theirs <- estimate_slope(linear_fit(logged), log(1:2), debias = TRUE, bandwidth = 0.6)$table
  expect_equal(ours$estimate * 1:2, theirs$estimate, tolerance = 1e-9)
  expect_true(all(abs(theirs$estimate - 1) < 3 * theirs$std_error))
})

test_that("your own predictions can have zeros and missing outcomes", {
  arrays <- make_arrays()
  zero <- seq_len(400) %% 4 == 0
  made <- make_nuisances(
    treatment = exp(arrays$treatment) * !zero, grid = exp(arrays$grid), dose_scale = "log",
    outcome = replace(arrays$outcome, 4, NA), missing_probability = rep(0.01, 400),
    zero_probability = rep(0.25, 400), mu_zero = rep(0, 400)
  )
  curve <- estimate_curve(made, 0, bandwidth = 1, zero_threshold = 1e-6)
  expect_equal(curve$table$estimate, sum(arrays$outcome[zero][-1]) / 0.99 / 100)
  expect_refused(make_nuisances(mu_zero = rep(0, 400)), "go together")
})

test_that("bad doses are refused with their row", {
  expect_refused(cross_fit(zero_heavy(), "y", "a", dose_scale = "log"), "in row .*semicontinuous")
  expect_refused(
    linear_curve(make_frame(), trim = 0.1, threshold = NULL, debias = TRUE), "`debias`"
  )
})
