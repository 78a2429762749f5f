test_that("the summary repeats the fit, also after a trip through a file", {
  frame <- transform(make_frame(), row = 1:300)
  frame$age[1:7] <- NA
  path <- withr::local_tempfile()
  write_nuisances(suppressWarnings(linear_curve(frame, missing = "drop")), path)
  said <- summary(estimate_curve(read_nuisances(path), 0, bandwidth = 0.5))$paragraphs
  expect_true("Covariates: age, smoker, region, row." %in% said)
  expect_match(said, "from the fit: Dropped 7 rows with missing values, in 'age'", all = FALSE)
  expect_match(said, "from the fit: Column 'row' looks like a row number", all = FALSE)
})

test_that("labelled codes in a numeric column are named, and a labelled scale is not", {
  skip_if_not_installed("haven")
  frame <- make_frame()
  frame$mood <- haven::labelled(rep(-2:2, 60), c(low = -2, high = 2))
  expect_no_match(with_warnings(linear_fit(frame))$messages, "mood")
  frame$age <- haven::labelled(replace(frame$age, 1:9, -1), c(refused = -1))
  said <- with_warnings(linear_fit(frame))$messages
  expect_match(said, "'age' holds -1 ('refused')", fixed = TRUE)
})

test_that("mice::pool keeps the doses apart", {
  require_that(requireNamespace("mice", quietly = TRUE), "mice is not installed")
  curves <- lapply(1:3, function(seed) suppressWarnings(linear_curve(make_frame(), seed = seed)))
  pooled <- suppressWarnings(mice::pool(curves))$pooled
  expect_equal(pooled$estimate, unname(rowMeans(sapply(curves, coef))))
  expect_equal(as.character(pooled$term), as.character(fixed$at))
})

test_that("arguments that a method does not use are named", {
  curve <- fixed_curve(make_nuisances())
  expect_warning(plot(curve, type = "overlap"), "`type` is not used", class = "dosetrim_warning")
  expect_warning(autoplot(curve, main = stop()), "`main` is not used")
  expect_warning(tidy(curve, level = 0.9), "`conf.level`")
  expect_warning(confint(curve, conf.level = 0.9), "`conf.level` is not used")
  expect_no_warning(tidy(curve, conf.int = TRUE))
})

test_that("a trial needs no covariates", {
  withr::local_seed(1)
  frame <- data.frame(a = rep(0:1, 400))
  frame$y <- frame$a + stats::rnorm(800)
  effect <- estimate_effect(cross_fit(frame, "y", "a", treatment_type = "discrete"))
  difference <- diff(tapply(frame$y, frame$a, mean))[[1]]
  expect_equal(effect$table$estimate[2], difference, tolerance = 2e-3)
  expect_match(summary(effect)$paragraphs, "Covariates: none", all = FALSE)
  frame <- transform(frame, x = a, a = stats::runif(800))
  curve <- linear_curve(frame, covariates = character(), at = 0.5)
  expect_lt(abs(curve$table$estimate - 0.5), 0.2)
})

test_that("a result stands for its nuisances", {
  curve <- fixed_curve(make_nuisances())
  expect_same(fixed_curve(curve), curve)
  expect_equal(nrow(sweep_settings(curve, c(0.1, 0.2), at = 0, bandwidth = 0.5)), 2)
  curve$nuisances <- NULL
  expect_refused(estimate_effect(curve), "needs the result's nuisances")
})

test_that("the global p-value is missing where no comparison is ok", {
  effect <- suppressWarnings(estimate_effect(make_nuisances(), 2.5, 0, bandwidth = 0.1))
  expect_equal(effect$table$status, "sparse")
  expect_identical(effect$global_p_value, NA_real_)
})

test_that("a risk with few events is sparse, and a contrast of it says so", {
  trial <- data.frame(a = rep(1:0, c(60, 940)), y = rep(c(1, 0, 1), c(1, 939, 60)))
  fitted <- cross_fit(trial, "y", "a", treatment_type = "discrete")
  curve <- suppressWarnings(estimate_curve(fitted, threshold = 1e-3))
  expect_equal(curve$table$status, c("ok", "sparse"))
  expect_warning(compare_doses(curve), "not ok at dose 1", class = "dosetrim_warning")
})
