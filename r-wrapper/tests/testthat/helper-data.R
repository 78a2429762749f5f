linear <- function(x, y, weights, family) {
  beta <- stats::lm.wfit(cbind(1, as.matrix(x)), y, weights)$coefficients
  function(new) cbind(1, as.matrix(new)) %*% ifelse(is.na(beta), 0, beta)
}
linear_learners <- list(
  outcome_learner = linear, treatment_learner = linear, variance_learner = linear
)
fixed <- list(at = c(-0.5, 0, 0.8), threshold = 0.08, bandwidth = 0.5)

make_frame <- function(rows = 300) {
  withr::local_seed(1)
  frame <- data.frame(
    age = as.double(sample(20:69, rows, TRUE)),
    smoker = as.double(sample(0:1, rows, TRUE)),
    region = sample(c("west", "east", "north"), rows, TRUE)
  )
  frame$a <- (frame$age - 45) / 25 + 0.4 * (frame$region == "east") + stats::rnorm(rows)
  frame$y <- frame$a + frame$age / 20 + frame$smoker + stats::rnorm(rows)
  frame
}

make_arrays <- function(rows = 400) {
  withr::local_seed(2)
  grid <- seq(-4, 4, by = 0.5)
  x <- stats::rnorm(rows)
  dose <- 0.7 * x + stats::rnorm(rows)
  list(
    treatment = dose, outcome = x + sin(dose) + stats::rnorm(rows), grid = grid,
    mu = outer(0.9 * x, sin(grid), "+"), density = stats::dnorm(outer(0.7 * x, grid, "-"))
  )
}

make_nuisances <- function(..., rows = 400) {
  do.call(nuisances, utils::modifyList(make_arrays(rows), list(...)))
}

fixed_curve <- function(fitted) {
  do.call(estimate_curve, c(list(fitted), fixed))
}

linear_curve <- function(data, ..., outcome = "y", treatment = "a") {
  arguments <- utils::modifyList(c(linear_learners, fixed), list(...))
  do.call(dose_response, c(list(data, outcome, treatment), arguments))
}

linear_fit <- function(data = make_frame(600), ...) {
  do.call(cross_fit, c(list(data, "y", "a"), utils::modifyList(linear_learners, list(...))))
}

linear_analysis <- function(...) {
  suppressWarnings(do.call(dose_analysis, c(list(...), linear_learners)))
}

expect_same <- function(first, second, tolerance = 1e-12) {
  testthat::expect_equal(first$table, second$table, tolerance = tolerance)
  testthat::expect_equal(first$covariance, second$covariance, tolerance = tolerance)
}

expect_refused <- function(code, message) {
  testthat::expect_error(code, message, class = "dosetrim_input_error")
}

# The value of the code, with the messages of its dosetrim warnings as an attribute.
with_warnings <- function(code) {
  messages <- character()
  value <- withCallingHandlers(code, dosetrim_warning = function(warning) {
    messages <<- c(messages, conditionMessage(warning))
    invokeRestart("muffleWarning")
  })
  list(value = value, messages = paste(messages, collapse = "\n"))
}

# Skips a test whose material is absent, except in CI, where that is a failure.
require_that <- function(present, reason) {
  if (!present && Sys.getenv("CI") == "true") stop(reason)
  testthat::skip_if_not(present, reason)
}

# Runs a function in a new R process, which has its own JVM.
in_new_process <- function(work, ..., env = character()) {
  testthat::skip_if_not_installed("callr")
  callr::r(work, list(...), env = c(callr::rcmd_safe_env(), env), timeout = 120)
}
