require_that(system.file(package = "AER") != "", "the package AER is not installed")
utils::data("Fatalities", package = "AER", envir = environment())
states <- transform(get("Fatalities"), rate = 1e4 * fatal / pop)

quietly <- function(...) suppressWarnings(dose_analysis(states, ...))

test_that("a beer tax's trend is that of the two-way regression", {
  for (controls in c("1", "unemp + income + drinkage")) {
    for (scale in c("linear", "log")) {
      formula <- stats::as.formula(paste("rate ~ beertax |", controls, "| state + year"))
      trend <- quietly(formula, dose_scale = scale)$trend$table
      dose <- if (scale == "log") "log2(beertax)" else "beertax"
      regression <- stats::lm(paste("rate ~", dose, "+", controls, "+ state + year"), states)
      expect_lt(abs(trend$estimate - stats::coef(regression)[[2]]), trend$std_error)
      expect_identical(trend$status, "ok")
    }
  }
})

test_that("the state as a covariate and the cluster is a fixed effect", {
  analysis <- quietly(rate ~ beertax | state + year, cluster = "state")
  expect_identical(analysis$nuisances$fixed_effects, "state")
  expect_lt(coef(analysis$trend), 0)
  expect_true("made_fixed_effect" %in% analysis$notices$code)
})

test_that("fixed effects are named in a formula or an argument, and are of any type", {
  first <- quietly(rate ~ beertax | unemp | state + year)$trend
  expect_same(quietly(rate ~ beertax | unemp, fixed_effects = ~ state + year)$trend, first)
  states$year <- as.Date(paste0(states$year, "-01-01"))
  states$state <- as.integer(states$state)
  other <- suppressWarnings(
    dose_analysis(states, "rate", "beertax", "unemp", fixed_effects = c("state", "year"))
  )
  expect_same(other$trend, first, 1e-9)
  expect_refused(cross_fit(states, rate ~ beertax | 1 | state, fixed_effects = "year"), "Leave out")
  expect_refused(cross_fit(states, rate ~ beertax | 1 | state^year), "every row is alone")
})

test_that("a trend has the methods of any result, and survives being saved", {
  analysis <- quietly(rate ~ beertax | unemp | state + year)
  path <- withr::local_tempfile()
  saveRDS(analysis, path)
  trend <- readRDS(path)$trend
  expect_same(do.call(estimate_trend, c(list(trend), trend$settings)), analysis$trend)
  expect_named(coef(trend), "trend")
  expect_equal(as.vector(confint(trend)), c(trend$table$conf_low, trend$table$conf_high))
  expect_identical(tidy(analysis, "trend")$term, "trend")
  expect_equal(glance(trend)$p.value, trend$table$p_value)
  expect_output(print(summary(trend)), "fixed effects for 'state' and 'year'")
  expect_equal(ggplot2::layer_data(plot(trend), 3)$x, trend$table$estimate)
  write_report(analysis, path)
  expect_match(readLines(path), "The bounds of the trend", all = FALSE)
})

test_that("the levels of an ordered factor count 1 each", {
  frame <- transform(make_frame(), a = findInterval(a, c(-0.5, 0.7)))
  trend_of <- function(dose) {
    frame$a <- dose
    estimate_trend(cross_fit(frame, y ~ a | age, treatment_type = "discrete"))
  }
  labels <- c("low", "middle", "high")
  expect_same(trend_of(ordered(frame$a, labels = labels)), trend_of(frame$a), 1e-9)
  expect_refused(trend_of(factor(frame$a, labels = labels)), "no order")
})

test_that("doses that few states share are not tested over their whole range", {
  effect <- quietly(rate ~ beertax | unemp | state + year)$effect
  expect_no_match(attr(effect, "about")$heading, "whole range")
  expect_identical(effect$nonlinear_p_value, NA_real_)
})
