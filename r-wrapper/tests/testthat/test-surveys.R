require_that(requireNamespace("survey", quietly = TRUE), "the package survey is not installed")

public <- function(name, set = name) {
  found <- new.env()
  utils::data(list = set, package = "survey", envir = found)
  found[[name]]
}

# The survey package's covariance of the means of our influence values, which are zero elsewhere.
expect_survey_errors <- function(design, result) {
  estimated <- !is.na(coef(result))
  values <- influence(result)[, estimated, drop = FALSE]
  used <- is.finite(design$prob)
  whole <- matrix(0, length(used), ncol(values))
  whole[used, ] <- values
  expected <- unname(stats::vcov(survey::svymean(whole, design)))
  expect_equal(unname(vcov(result)[estimated, estimated, drop = FALSE]), expected, tolerance = 1e-9)
}

expect_all_errors <- function(design, formula, ...) {
  fitted <- suppressWarnings(cross_fit(design, formula, treatment_type = "auto"))
  results <- suppressWarnings(list(
    estimate_trend(fitted, interval = "t"), estimate_trend(fitted, ...),
    estimate_effect(fitted, ...)
  ))
  for (result in results) expect_survey_errors(design, result)
  expect_lte(results[[1]]$table$df, survey::degf(design))
  results[[1]]
}

nhanes_design <- function(rows = TRUE) {
  data <- public("nhanes")[rows, ]
  data[c("age", "race")] <- list(as.integer(data$agecat), factor(data$race))
  whole <- survey::svydesign(
    ~SDMVPSU,
    strata = ~SDMVSTRA, weights = ~WTMEC2YR, nest = TRUE, data = data
  )
  whole[!is.na(data$HI_CHOL), ]
}
cholesterol <- HI_CHOL ~ age | race + RIAGENDR

test_that("the errors on NHANES are the survey package's, by group and in a subset", {
  design <- nhanes_design()
  trend <- expect_all_errors(design, cholesterol, by = "race")
  expect_output(print(trend), "31 clusters, 15 strata")
  some <- subset(design, race == 4 | (race == 3 & SDMVPSU == 1))
  expect_all_errors(subset(some, SDMVSTRA != 75 | SDMVPSU == 1), cholesterol, by = "RIAGENDR")
})

test_that("a lone cluster is centred as by the survey package's 'adjust'", {
  withr::local_options(survey.lonely.psu = "adjust")
  design <- nhanes_design(with(public("nhanes"), SDMVSTRA != 83 | SDMVPSU == 1))
  trend <- expect_all_errors(design, cholesterol, by = "RIAGENDR")
  expect_warning(estimate_trend(trend, interval = "t"), "In 1 of the 15 strata")
})

test_that("the errors on apistrat are the survey package's", {
  schools <- public("apistrat", "api")
  design <- survey::svydesign(~1, strata = ~stype, weights = ~pw, data = schools)
  scores <- api00 ~ meals | ell + avg.ed + stype
  trend <- expect_all_errors(design, scores, by = "stype")
  expect_all_errors(subset(design, awards == "Yes"), scores, by = "stype")
  by_columns <- suppressWarnings(cross_fit(schools, scores, weights = ~pw, strata = ~stype))
  expect_same(estimate_trend(by_columns, interval = "t"), trend, 1e-9)
})

test_that("a subset of a calibrated design leaves out the other rows", {
  frame <- transform(make_frame(), w = 1 + age / 50, psu = seq_len(300) %% 40)
  design <- survey::svydesign(~psu, weights = ~w, data = frame)
  totals <- data.frame(smoker = 0:1, Freq = c(700, 300))
  old <- subset(survey::postStratify(design, ~smoker, totals), age > 30)
  fitted <- linear_fit(old)
  expect_equal(fitted$weights, unname(stats::weights(old)[frame$age > 30]))
  expect_identical(linear_fit(design)$adjusted_for, c("age", "smoker", "region"))
})

test_that("other designs are refused by name", {
  design <- survey::svydesign(~dnum, weights = ~pw, data = public("apiclus1", "api"))
  scores <- api00 ~ meals | ell
  expect_refused(dose_analysis(survey::as.svrepdesign(design), scores), "replicate weights")
  expect_refused(dose_analysis(design, scores, weights = "pw"), "has its own `weights`")
  expect_refused(dose_analysis(design, scores, strata = stype), "named in quotes")
})
