test_that("a forked child gets a right answer or a clear error", {
  skip_on_os("windows")
  answers <- in_new_process(function() {
    in_children <- function() {
      parallel::mclapply(1:2, mc.cores = 2, function(seed) {
        tryCatch(dosetrim::simulate_data(3, seed), dosetrim_bridge_error = conditionMessage)
      })
    }
    before <- in_children()
    rJava::.jinit()
    foreign <- in_children()
    list(before, foreign, parent = dosetrim::simulate_data(3, 2), in_children())
  })
  expect_identical(answers[[1]][[2]], answers$parent)
  expect_match(unlist(answers[c(2, 4)]), "was forked from one that had started Java")
})

test_that("Ctrl-C stops a long job within a second, and the next call works", {
  skip_on_os("windows")
  skip_if_not_installed("callr")
  for (foreign in c(FALSE, TRUE)) {
    marker <- withr::local_tempfile()
    child <- callr::r_bg(function(arrays, marker, foreign) {
      if (foreign) rJava::.jinit()
      fitted <- do.call(dosetrim::nuisances, arrays)
      stopped <- tryCatch(interrupt = function(condition) Sys.time(), {
        file.create(marker)
        dosetrim::estimate_curve(fitted, -450:450 / 450, bandwidth = 0.5, trim = 0.1)
      })
      list(stopped = stopped, rows = nrow(dosetrim::simulate_data(4)))
    }, list(make_arrays(1e5), marker, foreign))
    while (child$is_alive() && !file.exists(marker)) Sys.sleep(0.05)
    Sys.sleep(0.5)
    sent <- Sys.time()
    child$interrupt()
    child$wait(30000)
    child$kill()
    expect_lt(as.double(child$get_result()$stopped - sent, units = "secs"), 1)
    expect_equal(child$get_result()$rows, 4)
  }
})

test_that("two thousand calls leak nothing", {
  skip_if_not(dir.exists("/proc/self/fd"), "reads /proc")
  growth <- in_new_process(function(arrays) {
    options(java.parameters = "-Xmx48m")
    usage_after <- function(calls) {
      for (call in seq_len(calls)) {
        arrays$outcome[1] <- call
        dosetrim::estimate_curve(do.call(dosetrim::nuisances, arrays), 0:1, bandwidth = 1)
      }
      gc()
      c(
        megabytes = sum(gc()[, 2]), descriptors = length(dir("/proc/self/fd")),
        files = length(dir(tempdir())), mappings = sum(
          grepl("arrow$", readLines("/proc/self/maps"))
        )
      )
    }
    before <- usage_after(100)
    usage_after(2000) - before
  }, make_arrays(200))
  expect_true(all(growth <= c(3, 0, 0, 0)), label = toString(growth))
})
