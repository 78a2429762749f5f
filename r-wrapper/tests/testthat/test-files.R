test_that("nuisances and results survive a round trip, under any path", {
  fitted <- linear_fit(transform(make_frame(), home = 1:300 %/% 2), cluster = "home")
  folder <- withr::local_tempdir()
  withr::local_dir(folder)
  name <- "donn\u00e9es 100% #1.arrow"
  write_nuisances(fitted, name)
  expect_identical(contents(read_nuisances(name)), contents(fitted))
  effect <- suppressWarnings(estimate_effect(name, at = 1, softness = "auto"))
  expect_equal(dim(influence(effect)), c(300, 1))
  write_result(effect, "result")
  back <- read_result("result")
  expect_identical(unclass(back)[1:5], unclass(effect)[1:5])
  expect_output(print(summary(back)), "What was estimated")
  expect_refused(influence(back), "needs the result's nuisances")
  expect_length(list.files(folder, all.files = TRUE, no.. = TRUE), 2)
})

test_that("bad files are named", {
  path <- withr::local_tempfile()
  expect_refused(read_nuisances(path), "does not exist")
  expect_refused(write_nuisances(make_nuisances(), file.path(path, "x")), "folder does not exist")
  write_nuisances(make_nuisances(), path)
  expect_refused(read_result(path), "a nuisance file, not a result file")
  writeBin(readBin(path, "raw", 5000), path)
  expect_refused(estimate_curve(path), "cut short")
  saveRDS(1:100, path)
  expect_refused(read_nuisances(path), "not an Arrow IPC")
})

test_that("kept files of each version open", {
  for (folder in paste0("../../../arrow-schemas/src/test/resources/", c("v1", "v2"))) {
    skip_if_not(dir.exists(folder), "the kept files are only in a checkout")
    stored <- read_result(file.path(folder, "result.arrow"))
    fitted <- read_nuisances(file.path(folder, "nuisances.arrow"))
    again <- suppressWarnings(do.call(estimate_effect, c(list(fitted), stored$settings)))
    again$table <- again$table[names(stored$table)]
    expect_same(stored, again, 1e-9)
  }
})

test_that("kept files of version 3 open", {
  folder <- "../../../arrow-schemas/src/test/resources/v3"
  skip_if_not(dir.exists(folder), "the kept files are only in a checkout")
  stored <- read_result(file.path(folder, "result.arrow"))
  fitted <- read_nuisances(file.path(folder, "nuisances.arrow"))
  expect_same(stored, do.call(estimate_trend, c(list(fitted), stored$settings)), 1e-9)
  stored <- read_result(file.path(folder, "censored-result.arrow"))
  fitted <- read_nuisances(file.path(folder, "censored-nuisances.arrow"))
  expect_same(stored, do.call(estimate_curve, c(list(fitted), stored$settings)), 1e-9)
})

test_that("an object that is edited or reloaded is never answered from a stale copy", {
  fitted <- make_nuisances()
  before <- fixed_curve(fitted)
  edited <- fitted
  edited$outcome <- edited$outcome + 1
  edited$mu <- edited$mu + 1
  expect_equal(coef(fixed_curve(edited)), coef(before) + 1)
  expect_same(fixed_curve(fitted), before, 0)
  edited$mu[1, 1] <- NA
  expect_refused(fixed_curve(edited), "`mu` has 1 missing value")
  path <- withr::local_tempfile()
  saveRDS(before, path)
  reloaded <- in_new_process(function(path) {
    library(dosetrim)
    influence(readRDS(path))
  }, path)
  expect_equal(reloaded, influence(before), tolerance = 1e-12)
})

test_that("the engine's copy is made once and goes with the object", {
  fitted <- make_nuisances(rows = 123)
  path <- nuisance_file(fitted)$path
  expect_identical(nuisance_file(fitted)$path, path)
  if (.Platform$OS.type == "unix") expect_identical(format(file.mode(dirname(path))), "700")
  rm(fitted)
  gc()
  expect_false(file.exists(path))
})

test_that("matrices of any storage reach the engine's file whole, over several batches", {
  rows <- 9001
  named <- matrix(sqrt(seq_len(rows * 150)), rows, dimnames = list(paste("row", 1:rows), NULL))
  columns <- list(
    first = as.double(rows:1), named = named, whole = matrix(seq_len(rows * 3), rows),
    lazy = structure(as.double(seq_len(rows * 2)), dim = c(rows, 2)), last = 1 / (1:rows)
  )
  path <- withr::local_tempfile()
  write_table(path, columns)
  specs <- Map(
    list,
    name = names(columns), type = c("numbers", "lists", "lists", "lists", "numbers"),
    width = c(1, 150, 3, 2, 1)
  )
  back <- read_table(path, list(rows = rows, columns = unname(specs)))
  expect_identical(lapply(back, c), lapply(columns, as.double))
})

test_that("a spool that cannot be written is a clear error", {
  skip_if_not(file.exists("/dev/full"), "there is no device that is always full")
  for (values in list(1:3, matrix(0.5, 9000, 2))) {
    expect_error(
      suppressWarnings(write_spool("/dev/full", list(values))), "Free some disk space",
      class = "dosetrim_bridge_error"
    )
  }
})
