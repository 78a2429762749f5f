test_that("it only chooses arguments and calls the steps", {
  analysis <- linear_analysis(make_frame(), y ~ a | .)
  fitted <- linear_fit(make_frame(),
    treatment_type = "auto", dose_scale = "auto", density_shape = "auto", repeats = 3
  )
  expect_same(
    analysis$slope,
    suppressWarnings(estimate_slope(fitted, analysis$slope$table$dose,
      smoother = "spline", interval = "t", softness = 0.5
    )), 0
  )
  expect_output(print(analysis), "takes mean y from")
  expect_output(print(summary(analysis)), "Check on balance")
  expect_equal(tidy(analysis, "curve")$estimate, analysis$curve$table$estimate)
  expect_equal(glance(analysis)$p.value, analysis$effect$global_p_value)
  expect_s3_class(autoplot(analysis), "ggplot")
  expect_named(analysis$checks, c("check", "status", "message"))
})

test_that("a formula names the same columns as text does", {
  frame <- stats::setNames(make_frame(), c("my age", "smoker", "region", "a", "y"))
  fit <- function(...) do.call(cross_fit, c(list(...), linear_learners))$mu
  named <- fit(frame, "y", "a", c("my age", "region"))
  expect_identical(fit(frame, y ~ a | `my age` + region), named)
  expect_identical(fit(y ~ a | `my age` + region, data = frame), named)
  expect_identical(fit(y ~ a | `my age` + region, frame), named)
  expect_identical(fit(frame, "y", "a", ~ `my age` + region), named)
  expect_identical(fit(frame, y ~ a | 1), fit(frame, "y", "a", character()))
  outcome <- "y"
  expect_s3_class(dose_response(frame, outcome, "a", "smoker", folds = 2), "dosetrim_result")
})

test_that("R's other habits get a message that shows what to type", {
  frame <- make_frame()
  typed <- function(code, text) {
    expect_error(code, text, fixed = TRUE, class = "dosetrim_input_error")
  }
  typed(dose_response(y ~ a + age + region, data = frame), "type: y ~ a | age + region")
  typed(dose_analysis(frame, y ~ a | age * region), "Name each plain column once")
  typed(dose_response(frame, y, a), 'Type outcome = "y".')
  typed(cross_fit(frame, "y", "a", c(age, region)), 'Type covariates = c("age", "region").')
  typed(dose_analysis(frame, y ~ a | age, cluster = region), 'Type cluster = "region".')
  typed(dose_analysis(frame, "y", "a"), "`covariates` is absent")
})

test_that("many troubles raise one warning", {
  frame <- transform(make_frame(), id = 1:300, age = replace(age, 1:60, NA))
  said <- capture_warnings(do.call(
    dose_analysis, c(list(frame, "y", "a", "all", missing = "drop"), linear_learners)
  ))
  expect_length(said, 1)
  expect_match(said, "suspect covariates.*dropped rows|dropped rows.*suspect covariates")
})

test_that("mice's imputations are pooled, saved and reported", {
  require_that(requireNamespace("mice", quietly = TRUE), "mice is not installed")
  frame <- make_frame()[c("age", "a", "y")]
  frame$age[1:60] <- NA
  imputations <- mice::mice(frame, m = 2, maxit = 1, printFlag = FALSE, seed = 1)
  names(imputations$data)[3] <- names(imputations$imp)[3] <- "<script>"
  colnames(imputations$where)[3] <- "<script>"
  analysis <- linear_analysis(imputations, "<script>", "a", "age")
  expect_length(analysis$nuisances, 2)
  expect_true(all(analysis$curve$table$fmi > 0))
  path <- withr::local_tempfile()
  saveRDS(analysis, path)
  write_report(readRDS(path), path)
  page <- readLines(path)
  expect_equal(sum(startsWith(page, "<img alt=")), 7)
  expect_match(page, "&lt;script&gt;", all = FALSE)
  expect_no_match(page, "<script>")
})

test_that("it shows as a table in knitr's HTML, and the package can be cited", {
  skip_if_not(requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available())
  analysis <- linear_analysis(make_frame(), y ~ a | age)
  source <- tempfile(fileext = ".Rmd")
  writeLines(c("```{r}", "analysis", "```"), source)
  page <- rmarkdown::render(source, "html_fragment", quiet = TRUE, envir = environment())
  expect_match(readLines(page), "<table>", fixed = TRUE, all = FALSE)
  expect_match(format(utils::citation("dosetrim")), "Branson", all = FALSE)
})
