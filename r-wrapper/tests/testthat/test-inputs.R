test_that("every form of a frame gives the same result, and is left as it was", {
  for (package in c("tibble", "data.table", "haven", "bit64")) skip_if_not_installed(package)
  frame <- make_frame()
  stata <- withr::local_tempfile(fileext = ".dta")
  haven::write_dta(transform(frame, smoker = haven::labelled(smoker, c(no = 0, yes = 1))), stata)
  forms <- list(
    tibble::as_tibble(frame),
    data.table::as.data.table(frame),
    haven::read_dta(stata),
    transform(frame, age = haven::labelled_spss(age, c(refused = 99), na_values = 99)),
    transform(frame, age = as.integer(age), smoker = smoker == 1),
    transform(frame, age = bit64::as.integer64(age), y = I(y)),
    transform(frame, region = factor(region, c("west", "unused", "north", "east"), ordered = TRUE)),
    within(frame, a <- matrix(a))
  )
  clean <- linear_curve(frame)
  for (data in forms) {
    before <- unserialize(serialize(data, NULL))
    expect_same(linear_curve(data), clean)
    expect_equal(data, before)
  }
  frame$age <- haven::labelled_spss(replace(frame$age, 3, 99), na_range = c(90, 100))
  expect_refused(linear_curve(frame), "'age' has 1 missing value, in row 3")
})

test_that("any column name works, and none is parsed", {
  frame <- make_frame()
  names <- c("stop('parsed')", NA, "a + b\\ \U0001f30d", "dose \"mg\"\n`", "co\u00fbt ($) ~ 1")
  by_formula <- function(x, y, weights, family) {
    fit <- lm(reformulate(names(x), "y"), cbind(x, y = y))
    function(new) predict(fit, new)
  }
  odd <- linear_curve(
    setNames(frame, names), outcome = names[5], treatment = names[4], outcome_learner = by_formula
  )
  expect_same(odd, linear_curve(frame), 1e-9)
  expect_identical(odd$nuisances$outcome_name, names[5])
})

test_that("every form of a matrix gives the same result", {
  arrays <- make_arrays()
  mu <- round(arrays$mu)
  clean <- fixed_curve(make_nuisances(mu = mu))
  for (form in list(`storage.mode<-`(mu, "integer"), as.data.frame(mu), cbind(0, mu)[, -1])) {
    other <- make_nuisances(
      mu = form, treatment = matrix(arrays$treatment), outcome = array(arrays$outcome)
    )
    expect_same(fixed_curve(other), clean, 0)
  }
})

test_that("bad frames and settings are refused before any learner runs", {
  frame <- make_frame()
  refuses <- function(message, data = frame, ...) {
    expect_refused(
      linear_curve(data, treatment_learner = function(x, y, weights, ...) stop("it ran"), ...),
      message
    )
  }
  spoil <- function(values, value) replace(values, c(4, 9), value)
  refuses("'y' has 2 missing values, the first in row 4", transform(frame, y = spoil(y, NA)))
  refuses("'region' has 2 missing values", transform(frame, region = factor(spoil(region, NA))))
  refuses("'age' has 2 infinite", transform(frame, age = spoil(age, Inf)), missing = "drop")
  refuses(
    "'a' has 300 text values, the first in row 1.*as text",
    transform(frame, a = format(a, decimal.mark = ","))
  )
  refuses("'a' has 300 text values", transform(frame, a = factor(round(a))))
  refuses("'age' has 300 text values.*as text", transform(frame, age = as.character(age)))
  refuses("'day' has 300 Date values", transform(frame, day = as.Date("2020-01-01") + 1:300))
  refuses("'id' has 300 different.*identifier", transform(frame, id = paste0("p", 1:300)))
  refuses("'w' has 2 negative values", transform(frame, w = spoil(age, -1)), weights = "w")
  refuses("'a' is constant", transform(frame, a = 2))
  refuses("only two values.*'discrete'", transform(frame, a = a > 0))
  refuses("8 rows, too few for 5 `folds`", head(frame, 8))
  refuses("0 rows", head(frame, 0))
  refuses("`data` is a matrix", as.matrix(frame))
  refuses("includes 'a', which is the `treatment`", covariates = c("age", "a"))
  refuses("includes 'y', which is the `outcome`", covariates = "y")
  refuses("Did you mean 'region'", covariates = "regoin")
  refuses("no argument `bandwith`. Did you mean 'bandwidth'", bandwith = 1)
  refuses("`weights` must be the name of one column", weights = frame$age)
  refuses("`folds` has 2 values", folds = 1:2)
  refuses("`grid` must be sorted.*position 3", grid = c(0, 2, 1))
  refuses("`grid` has 2001 nodes", grid = 0:2000)
  refuses("300 levels, but the limit is 100", treatment_type = "discrete")
  refuses("`at` has 40, outside the range of `grid`", at = 40)
  refuses("`at` has 1001 doses", at = numeric(1001))
  refuses("10001 candidates", bandwidth = rep(1, 10001))
  refuses("Both `threshold` and `trim`", trim = 0.1)
  refuses("`threshold` has a missing value", threshold = NA)
  refuses("`bandwidth` has an infinite value", bandwidth = Inf)
  refuses("`outcome_learner` is a numeric", outcome_learner = 3)
})

test_that("bad nuisances are refused", {
  arrays <- make_arrays()
  expect_refused(make_nuisances(mu = t(arrays$mu)), "`mu` has shape 17 x 400.*transposed")
  expect_refused(make_nuisances(outcome = arrays$outcome[-1]), "`outcome` has 399 values")
  expect_refused(make_nuisances(outcome = factor(arrays$outcome)), "`outcome` holds factor")
  expect_refused(
    make_nuisances(mu = replace(arrays$mu, 405, NA)), "`mu` has 1 missing value, in row 5"
  )
  expect_refused(make_nuisances(density = -arrays$density), "`density` has 6800 negative")
  expect_refused(make_nuisances(density = NULL), "either `density`, or both")
  expect_refused(make_nuisances(cluster = c(NA, 2:400)), "`cluster` has 1 missing")
  expect_refused(make_nuisances(grid = rev(arrays$grid)), "`grid` must be sorted")
  expect_refused(make_nuisances(wieghts = 1), "Did you mean 'weights'")
  expect_refused(estimate_curve(make_nuisances(), treshold = 1), "Did you mean 'threshold'")
  expect_refused(estimate_effect(make_nuisances(), trim = 0.1), "retained at both")
  expect_refused(estimate_curve(make_frame()), "`nuisances` is a data.frame")
})

test_that("a matrix of 64-bit integers is read as its numbers", {
  skip_if_not_installed("bit64")
  mu <- round(10 * make_arrays()$mu)
  wide <- bit64::as.integer64(mu)
  dim(wide) <- dim(mu)
  expect_same(fixed_curve(make_nuisances(mu = wide)), fixed_curve(make_nuisances(mu = mu)))
})
