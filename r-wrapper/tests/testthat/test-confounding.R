by_sex <- function() {
  withr::local_seed(1)
  data <- data.frame(
    age = rnorm(1000), sex = sample(c("female", "male"), 1000, TRUE),
    state = sample(paste0("s", 1:50), 1000, TRUE), hospital = sample(40, 1000, TRUE)
  )
  shared <- ifelse(data$sex == "male", 0.6, -0.6) * data$age + rnorm(40)[data$hospital]
  transform(data, a = shared + rnorm(1000), y = shared + rnorm(1000))
}

test_that("the default learner finds an interaction and a code, beside a large category", {
  trend <- with_warnings(dose_analysis(by_sex(), y ~ a | .))$value$trend$table
  expect_equal(trend$status, "ok")
  expect_lt(abs(trend$estimate), 3 * trend$std_error)
  expect_lt(trend$std_error, 0.04)
})

test_that("what linear learners leave spoils every row, and the finding says so", {
  analysis <- linear_analysis(by_sex(), "y", "a", "all")
  expect_false("ok" %in% c(analysis$effect$table$status, analysis$trend$table$status))
  expect_true("confounding_left" %in% analysis$notices$code)
  expect_output(print(analysis), "did\\s+not\\s+remove\\s+all\\s+the\\s+confounding")
})

test_that("rows that share an imputed value are not taken for a confounding unit", {
  skip_if_not_installed("mice")
  data <- transform(simulate_data(1000), y = y + a)
  data$x[seq_len(1000) %% 5 < 2] <- NA
  imputed <- mice::mice(data, m = 2, seed = 1, printFlag = FALSE)
  analysis <- with_warnings(dose_analysis(imputed, y ~ a | x, repeats = 1))$value
  expect_equal(analysis$trend$table$status, "ok")
})
