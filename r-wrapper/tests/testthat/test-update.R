frame <- transform(make_frame(400), y = y + 8)
analyse <- function(..., data = frame) {
  linear_analysis(data, y ~ a | age + smoker, at = c(-1, 0, 1), repeats = 1, ...)
}
analysis <- analyse(level = 0.9)

test_that("an update is the analysis that could have been asked for", {
  updated <- suppressWarnings(update(analysis, reference = -1, contrast = "ratio", level = NULL))
  expect_identical(summary(updated), summary(analyse(reference = -1, contrast = "ratio")))
  expect_refused(update(analysis, . ~ . | age), "`formula`")
  expect_refused(update(analysis, folds = 3), "`folds`.*dose_analysis")
  expect_warning(estimate_effect(analysis), "update(analysis, ...)", fixed = TRUE)
})

test_that("an analysis has the methods of a model", {
  table <- analysis$curve$table
  expect_identical(as.data.frame(analysis, part = "curve"), table)
  expect_equal(coef(analysis), stats::setNames(analysis$effect$table$estimate, -1:1))
  expect_equal(unname(diag(vcov(analysis, part = "curve"))), table$std_error^2)
  expect_equal(unname(confint(analysis, part = "curve")), cbind(table$conf_low, table$conf_high))
  expect_equal(nobs(analysis), 400)
  columns <- c("dose", "estimate", "std_error", "conf_low")
  predicted <- predict(analysis, data.frame(a = c(1, 0.37, -1)), part = "curve")
  expect_equal(predicted[c(3, 1), columns], table[c(1, 3), columns], ignore_attr = TRUE)
  expect_equal(predicted$dose[2], 0.37)
})

test_that("new rows get their dose as the old ones did", {
  at_one <- function(model) predict(linear_analysis(frame, model, repeats = 1), list(a = 1))$dose
  expect_equal(at_one(y ~ scale(a) | age), (1 - mean(frame$a)) / sd(frame$a))
  expect_equal(at_one(local({
    unit <- 4
    y ~ I(a / unit) | age
  })), 0.25)
  expect_refused(at_one(y ~ I(a - mean(a)) | age), "depends on all the rows")
  expect_warning(coef(analysis, type = "curve"), "`part`")
})

test_that("follow-ups take an analysis, also a pooled one", {
  expect_identical(confounding_bounds(analysis), confounding_bounds(analysis$effect))
  pooled <- analyse(data = list(frame, transform(frame, y = y + sin(1:400))))
  each <- lapply(pooled$nuisances, function(fitted) {
    confounding_bounds(do.call(estimate_effect, c(list(fitted), pooled$effect$settings)))$bound_low
  })
  expect_equal(confounding_bounds(pooled)$bound_low, (each[[1]] + each[[2]]) / 2)
})

test_that("labels come from attributes and arguments, and stay text", {
  attr(frame$a, "label") <- "Dose <mg>"
  attr(frame$y, "label") <- "unused"
  labelled <- analyse(data = frame, labels = c(y = "Pulse"))
  expect_output(print(labelled), "The effect of Dose <mg> on Pulse")
  expect_identical(plot(labelled)$labels$x, "Dose <mg>")
  path <- withr::local_tempfile()
  write_report(suppressWarnings(update(labelled, labels = c(age = "Age"))), path, title = "A & B")
  page <- readLines(path)
  expect_match(page, "<h1>A &amp; B</h1>", all = FALSE)
  expect_match(page, "Dose &lt;mg&gt; on Pulse in 400 subjects, adjusting for Age,", all = FALSE)
  expect_refused(analyse(labels = c(ages = "Age")), "'ages'")
})

test_that("what is added to the plot reaches its panels", {
  drawn <- function(picture) {
    path <- withr::local_tempfile()
    withr::with_pdf(path, print(picture), compress = FALSE, useKerning = FALSE)
    readLines(path, warn = FALSE)
  }
  times <- function(lines, text) sum(grepl(text, lines, fixed = TRUE, useBytes = TRUE))
  lines <- drawn(
    plot(analysis) + ggplot2::geom_vline(xintercept = 0.5, colour = "#FF0000") +
      ggplot2::geom_hline(yintercept = 0.5, colour = "#00FF00") +
      ggplot2::labs(x = "Milligrams", title = "Heading")
  )
  expect_equal(times(lines, "(Milligrams)"), 3)
  expect_equal(times(lines, "1.000 0.000 0.000 SCN"), 3)
  expect_equal(times(lines, "0.000 1.000 0.000 SCN"), 1)
  expect_equal(times(lines, "(Heading)"), 1)
})

test_that("a count has a bar at each of its values", {
  frame$a <- round(4 * frame$a + 20)
  picture <- plot(linear_analysis(frame, y ~ a | age, repeats = 1)$effect)
  layers <- ggplot2::ggplot_build(picture)$data
  bars <- Find(function(layer) "xmin" %in% names(layer) && nrow(layer) > 10, layers)
  counts <- table(frame$a)[as.character(round((bars$xmin + bars$xmax) / 2, 6))]
  heights <- bars$ymax - bars$ymin
  expect_equal(heights / max(heights), as.vector(counts / max(counts)))
})

test_that("every kind of dose is drawn, alone and in groups", {
  doses <- list(
    levels = letters[1 + (frame$a > -0.5) + (frame$a > 0.5)], zeros = pmax(frame$a + 0.5, 0)^2,
    plain = frame$a
  )
  for (dose in doses) {
    for (by in list(NULL, "smoker")) {
      frame$a <- dose
      own <- linear_analysis(frame, y ~ a | age + smoker, by = by, repeats = 1)
      expect_no_warning(withr::with_pdf(NULL, print(plot(own))))
    }
  }
})
