skip_if_not_installed("survival")

make_cohort <- function(rows = 1500, seed = 1, levels = NULL) {
  withr::with_seed(seed, {
    x <- rnorm(rows)
    a <- 0.4 * x + rnorm(rows)
    if (!is.null(levels)) a <- findInterval(a, levels)
    times <- cbind(
      rexp(rows, 0.12 * exp(0.6 * x + 0.3 * a)), rexp(rows, 0.08 * exp(0.6 * x + 0.4 * a)),
      rexp(rows, 0.04 * exp(0.3 * x))
    )
  })
  status <- max.col(-times, "first") - 1
  data.frame(
    x = x, a = a, years = apply(times, 1, min), status = status, death = 1 * (status > 0),
    ending = factor(status, 0:2, c("censored", "relapse", "other"))
  )
}

cohort <- make_cohort()
# The package is not attached, as it need not be for a user.
fitted_to <- function(formula, data = cohort, ...) {
  suppressWarnings(cross_fit(data, formula, horizon = 4, folds = 2, ...))
}
refused <- function(code) conditionMessage(expect_error(code, class = "dosetrim_input_error"))

test_that("Surv() in each of its codings is the columns of times and events", {
  plain <- suppressWarnings(
    cross_fit(cohort, "years", "a", "x", event = "death", horizon = 4, folds = 2)
  )
  expect_equal(plain$outcome_name, "risk of death by 4 years")
  with_column <- cohort
  with_column$followed <- survival::Surv(cohort$years, cohort$death)
  for (other in list(
    fitted_to(Surv(years, death) ~ a | x),
    fitted_to(survival::Surv(years, event = death + 1) ~ a | x),
    fitted_to(Surv(years, status > 0) ~ a | ., cohort[c("years", "status", "a", "x")]),
    fitted_to(years ~ a | x, event = ~death),
    fitted_to(followed ~ a | x, with_column),
    fitted_to(Surv(years, death) ~ a | x, tibble::as_tibble(cohort)),
    fitted_to(Surv(years, death) ~ a | x, data.table::as.data.table(cohort))
  )) {
    expect_identical(other$outcome, plain$outcome)
    expect_identical(other$adjusted_for, "x")
  }
  competing <- fitted_to(years ~ a | x, event = "status", cause = 1)
  named <- fitted_to(Surv(years, ending) ~ a | x, cause = "relapse")
  expect_identical(named$outcome, competing$outcome)
  expect_equal(named$outcome_name, "risk of relapse by 4 years")
  numbered <- fitted_to(Surv(years, factor(status)) ~ a | x, cause = 1)
  expect_identical(numbered$outcome, competing$outcome)
  expect_identical(is.na(named$known_outcome), cohort$status == 0 & cohort$years < 4)
})

test_that("a column of the censored may be negated", {
  data <- transform(cohort, censored = status == 0)
  expect_no_warning(cross_fit(data, Surv(years, !censored) ~ a | x, horizon = 2, folds = 2))
  expect_refused(fitted_to(Surv(years, censored) ~ a | x, data), "Give `censored`")
})

test_that("what it cannot take is refused by name", {
  expect_match(refused(fitted_to(Surv(years / 2, years, death) ~ a | x)), "delayed entry")
  expect_match(refused(fitted_to(Surv(years, death, type = "left") ~ a | x)), "left censoring")
  expect_match(refused(fitted_to(Surv(years, status) ~ a | x)), "absent.*0 means censored")
  expect_match(refused(fitted_to(Surv(yaers, death) ~ a | x)), "Did you mean 'years'")
  expect_match(refused(fitted_to(Surv(years, death) ~ a | x, event = "death")), "Leave out `event`")
  expect_match(refused(fitted_to(Surv(years, ending) ~ a | x)), "'relapse', 'other'")
  expect_match(refused(fitted_to(Surv(years, death) ~ a | x | status)), "`fixed_effects` cannot")
  expect_match(refused(fitted_to(Surv(years, death) ~ a | x + death)), "which is the `event`")
  expect_match(refused(fitted_to(Surv(years - 1, death) ~ a | x)), "negative times")
  expect_match(refused(cross_fit(cohort, Surv(years, death) ~ a | x)), "`horizon` is absent")
})

levelled <- make_cohort(3000, 2, c(-0.5, 0.5))
timings <- list(exact = identity, months = \(t) floor(12 * t) / 12, years = ceiling)

for (timing in names(timings)) {
  test_that(paste("with no covariates it agrees with survfit, for times in", timing), {
    data <- transform(levelled, years = timings[[timing]](years))
    curve <- function(formula, ...) {
      suppressWarnings(dose_analysis(data, formula, horizon = 4, ...))$curve$table
    }
    agrees <- function(table, estimates, errors) {
      expect_lt(max(abs(table$estimate - estimates) / errors), 0.5)
      expect_equal(table$std_error, unname(errors), tolerance = 0.1)
    }
    kaplan_meier <- survival::survfit(survival::Surv(years, death) ~ a, data)
    at_horizon <- summary(kaplan_meier, times = 4)
    agrees(curve(Surv(years, death) ~ a | 1), 1 - at_horizon$surv, at_horizon$std.err)
    means <- summary(kaplan_meier, rmean = 4)$table
    agrees(curve(Surv(years, death) ~ a | 1, measure = "time"), means[, 5], means[, 6])
    states <- summary(survival::survfit(survival::Surv(years, ending) ~ a, data), times = 4)
    agrees(
      curve(Surv(years, ending) ~ a | 1, cause = "relapse"), states$pstate[, 2], states$std.err[, 2]
    )
  })
}

test_that("the overall figure is survfit's, with weights and ties", {
  data <- transform(cohort, years = ceiling(4 * years) / 4, w = 1 + (x > 0))
  states <- survival::survfit(survival::Surv(years, ending) ~ 1, data, weights = w)
  risk <- fitted_to(Surv(years, ending) ~ a | x, data, cause = "other", weights = "w")
  expect_equal(risk$overall, summary(states, times = 4)$pstate[[3]], tolerance = 1e-12)
  alive <- survival::survfit(survival::Surv(years, death) ~ 1, data, weights = w)
  time <- fitted_to(Surv(years, ending) ~ a | x, data, measure = "time", weights = "w")
  expect_equal(time$overall, summary(alive, rmean = 4)$table[[5]], tolerance = 1e-12)
})

test_that("surveys, imputations, plots and RDS files take it", {
  skip_if_not_installed("survey")
  data <- transform(cohort, w = 1 + (x > 0), home = seq_along(x) %/% 5)
  analyse <- function(data, ...) {
    suppressWarnings(dose_analysis(data, Surv(years, death) ~ a | x, horizon = 4, repeats = 1, ...))
  }
  analysis <- analyse(survey::svydesign(~home, weights = ~w, data = data))
  plain <- analyse(data, weights = "w", cluster = "home")
  expect_equal(analysis$effect$table$estimate, plain$effect$table$estimate, tolerance = 0.2)
  pooled <- analyse(list(cohort, transform(cohort, x = x + sin(seq_along(x)) / 5)))
  expect_output(print(pooled), "the risk of death by 4 years")
  path <- withr::local_tempfile()
  saveRDS(plain, path)
  stored <- readRDS(path)
  stored$nuisances$treatment_name <- "edited, so that R's own copy is used"
  again <- do.call(estimate_curve, c(list(stored$nuisances), stored$curve$settings))
  expect_equal(again$table, plain$curve$table)
  picture <- plot(again)
  expect_match(picture$labels$caption, "censored.*Kaplan-Meier.*censoring")
  heights <- unlist(lapply(ggplot2::ggplot_build(picture)$data, `[[`, "yintercept"))
  expect_true(any(abs(heights - plain$nuisances$overall) < 1e-12))
})

test_that("hazards come from a function, or from a SuperLearner library", {
  logistic <- function(x, y, weights, family) {
    expect_named(x, c("x", "period", "a"))
    fit <- glm(y ~ ., family, cbind(x, y = y), weights)
    function(new) predict(fit, new, type = "response")
  }
  with_learner <- function(learner) {
    cross_fit(
      cohort, Surv(years, death) ~ a | x,
      horizon = 2, folds = 2, outcome_learner = learner, censoring_learner = learner
    )
  }
  own <- expect_no_warning(with_learner(logistic))
  rate <- with(cohort, 0.08 * exp(0.6 * x + 0.4 * a) + 0.04 * exp(0.3 * x))
  errors <- own$outcome + expm1(-2 * rate)
  expect_lt(abs(mean(errors)), 3 * sd(errors) / sqrt(length(errors)))
  skip_if_not_installed("SuperLearner")
  expect_equal(with_learner("SL.glm")$mu, own$mu, tolerance = 1e-6)
})
