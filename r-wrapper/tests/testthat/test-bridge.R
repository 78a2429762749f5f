test_that("the vector path runs, and loading the package starts nothing", {
  report <- in_new_process(function() {
    library(dosetrim)
    c(started = isNamespaceLoaded("rJava"), sitrep())
  })
  expect_false(report$started)
  require_that(report$vector, "the vector path is off")
})

test_that("one thread and two agree", {
  fitted <- make_nuisances(rows = 20000)
  by_threads <- lapply(1:2, function(n) suppressWarnings(estimate_curve(fitted, threads = n)))
  expect_same(by_threads[[1]], by_threads[[2]], 0)
})

test_that("a JVM that another package started serves too, on the scalar path", {
  fitted <- make_nuisances()
  other <- in_new_process(function(fitted, settings) {
    rJava::.jinit()
    list(
      vector = dosetrim::sitrep()$vector,
      curve = do.call(dosetrim::estimate_curve, c(list(fitted), settings))
    )
  }, fitted, fixed)
  expect_false(other$vector)
  expect_same(other$curve, fixed_curve(fitted), 1e-10)
})

test_that("matrices larger than the heap, and options that Java does not know, do no harm", {
  estimate <- in_new_process(function() {
    options(java.parameters = c("-Xmx64m", "-XX:+NoSuchOption"))
    a <- seq(-1, 1, length.out = 1e5)
    fitted <- dosetrim::nuisances(
      a, a * 0 + 3, -60:60 / 50, matrix(3, 1e5, 121), matrix(0.5, 1e5, 121)
    )
    coef(dosetrim::estimate_curve(fitted, 0, bandwidth = 0.2))
  })
  expect_equal(unname(estimate), 3)
})

test_that("Java that is old or missing is explained, and sitrep still works", {
  skip_if_not(Sys.info()[["sysname"]] == "Linux", "chooses libjvm through R's library path")
  home <- withr::local_tempdir()
  server <- file.path(home, "lib", "server")
  dir.create(server, recursive = TRUE)
  file.copy(file.path(sitrep()$java, "lib", "server", "libjvm.so"), server)
  writeLines('JAVA_VERSION="11.0.2"', file.path(home, "release"))
  # JAVA_HOME names a good Java, and rJava loads the old one.
  old <- c(JAVA_HOME = sitrep()$java, R_JAVA_LD_LIBRARY_PATH = server, LD_LIBRARY_PATH = "")
  loaded <- in_new_process(function() {
    loadNamespace("rJava")
    grep("libjvm", readLines("/proc/self/maps"), value = TRUE)[1]
  }, env = old)
  require_that(grepl(home, loaded, fixed = TRUE), "this rJava is linked to one Java")
  problem <- in_new_process(function() dosetrim::sitrep()$problem, env = old)
  expect_match(problem, "needs Java 17 or later, but found Java 11.0.2.*apt install")
  # The reverse does no harm.
  report <- in_new_process(function(home) {
    Sys.setenv(JAVA_HOME = home)
    dosetrim::sitrep()
  }, home)
  expect_null(report$problem)
  expect_identical(report$java, sitrep()$java)
  hidden <- c(
    JAVA_HOME = file.path(home, "none"), R_JAVA_LD_LIBRARY_PATH = home, LD_LIBRARY_PATH = ""
  )
  problem <- in_new_process(function() dosetrim::sitrep()$problem, env = hidden)
  expect_match(problem, "found none that rJava can load")
})
