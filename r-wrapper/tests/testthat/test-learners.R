weighted_frame <- function() transform(make_frame(), w = seq(1, 9, length.out = 300))

# linear_fit() would hide the test's own wrappers, which are found where cross_fit() is called.
fit_outcome <- function(learner, data = make_frame(), ...) {
  given <- utils::modifyList(c(linear_learners[-1], folds = 2), list(...))
  arguments <- c(list(data, "y", "a", outcome_learner = learner), given)
  do.call(cross_fit, arguments, envir = parent.frame())
}

test_that("a function that never reads its weights is named, and one that does is not", {
  ignoring <- function(x, y, weights, family) linear(x, y, rep(1, length(y)), family)
  by_position <- function(a, b, c, d) linear(a, b, rep(1, length(b)), d)
  late <- function(x, y, weights, family) function(new) linear(x, y, weights, family)(new)
  for (learner in list(ignoring, by_position)) {
    said <- capture_warnings(fit_outcome(learner, weighted_frame(), weights = "w"))
    expect_match(said, "`outcome_learner` cannot take weights")
    expect_length(said, 1)
    expect_length(capture_warnings(fit_outcome(learner)), 0)
  }
  said <- capture_warnings(fitted <- fit_outcome(late, weighted_frame(), weights = "w"))
  expect_length(said, 0)
  expect_identical(fitted$mu, fit_outcome(linear, weighted_frame(), weights = "w")$mu)
})

test_that("each warning is given once for the whole cross-fit", {
  noisy <- function(...) {
    for (message in c("first", "second", "first")) warning(message)
    linear(..1, ..2, rep(1, length(..2)))
  }
  for (workers in 1:2) {
    said <- capture_warnings(fit_outcome(noisy, treatment_learner = noisy, workers = workers))
    expect_identical(said, c("first", "second"))
  }
})

test_that("wrappers are told from other functions without SuperLearner", {
  wrapper <- as.function(c(alist(Y = , X = , newX = , ... = ), quote(NULL))) # nolint
  libraries <- list(
    wrapper, function(...) wrapper(..., k = 2), list(grid = NULL, names = "SL.glm_1"),
    list(wrapper, c("SL.glm", "screen.corP")), "SL.glm"
  )
  for (library in libraries) expect_true(is_library(library))
  for (other in list(linear, function(...) linear(...), function(...) 1, list(), list(1), 3)) {
    expect_false(is_library(other))
  }
})

test_that("a member that needs two columns gets zeros, and its use of weights is noted", {
  notes <- new.env()
  given <- list(X = data.frame(u = 1:3), newX = data.frame(u = 4), obsWeights = 1:3)
  picky <- function(...) {
    if (ncol(..1) < 2) stop("x should be a matrix with 2 or more columns")
    list(pred = unlist(..2))
  }
  made <- fit_member(picky, "picky", given, notes)
  expect_identical(made$pred, c(u = 4, u_zero = 0))
  expect_true(made$fit$padded)
  expect_false(fit_member(function(...) list(pred = ..3), "weighing", given, notes)$fit$padded)
  expect_identical(notes$weighted, c(picky = FALSE, weighing = TRUE))
  expect_error(fit_member(function(...) stop("no luck"), "broken", given, notes), "no luck")
})

test_that("an NA level is a category only in a covariate, and only if no rows are dropped", {
  frame <- make_frame()
  gap <- frame$region == "north"
  with_level <- transform(frame, region = addNA(factor(replace(region, gap, NA))))
  spelled <- transform(frame, region = replace(region, gap, "NA"))
  expect_identical(linear_fit(with_level)$mu, linear_fit(spelled)$mu)
  dropped <- with_warnings(linear_fit(with_level, missing = "drop"))
  expect_identical(dropped$value$mu, linear_fit(frame[!gap, ])$mu)
  clashing <- transform(frame, region = addNA(factor(ifelse(gap, NA, sub("east", "NA", region)))))
  expect_equal(linear_fit(clashing)$mu, linear_fit(frame)$mu)
  sick <- addNA(factor(replace(frame$y > 3, 1:2, NA)))
  expect_refused(linear_fit(transform(frame, y = sick)), "'y' has 2 missing values")
})

test_that("survival times are refused where they are not the outcome of a fit", {
  frame <- make_frame()
  frame$y <- structure(cbind(time = abs(frame$y), status = 1), type = "right", class = "Surv")
  expect_refused(cross_fit(frame, "age", "a", "y"), "Column 'y' is a Surv object.*the `outcome`")
  expect_refused(make_nuisances(outcome = frame$y, rows = 300), "`outcome` is a Surv object")
})

test_that("a library takes any column names, and its wrappers see them", {
  skip_if_not_installed("SuperLearner")
  frame <- make_frame()
  library <- list(c("SL.glm", "screen.corP"), "seeing")
  seen <- NULL
  seeing <- function(...) {
    seen <<- names(list(...)$X)
    SuperLearner::SL.mean(...)
  }
  expected <- fit_outcome(library)$mu
  clashing <- list(
    c("object", "mm"), c("s", "library"), c("index", "lib"), c("whichScreen", "tempWhichScreen")
  )
  for (pair in clashing) {
    names(frame)[1:2] <- pair
    expect_identical(fit_outcome(library, frame)$mu, expected)
    expect_identical(seen[1:2], pair)
  }
})

test_that("a library predicts as SuperLearner itself does", {
  skip_if_not_installed("SuperLearner")
  library <- list(c("SL.glm", "screen.corP"), "SL.lm", "SL.mean")
  direct <- function(x, y, weights, family) {
    fit <- SuperLearner::SuperLearner(
      y, x,
      family = family, SL.library = library, obsWeights = weights, cvControl = list(V = 5),
      env = asNamespace("SuperLearner")
    )
    function(new) predict(fit, new, onlySL = TRUE)$pred
  }
  fit <- function(learner) fit_outcome(learner, weighted_frame(), weights = "w")$mu
  expect_identical(fit(library), fit(direct))
})

test_that("every way to give a wrapper works with SuperLearner unattached", {
  skip_if_not_installed("SuperLearner")
  bare <- function(...) SL.glm(...) # nolint: object_usage_linter.
  indirect <- function(...) bare(...)
  local_class <- function(...) {
    given <- list(...)
    predictor <- linear(given$X, given$Y, given$obsWeights)
    list(pred = predictor(given$newX), fit = structure(list(predictor), class = "local_class"))
  }
  predict.local_class <- function(object, newdata, ...) object[[1]](newdata)
  created <- SuperLearner::create.Learner("SL.glm", list(model = FALSE))
  expected <- fit_outcome(linear, weighted_frame(), weights = "w")$mu
  ways <- list(
    "indirect", "local_class", bare, created, created$names, list(created),
    SuperLearner::SL.glm, list(SuperLearner::SL.glm)
  )
  for (way in ways) {
    expect_length(capture_warnings(fitted <- fit_outcome(way, weighted_frame(), weights = "w")), 0)
    expect_equal(fitted$mu, expected, tolerance = 1e-12)
  }
  expect_false(any(grepl("SuperLearner", search())))
})

test_that("glmnet fits one column", {
  skip_if_not_installed("SuperLearner")
  skip_if_not_installed("glmnet")
  frame <- make_frame()
  fitted <- fit_outcome(linear, frame, covariates = "age", treatment_learner = "SL.glmnet")
  held <- fitted$fold == 1
  # With one column the lasso is the least-squares line, flattened about the means.
  line <- predict(lm(a ~ age, frame[!held, ]), frame[held, ]) - mean(frame$a[!held])
  shrinkage <- (fitted$density_mean[held] - mean(frame$a[!held])) / line
  expect_lt(diff(range(shrinkage)), 1e-8)
  expect_true(shrinkage[1] > 0.5 && shrinkage[1] <= 1)
})

test_that("members that ignore weights, fail or lose the dose are named once", {
  skip_if_not_installed("SuperLearner")
  said <- capture_warnings(fit_outcome(c("SL.step", "SL.glm"), weighted_frame(), weights = "w"))
  expect_match(said, "'SL.step' in `outcome_learner` cannot take weights")
  expect_length(said, 1)

  broken <- function(...) stop("no luck")
  said <- capture_warnings(fitted <- fit_outcome(c("broken", "SL.glm")))
  failure <- "'broken' failed, and is left out of `outcome_learner`: no luck [failed_member]"
  expect_identical(said, failure)
  expect_equal(fitted$mu, fit_outcome(linear)$mu, tolerance = 1e-12)
  expect_refused(fit_outcome("broken"), "All algorithms dropped.*'broken': no luck")

  no_dose <- function(...) names(list(...)$X) != "a"
  said <- capture_warnings(fit_outcome(list(c("SL.glm", "no_dose"))))
  expect_match(said, "'no_dose' in `outcome_learner` dropped the dose 'a'")
  expect_length(said, 1)
})
