test_that("predictions match a plain weighted cross-fit", {
  frame <- transform(make_frame(), w = seq(1, 9, length.out = 300))
  fitted <- linear_fit(frame, weights = "w")
  expect_equal(as.vector(table(fitted$fold)), rep(60, 5))
  for (fold in 1:5) {
    held <- fitted$fold == fold
    dose <- lm(a ~ age + smoker + region, frame[!held, ], weights = w)
    expect_equal(fitted$density_mean[held], unname(predict(dose, frame[held, ])))
    outcome <- lm(y ~ age + smoker + region + a, frame[!held, ], weights = w)
    at_node <- transform(frame[held, ], a = fitted$grid[8])
    expect_equal(fitted$mu[held, 8], unname(predict(outcome, at_node)))
  }
})

test_that("the defaults recover a known effect, whatever the dose's unit, seed state or workers", {
  frame <- make_frame()
  withr::local_seed(5)
  state <- .Random.seed
  fitted <- cross_fit(frame, "y", "a")
  expect_identical(.Random.seed, state)
  row <- estimate_effect(fitted, 1, 0, bandwidth = 0.2)$table
  expect_lt(abs(row$estimate - 1), min(3 * row$std_error, 0.9))
  expect_identical(cross_fit(frame, "y", "a", workers = 2)$mu, fitted$mu)
  milligrams <- cross_fit(transform(frame, a = 1000 * a + 5e4), "y", "a")
  tables <- lapply(list(fitted, milligrams), function(x) suppressWarnings(estimate_curve(x))$table)
  expect_equal(tables[[1]][2:7], tables[[2]][2:7], tolerance = 1e-8)
})

test_that("a real SuperLearner library works, with the user's own wrapper", {
  skip_if_not_installed("SuperLearner")
  frame <- transform(make_frame(), w = 1:300 + 100, home = 1:300 %/% 3)
  names(frame)[1:2] <- c("Y", "smoker ~ 1")
  own_wrapper <- function(...) SuperLearner::SL.glm(...)
  curve <- dose_response(frame, "y", "a",
    weights = "w", cluster = "home", outcome_learner = "own_wrapper", treatment_learner = "SL.glm",
    variance_learner = linear,
    at = fixed$at, threshold = fixed$threshold, bandwidth = fixed$bandwidth
  )
  expect_same(curve, linear_curve(frame, weights = "w", cluster = "home"), 1e-8)
  binary <- linear_fit(transform(make_frame(), y = y > 3), outcome_learner = c("SL.glm", "SL.mean"))
  expect_true(all(binary$mu > 0 & binary$mu < 1))
  expect_refused(linear_curve(frame, outcome_learner = "SL.none"), "no such SuperLearner wrapper")
})

test_that("learners are fitted once a fold, and their faults are named", {
  fits <- 0
  counting <- function(x, y) {
    fits <<- fits + 1
    function(new) rep(1, nrow(new))
  }
  frame <- transform(make_frame(), w = rep(1:3, 100))
  bar <- capture_messages(
    linear_curve(frame, outcome_learner = counting, folds = 3, progress = TRUE)
  )
  expect_match(bar, "fitting the outcome learner", all = FALSE)
  expect_equal(fits, 3)
  expect_match(
    with_warnings(linear_curve(frame, outcome_learner = counting, weights = "w"))$messages,
    "cannot take weights"
  )
  for (workers in 1:2) {
    failing <- function(...) stop("no luck")
    expect_refused(
      linear_curve(frame, outcome_learner = failing, workers = workers),
      "`outcome_learner` failed: no luck"
    )
  }
  expect_refused(
    linear_curve(frame, outcome_learner = function(...) function(new) NA), "finite prediction"
  )
})

test_that("clusters stay within folds, and copies change no standard error", {
  frame <- transform(make_frame(), home = paste0("h", 1:300))
  fit <- function(data) {
    linear_curve(data, cluster = "home", density_shape = "normal", grid = -10:10 / 2)
  }
  copied <- fit(frame[rep(1:300, 4), ])
  expect_equal(nrow(unique(data.frame(copied$nuisances[c("cluster", "fold")]))), 300)
  expect_equal(copied$table$std_error, fit(frame)$table$std_error, tolerance = 1e-9)
})

test_that("discrete treatments and binary outcomes", {
  frame <- transform(make_frame(), a = cut(a, c(-9, -0.3, 0.8, 9), c("none", "some", "lots")))
  fitted <- cross_fit(frame, "y", "a", treatment_type = "discrete")
  expect_identical(fitted$levels, c("none", "some", "lots"))
  expect_equal(rowSums(fitted$density), rep(1, 300))
  expect_lte(max(apply(table(fitted$fold, fitted$treatment), 2, function(n) diff(range(n)))), 1)
  expect_true(all(diff(estimate_effect(fitted)$table$estimate) > 0))
  two <- linear_fit(transform(frame, a = a != "none"), treatment_type = "discrete")
  expect_gt(estimate_effect(two, TRUE, FALSE)$table$conf_low, 0)

  frame <- make_frame()
  numbers <- suppressWarnings(linear_curve(transform(frame, y = y > 3), outcome_learner = NULL))
  text <- with_warnings(
    linear_curve(transform(frame, y = ifelse(y > 3, "yes", "no")), outcome_learner = NULL)
  )
  expect_match(text$messages, "'yes' counts as 1")
  expect_same(numbers, text$value)
  expect_true(all(numbers$nuisances$mu > 0 & numbers$nuisances$mu < 1))
})

test_that("dropping removes one set of rows from everything", {
  frame <- transform(make_frame(), w = 1:300 + 100, home = 1:300 %/% 3)
  holed <- frame
  columns <- c("y", "a", "region", "w", "home")
  for (i in 1:5) holed[10 * i, columns[i]] <- NA
  folds <- replace(frame$home %% 4, 7, NA)
  dropped <- with_warnings(
    linear_curve(holed, weights = "w", cluster = "home", folds = folds, missing = "drop")
  )
  expect_match(dropped$messages, "Dropped 6 rows")
  kept <- -c(7, 1:5 * 10)
  expect_same(
    dropped$value, linear_curve(frame[kept, ], weights = "w", cluster = "home", folds = folds[kept])
  )
})

test_that("awkward data work with a warning", {
  frame <- make_frame()
  sixth <- seq_len(300) == 6
  expect_works <- function(data, warning, ...) {
    fit <- with_warnings(dose_response(data, "y", "a", folds = 2, ...))
    expect_match(fit$messages, warning)
    table <- fit$value$table
    expect_true(any(is.finite(table$estimate)))
    expect_identical(is.finite(table$estimate), table$status != "no_support")
  }
  expect_works(transform(frame, region = ifelse(sixth, "moon", region)), "'moon' in 'region'")
  expect_works(transform(frame, same = 3), "constant and adjust for nothing: 'same'")
  expect_works(transform(frame, rare = sixth), "one fold.*'rare'")
  expect_works(transform(frame, y = sixth), "rare outcome, with 1 event")
  expect_works(transform(frame, w = 1 - sixth), "zero in 1 row", weights = "w")
  expect_works(transform(frame, a = (age - 45) / 25 + a / 50), "nearly determine")
  expect_works(transform(frame, a = ifelse(sixth, 900, a)), "900 lies 17 standard deviations")
  expect_works(transform(frame, a = exp(1.5 * a)), "long tail.*to 'log'")
  expect_works(transform(frame, a = pmax(a, 0)), "tied at 0.*semicontinuous")
  expect_works(transform(frame, a = round(a) + 0.1), "tied at.*to 'spline'")
  negative <- function(...) function(new) rep(-1, nrow(new))
  expect_works(frame, "negative or tiny variance for 300 rows", variance_learner = negative)
  for (covariates in list("smoker", c("smoker", "region"), "age")) {
    curve <- linear_curve(
      frame, covariates = covariates, outcome_learner = NULL, treatment_learner = NULL
    )
    expect_false(is.unsorted(curve$table$estimate))
  }
})
