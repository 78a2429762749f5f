fit <- function(data, formula, ...) {
  cross_fit(
    data, formula, ...,
    outcome_learner = linear, treatment_learner = linear, variance_learner = linear
  )
}

expect_same_fit <- function(first, second) {
  parts <- c("outcome", "treatment", "mu", "density_mean", "weights")
  expect_equal(unclass(first)[parts], unclass(second)[parts], tolerance = 1e-9)
}

test_that("terms are computed as the same columns would be", {
  frame <- transform(make_frame(), y = exp(y), ward = 1:300 %% 3)
  made <- transform(frame, y = log(y), old = as.double(age > 50), ward = paste0("w", ward))
  limit <- 50
  expect_same_fit(
    fit(frame, log(y) ~ a | I(age > limit) + factor(ward)), fit(made, y ~ a | old + ward)
  )
})

test_that("a dot is every column that has no other part and was not taken away", {
  frame <- transform(make_frame(), w = 1 + 1:300 %% 2, id = 1:300)
  expect_same_fit(
    fit(transform(frame, y = exp(y)), log(y) ~ a | . - id - smoker, weights = ~w),
    fit(frame, y ~ a | age + region, weights = "w")
  )
  expect_refused(fit(frame, y ~ a | . - ids), "'ids'")
  expect_refused(fit(frame, y ~ a | . - factor(id)), "never added")
})

test_that("a term that loses values is refused, unless they lie outside the subset", {
  frame <- make_frame()
  expect_refused(fit(frame, y ~ log(a) | age), "has no value in [0-9]+ of the rows")
  expect_same_fit(
    fit(frame, y ~ log(a) | age, subset = a > 0), fit(frame[frame$a > 0, ], y ~ log(a) | age)
  )
})

test_that("a subset is its rows alone, however it is written", {
  frame <- transform(make_frame(), smoker = replace(smoker, 1:9, NA))
  rows <- which(frame$smoker == 0 | frame$age > 60)
  alone <- fit(frame[rows, ], y ~ a | age)
  unknown <- sprintf("Dropped %d rows", sum(frame$age[1:9] <= 60))
  expect_warning(bare <- fit(frame, y ~ a | age, subset = smoker == 0 | age > 60), unknown)
  expect_warning(quoted <- fit(frame, y ~ a | age, subset = ~ smoker == 0 | age > 60), unknown)
  expect_same_fit(bare, alone)
  expect_same_fit(quoted, alone)
  expect_same_fit(fit(frame, y ~ a | age, subset = rows), alone)
  expect_refused(fit(frame, y ~ a | age, subset = c(TRUE, FALSE)), "has 2 values")
  frame$a[c(3, 250)] <- Inf
  expect_refused(fit(frame, y ~ a | age, subset = -(1:99)), "row 250")
})

test_that("a subset of a survey is the survey package's domain", {
  require_that(requireNamespace("survey", quietly = TRUE), "survey is not installed")
  frame <- transform(make_frame(600), home = 0:599 %/% 6, area = 0:599 %/% 120, w = 1 + smoker)
  design <- survey::svydesign(~home, strata = ~area, weights = ~w, data = frame)
  expect_same(
    fixed_curve(fit(
      frame, y ~ a | age,
      subset = home %% 3 > 0, weights = ~w, cluster = ~home, strata = ~area
    )),
    fixed_curve(fit(subset(design, home %% 3 > 0), y ~ a | age)), 1e-9
  )
})

test_that("the groups of a tibble are mentioned, unless they are used", {
  frame <- tibble::as_tibble(make_frame())
  groups <- data.frame(smoker = 0:1, .rows = I(split(1:300, frame$smoker)))
  grouped <- structure(frame, groups = groups, class = c("grouped_df", class(frame)))
  messages <- function(...) linear_analysis(grouped, y ~ a | age + smoker, ...)$notices$message
  expect_match(messages(), "grouped by 'smoker'", all = FALSE)
  expect_no_match(c("", messages(by = "smoker")), "grouped by")
})
