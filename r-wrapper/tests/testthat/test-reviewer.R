test_that("groups and ratios keep their meaning", {
  frame <- transform(make_frame(900), y = y + 9)
  fitted <- linear_fit(frame)
  settings <- c(list(fitted), fixed, reference = 0, contrast = "ratio")
  effect <- do.call(estimate_effect, c(settings, by = "region"))
  expect_same(do.call(estimate_effect, c(settings, list(by = factor(frame$region)))), effect, 0)
  expect_equal(anyDuplicated(tidy(effect)$term), 0)
  expect_equal(unname(coef(effect)), with(effect$table, mean_at_dose / mean_at_reference))
  expect_equal(unname(confint(effect)[, 2]), effect$table$conf_high)
  compared <- compare_groups(effect, "west")
  ratio <- coef(effect)[["east: 0.8"]] / coef(effect)[["west: 0.8"]]
  expect_equal(coef(compared)[["east: 0.8"]], ratio)
  expect_true(compared$global_p_value > 0 && compared$global_p_value <= 1)
  expect_equal(nrow(covariate_balance(effect)), 9 * ncol(fitted$covariates))
  for (kind in c("curve", "profile", "balance", "confounding")) {
    expect_silent(ggplot2::ggplot_build(plot(effect, kind = kind)))
  }
  unlabelled <- function(labels, row) estimate_curve(fitted, by = replace(labels, row, NA))
  expect_refused(unlabelled(frame$region, 2), "missing label in row 2")
  expect_refused(unlabelled(frame$smoker, 3), "missing label in row 3")
})

test_that("bounds take shares or a benchmark", {
  frame <- make_frame(2000)
  effect <- estimate_effect(linear_fit(frame), 1, 0, debias = TRUE)
  bounds <- confounding_bounds(effect)
  expect_equal(confounding_bounds(effect, 0.12)$bias, 2 * bounds$bias)
  share <- bounds$robustness_value
  expect_equal(confounding_bounds(effect, share, share)$bound_low, 0)
  short <- linear_fit(frame, covariates = c("smoker", "region"))
  squares <- function(formula) sum(stats::resid(stats::lm(formula, frame))^2)
  expect_equal(
    confounding_bounds(effect, benchmark = short)$outcome_share,
    squares(y ~ a + smoker + region) / squares(y ~ .) - 1,
    tolerance = 0.02
  )
  other_rows <- linear_fit(covariates = c("smoker", "region"))
  expect_refused(confounding_bounds(effect, benchmark = other_rows), "has 600 subjects")
  expect_refused(confounding_bounds(effect, benchmark = effect), "has every covariate")
  expect_refused(confounding_bounds(effect, -0.1), "`outcome_share`")
})

test_that("long names that differ in the middle stay apart in pictures", {
  long <- sprintf("answer to survey question %d at the first visit", c(1, 12))
  frame <- stats::setNames(make_frame()[c("age", "smoker", "a", "y")], c(long, "a", "y"))
  picture <- plot(suppressWarnings(estimate_curve(linear_fit(frame))), kind = "balance")
  labels <- ggplot2::layer_scales(picture)$y$get_labels()
  expect_setequal(gsub("\\D", "", labels), c("1", "12"))
})
