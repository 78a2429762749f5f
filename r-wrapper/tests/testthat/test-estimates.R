expect_authors_figures <- function(nuisances_path, grid, expected_path) {
  data <- read.csv(nuisances_path)
  fitted <- nuisances(
    data$treatment, data$outcome, grid, data[grep("mu_[0-9]", names(data))],
    density_mean = data$density_mean, density_sd = data$density_sd, mu_observed = data$mu_observed
  )
  columns <- list(
    trimmed = c("estimate", "std_error", "retained"),
    untrimmed = c("untrimmed", "untrimmed_std_error"),
    dr_subset = c("dr_trimmed_sample", "dr_trimmed_sample_std_error")
  )
  expected <- read.csv(expected_path)
  expect_equal(nrow(expected), 20)
  for (want in split(expected, expected$bandwidth)) {
    for (estimator in names(columns)) {
      got <- suppressWarnings(estimate_curve(
        fitted, want$dose,
        threshold = 0.05, epsilon = 0.01, bandwidth = want$bandwidth[1], quadrature = "grid",
        estimator = estimator
      ))
      wanted <- as.matrix(want[columns[[estimator]]])
      values <- as.matrix(got$table[columns$trimmed[seq_len(ncol(wanted))]])
      expect_lt(max(abs(values - wanted) / pmax(1, abs(wanted))), 1e-9)
    }
  }
}

test_that("the authors' script is matched on an input from a formula", {
  folder <- "../../../java-core/src/test/resources/authors"
  skip_if_not(dir.exists(folder), "the authors' figures are only in a checkout")
  paths <- file.path(folder, c("formula-nuisances.csv", "formula-expected.csv"))
  expect_authors_figures(paths[1], seq(-5, 5, by = 0.25), paths[2])
})

test_that("the authors' script is matched on NMES", {
  folder <- Sys.getenv("DOSETRIM_DATA")
  skip_if_not(dir.exists(folder), "the NMES reference data are absent; set DOSETRIM_DATA")
  paths <- file.path(folder, c("nmes-nuisances.csv.gz", "nmes-expected.csv"))
  expect_authors_figures(paths[1], seq(-4, 8, by = 0.1), paths[2])
})

test_that("resolved settings repeat the estimate", {
  fitted <- suppressWarnings(linear_fit())
  for (settings in list(list(), list(trim = 0.1, softness = "auto"), list(epsilon = "auto"))) {
    curve <- suppressWarnings(do.call(estimate_curve, c(list(fitted), settings)))
    expect_same(curve, do.call(estimate_curve, c(list(fitted), curve$settings)), 0)
    path <- curve$tuning$bandwidth
    expect_identical(path$bandwidth[path$chosen], curve$settings$bandwidth)
  }
})

test_that("the model generics agree with the table", {
  weights <- seq(1, 5, length.out = 400)
  effect <- estimate_effect(make_nuisances(weights = weights), c(-1, 0, 1), 0, bandwidth = 0.5)
  table <- as.data.frame(effect)
  expect_equal(unname(coef(effect)), table$estimate)
  expect_equal(unname(sqrt(diag(vcov(effect)))), table$std_error)
  expect_equal(confint(effect, level = 0.8), confint.default(effect, level = 0.8))
  expect_equal(crossprod(influence(effect) * weights / mean(weights)) / (400 * 399), vcov(effect))
  expect_equal(tidy(effect)[c("std.error", "conf.low", "p.value")],
    table[c("std_error", "conf_low", "p_value")],
    ignore_attr = TRUE
  )
  expect_equal(glance(effect)[c("nobs", "bandwidth", "p.value")], data.frame(
    nobs = 400, bandwidth = 0.5, p.value = effect$global_p_value
  ))
  expect_identical(table$estimate[2], 0)
  expect_output(print(effect), "no effect at any dose")
  expect_output(print(summary(effect)), "looks\\s+calibrated")
})

test_that("contrasts, projections, profiles and sweeps", {
  fitted <- linear_fit()
  curve <- estimate_curve(fitted, c(-1, 0, 0.5, 1), threshold = 0.1, bandwidth = 0.5)
  contrast <- c(0, -1, 0, 1)
  expect_equal(compare_doses(curve, 1, 0)$std_error^2, drop(contrast %*% vcov(curve) %*% contrast))
  line <- lm(estimate ~ dose + I(dose^2), curve$table)
  expect_equal(project_curve(curve, 2)$estimate, unname(coef(line)))
  profile <- covariate_profile(curve)
  expect_equal(
    profile$mean_before[profile$covariate == "age" & profile$dose == 1],
    weighted.mean(fitted$covariates[, "age"], dnorm(fitted$treatment, 1, 0.5))
  )
  sweep <- sweep_settings(fitted, c(0.05, 0.1), bandwidth = c(0.5, 1), at = curve$table$dose)
  expect_equal(sweep[9:12, names(curve$table)], curve$table, ignore_attr = TRUE)
})

test_that("labelled levels", {
  arrays <- make_arrays()
  labels <- c("low", "mid", "high")
  codes <- findInterval(arrays$treatment, c(-0.5, 0.5))
  levelled <- function(treatment, grid) {
    chances <- matrix(1 / 3, 400, 3)
    nuisances(
      treatment, arrays$outcome, grid, arrays$mu[, 1:3], chances, treatment_type = "discrete"
    )
  }
  effect <- estimate_effect(levelled(factor(labels[codes + 1]), labels), c("high", "low"), "mid")
  expect_identical(effect$table$dose, c("high", "low"))
  numbered <- estimate_effect(levelled(codes, 0:2), c(2, 0), 1)
  expect_identical(effect$table$estimate, numbered$table$estimate)
  expect_silent(ggplot2::ggplot_build(plot(effect)))
})

test_that("warnings have their class", {
  expect_warning(
    estimate_curve(make_nuisances(), c(0, 3.2), bandwidth = 0.2), "status sparse",
    class = "dosetrim_warning"
  )
})

test_that("every kind of plot draws, labelled with the user's names", {
  frame <- make_frame()
  names(frame)[4] <- "dose (mg)"
  curve <- suppressWarnings(linear_curve(frame, treatment = "dose (mg)", softness = "auto"))
  withr::local_pdf(NULL)
  for (kind in c("curve", "overlap", "profile", "tuning")) {
    expect_silent(print(plot(curve, kind = kind)))
  }
  expect_identical(autoplot(curve)$labels[c("x", "y")], list(x = "dose (mg)", y = "y"))
  drawn <- lapply(ggplot2::ggplot_build(plot(curve))$data, `[[`, "y")
  expect_true(any(vapply(drawn, function(y) isTRUE(all.equal(y, curve$table$estimate)), NA)))
  empty <- suppressWarnings(linear_curve(make_frame(), estimator = "plugin", threshold = 50))
  expect_silent(print(plot(empty)))
  expect_refused(plot(curve, kind = "pie"), "`kind` must be")
})

test_that("dplyr filters a result's table", {
  skip_if_not_installed("dplyr")
  curve <- suppressWarnings(fixed_curve(make_nuisances()))
  least <- 0
  expect_identical(dplyr::filter(curve, dose >= least)$estimate, curve$table$estimate[2:3])
})
