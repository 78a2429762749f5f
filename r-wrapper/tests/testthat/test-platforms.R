fake_windows_java <- function(frame = parent.frame()) {
  home <- normalizePath(withr::local_tempdir(.local_envir = frame), "/")
  dir.create(file.path(home, "bin", "server"), recursive = TRUE)
  file.create(file.path(home, "bin", c("java.exe", "server/jvm.dll")))
  home
}

test_that("on Windows, Java is found where rJava finds it", {
  home <- fake_windows_java()
  other <- fake_windows_java()
  withr::local_envvar(JAVA_HOME = home)
  withr::local_options(java.home = NULL)
  expect_identical(java_home(loaded_jvm("Windows")), home)
  withr::local_options(java.home = other)
  expect_identical(java_home(loaded_jvm("Windows")), other)
  registry <- function(key, hive, depth) {
    if (key != "Software\\JavaSoft\\JDK" || hive != "HCU") stop("no such key")
    list(CurrentVersion = "21", "17" = list(JavaHome = other), "21" = list(JavaHome = home))
  }
  expect_identical(registered_java_home(registry), home)
  expect_length(registered_java_home(function(...) stop("no such key")), 0)
  expect_length(registered_java_home(function(...) list()), 0)
})

test_that("on Windows, rJava is told of a Java that is only on the PATH", {
  home <- fake_windows_java()
  java <- file.path(home, "bin", "java.exe")
  expect_identical(overlooked_java_home("Windows", java, NA), home)
  expect_null(overlooked_java_home("Windows", java, "found/jvm.dll"))
  expect_null(overlooked_java_home("Windows", "", NA))
  expect_null(overlooked_java_home("Darwin", java, NA))
})

test_that("the advice on Java fits the system", {
  expect_match(java_advice("Windows"), "winget install.*JAVA_HOME")
  expect_match(java_advice("Darwin"), "brew install.*JAVA_HOME")
  expect_match(java_advice("Linux"), "apt install.*javareconf")
  expect_false(any(grepl("javareconf|apt ", c(java_advice("Windows"), java_advice("Darwin")))))
})

test_that("Windows's paths become URIs with no host", {
  expect_identical(file_uri("C:\\My data\\r.html", "Windows"), "file:///C:/My%20data/r.html")
  expect_identical(file_uri("\\\\file_srv\\lab\\r.html", "Windows"), "file:////file_srv/lab/r.html")
})

test_that("workers never fork on Windows or in Positron", {
  expect_false(can_fork("Windows", ""))
  expect_true(can_fork("Darwin", ""))
  withr::local_envvar(POSITRON = "1")
  parent <- Sys.getpid()
  here_only <- function(x, y, weights, family) {
    if (Sys.getpid() == parent) linear(x, y, weights, family) else stop("forked")
  }
  fitted <- linear_fit(make_frame(), outcome_learner = here_only, workers = 2)
  expect_identical(fitted$mu, linear_fit(make_frame())$mu)
})

test_that("CRAN's checks get two cores", {
  expect_identical(core_options("TRUE"), "-XX:ActiveProcessorCount=2")
  expect_false(any(grepl("Processor", c(core_options(""), core_options("false")))))
})

test_that("starting Java prints nothing", {
  skip_if_not_installed("callr")
  output <- withr::local_tempfile()
  vector <- callr::r(function() dosetrim::sitrep()$vector, stdout = output, stderr = "2>&1")
  require_that(vector, "the vector path is off")
  expect_identical(readLines(output), character())
})

# An analysis with fractions wherever R passes numbers, and the warnings of its report.
with_fractions <- function(data, prepare = NULL) {
  eval(prepare)
  analysis <- dosetrim::dose_analysis(
    data, y ~ a | age + region + half,
    at = c(-0.75, 0.5), reference = 0.125, level = 0.9, by = "half", folds = 2, repeats = 1
  )
  stored <- tempfile()
  dosetrim::write_result(analysis$effect, stored)
  warned <- 0
  withCallingHandlers(dosetrim::write_report(analysis, tempfile()), warning = function(w) {
    warned <<- warned + 1
  })
  picture <- plot(update(analysis, level = 0.975)$effect)
  tables <- list(analysis$effect, analysis$curve, dosetrim::read_result(stored))
  list(
    tables = lapply(tables, function(result) result$table), warned = warned,
    difference = dosetrim::compare_groups(analysis$effect),
    keys = names(picture$scales$get_scales("alpha")$palette(2)),
    limits = confint(analysis$effect, level = 0.95),
    ticks = dosetrim:::tick_labels(c(1.125, 1125)), kept = Sys.localeconv()[["decimal_point"]]
  )
}

test_that("a decimal comma changes no number and spoils no picture", {
  data <- transform(make_frame(400), half = smoker + 0.5)
  plain <- suppressWarnings(with_fractions(data))
  expect_identical(plain$ticks, c("1.125", "1,125"))
  expect_identical(plain$keys, c("97.5% band", "97.5% interval"))
  withr::with_options(list(OutDec = ","), {
    expect_identical(suppressWarnings(with_fractions(data)), plain)
  })

  skip_if_not(this_system() == "Linux", "builds the locale with localedef")
  require_that(file.exists("/usr/share/i18n/locales/de_DE"), "there is no German locale")
  locales <- withr::local_tempdir()
  system2("localedef", c("-i de_DE -f UTF-8", shQuote(file.path(locales, "de_DE.UTF-8"))))
  german <- quote(suppressWarnings(Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8")))
  found <- in_new_process(with_fractions, data, german, env = c(LOCPATH = locales))
  expect_identical(found, utils::modifyList(plain, list(kept = ",")))
})

test_that("a folder that Java cannot spell does no harm, or is named", {
  skip_if_not(this_system() == "Linux" && l10n_info()[["UTF-8"]], "needs Linux, and UTF-8")
  library <- file.path(withr::local_tempdir(), "J\u00f6rg")
  dir.create(library)
  file.copy(find.package("dosetrim"), library, recursive = TRUE)
  problem <- function(...) {
    in_new_process(function() {
      loadNamespace("dosetrim", lib.loc = c(Sys.getenv("ODD_LIBRARY"), .libPaths()))
      sub(".*(start R in a UTF-8 locale).*", "\\1", dosetrim::sitrep()$problem, useBytes = TRUE)
    }, env = c(LC_ALL = "C", ODD_LIBRARY = library, ...))
  }
  expect_length(problem(), 0)
  expect_identical(problem(TMPDIR = library), "start R in a UTF-8 locale")
})
