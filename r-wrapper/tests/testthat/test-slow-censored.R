test_that("with two levels and covariates it agrees with riskRegression's ate", {
  skip_if_not_installed("riskRegression")
  withr::local_package("survival")
  withr::local_package("prodlim")
  data <- withr::with_seed(1, {
    x <- matrix(rnorm(6000), ncol = 2, dimnames = list(NULL, c("x1", "x2")))
    a <- rbinom(3000, 1, plogis(0.5 * x[, 1] - 0.3 * x[, 2]))
    times <- cbind(
      rexp(3000, 0.08 * exp(0.5 * x[, 1] + 0.4 * a)),
      rexp(3000, 0.08 * exp(0.6 * x[, 1] + 0.3 * x[, 2] + 0.5 * a)),
      rexp(3000, 0.04 * exp(0.3 * x[, 1]))
    )
    data.frame(x, a = factor(a), time = apply(times, 1, min), status = max.col(-times, "first") - 1)
  })
  theirs <- riskRegression::ate(
    event = riskRegression::CSC(Hist(time, status) ~ a + x1 + x2, data),
    treatment = glm(a ~ x1 + x2, binomial, data),
    censor = coxph(Surv(time, status == 0) ~ a + x1 + x2, data, x = TRUE),
    data = data, times = 4, cause = 1, estimator = "AIPTW,AIPCW", verbose = FALSE
  )
  ours <- dose_analysis(data, time ~ a | x1 + x2, event = "status", cause = 1, horizon = 4)
  estimates <- c(ours$curve$table$estimate, ours$effect$table$estimate[2])
  errors <- c(ours$curve$table$std_error, ours$effect$table$std_error[2])
  their_errors <- c(theirs$meanRisk$se, theirs$diffRisk$se)
  gaps <- estimates - c(theirs$meanRisk$estimate, theirs$diffRisk$estimate)
  expect_lt(max(abs(gaps) / their_errors), 0.5)
  expect_equal(errors / their_errors, rep(1, 3), tolerance = 0.1)
})
