test_that("a stored survey, panel and time to an event open whole, and serve", {
  skip_if_not(dir.exists("../../../java-core"), "the samples are only in a checkout")
  paths <- Sys.glob("../../../released/*/studies.json")
  expect_gte(length(paths), 1)
  for (path in paths) {
    studies <- jsonlite::read_json(path, simplifyVector = TRUE)
    for (name in names(studies)) {
      stem <- file.path(dirname(path), "saved", name)
      analysis <- readRDS(paste0(stem, ".rds"))
      expect_identical(analysis$notices$message, studies[[name]]$notices$message)
      for (part in names(studies[[name]]$parts)) {
        recorded <- studies[[name]]$parts[[part]]
        for (result in list(analysis[[part]], read_result(paste0(stem, "-", part, ".arrow")))) {
          for (column in c("estimate", "conf_low", "conf_high", "status")) {
            expect_equal(result$table[[column]], recorded$table[[column]], tolerance = 1e-9)
          }
          expect_equal(result$settings[names(recorded$settings)], recorded$settings)
        }
      }
      fitted <- read_nuisances(paste0(stem, "-nuisances.arrow"))
      for (part in c("treatment", "outcome", "mu", "density_mean", "density_sd", "weights")) {
        expect_equal(analysis$nuisances[[part]], fitted[[part]], tolerance = 1e-9)
      }
      expect_output(print(analysis), "The effect of the dose on")
      expect_s3_class(plot(analysis), "ggplot")
      report <- write_report(analysis, withr::local_tempfile(fileext = ".html"))
      expect_match(readLines(report), "<img", all = FALSE)
      trend <- analysis$trend$table
      again <- with_warnings(update(analysis, level = 0.8))$value$trend$table
      expect_lt(max(abs(again$estimate - trend$estimate) / trend$std_error), 1)
    }
  }
})
