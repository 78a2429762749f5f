saved_path <- function(case, name = case$name) {
  file.path(case$release, "saved", paste0(name, ".rds"))
}

saved_cases <- function(kind = "estimates", least = 4) {
  cases <- Filter(function(case) file.exists(saved_path(case)), pinned_cases(kind))
  expect_gte(length(cases), least)
  cases
}

expect_whole <- function(fitted, case) {
  parts <- c(
    "treatment", "outcome", "mu", "density", "density_mean", "density_sd", "mu_observed",
    "density_observed", "weights", "cluster", "fold", "covariates", "grid", "levels",
    "treatment_type", "density_shape", "treatment_name", "outcome_name"
  )
  expect_s3_class(fitted, "dosetrim_nuisances")
  expect_identical(unclass(fitted)[parts], unclass(read_nuisances(pinned_path(case)))[parts])
}

printed <- function(x) {
  paste(utils::capture.output(print(x)), collapse = "\n")
}

# The wording is free, but each value must be there to two decimals.
expect_shows <- function(x, values) {
  text <- printed(x)
  shown <- as.double(regmatches(text, gregexpr("-?[0-9]+[.]?[0-9]*(e[-+]?[0-9]+)?", text))[[1]])
  expect_lte(max(vapply(values, function(value) min(abs(shown - value)), 0)), 0.005)
}

test_that("saved nuisances are whole, and estimate again", {
  for (case in saved_cases()) {
    fitted <- readRDS(saved_path(case, case$nuisances))
    expect_whole(fitted, case)
    expect_shows(fitted, length(fitted$outcome))
    expect_unchanged(changed_result(estimate_case(case, fitted), case), case)
    path <- withr::local_tempfile()
    write_nuisances(fitted, path)
    expect_whole(read_nuisances(path), case)
  }
})

test_that("a saved result is whole, serves every follow-up, and its settings repeat it", {
  for (case in saved_cases()) {
    result <- readRDS(saved_path(case))
    expect_whole(result$nuisances, case)
    expect_unchanged(c(changed_result(result, case), changed_follow_ups(result, case)), case)
    case$tuning <- list()
    again <- estimate_case(case, result$nuisances, result$settings)
    expect_unchanged(changed_result(again, case), case)
  }
})

test_that("a saved result serves the model generics", {
  for (case in saved_cases()) {
    result <- readRDS(saved_path(case))
    recorded <- read_pin(case$release, "r-generics")[[case$name]]
    expect_named(coef(result), as.character(case$table$dose))
    expect_unchanged(c(
      changed_table(as.data.frame(result), case$table, case),
      changed_values("coef", coef(result), case$table$estimate),
      changed_values("vcov", vcov(result), case$covariance),
      changed_table(as.data.frame(confint(result, level = 0.8)), recorded$confint, case),
      changed_table(tidy(result, conf.level = 0.9), recorded$tidy, case),
      changed_table(glance(result), recorded$glance, case)
    ), case)
  }
})

test_that("a saved result prints, and is written", {
  for (case in saved_cases()) {
    result <- readRDS(saved_path(case))
    path <- withr::local_tempfile()
    write_result(result, path)
    stored <- read_result(path)
    expect_unchanged(c(changed_result(stored, case), changed_contrasts(stored, case)), case)
    summaries <- list(summary(result), summary(stored))
    for (x in c(list(result), summaries)) {
      expect_shows(x, c(case$table$estimate, case$table$std_error))
    }
    # Only a result with its nuisances can say how well the learners did.
    expect_gt(nchar(printed(summaries[[1]])), nchar(printed(summaries[[2]])))
  }
})

test_that("a saved result plots", {
  for (case in saved_cases()) {
    result <- readRDS(saved_path(case))
    for (kind in c("curve", "overlap", "profile", if (length(case$tuning) > 0) "tuning")) {
      layers <- ggplot2::ggplot_build(plot(result, kind = kind))$data
      expect_gt(max(vapply(layers, nrow, 0)), 1, label = kind)
    }
  }
})

test_that("a saved analysis is whole, and serves as it did", {
  for (case in saved_cases("analyses", 1)) {
    analysis <- readRDS(saved_path(case))
    expect_unchanged(changed_analysis(analysis, case), case)
    again <- estimate_case(list(target = "effect"), analysis, analysis$effect$settings)
    expect_same(again, analysis$effect, 1e-9)
    bounds <- with_warnings(lapply(list(again, analysis$effect), confounding_bounds))$value
    expect_equal(bounds[[1]], bounds[[2]])
    expect_match(printed(analysis), "Setting amount to")
    expect_shows(summary(analysis), case$parts$effect$table$estimate)
    expect_equal(glance(analysis)$p.value, analysis$effect$global_p_value)
    expect_equal(tidy(analysis, "slope")$estimate, analysis$slope$table$estimate)
    expect_s3_class(plot(analysis), "ggplot")
    updated <- with_warnings(update(analysis, level = 0.8))$value
    expect_equal(confint(updated), confint(analysis, level = 0.8), tolerance = 1e-9)
    path <- write_report(analysis, withr::local_tempfile())
    expect_equal(sum(unlist(gregexpr("<img", readLines(path))) > 0), 7)
  }
})
