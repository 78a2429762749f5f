expect_same_calls <- function(offered, line) {
  released <- as.list(formals(eval(str2lang(paste(sub("^[^(]*", "function", line), "NULL")))))
  now <- as.list(formals(offered))
  by_position <- names(released)[cumsum(names(released) == "...") == 0]
  expect_identical(names(now)[seq_along(by_position)], by_position, info = line)
  expect_true(all(names(released) %in% names(now)), info = line)
  with_default <- names(released)[nzchar(as.character(released))]
  expect_identical(now[with_default], released[with_default], info = line)
}

test_that("every released export and method is offered, and takes the same calls", {
  lines <- unique(unlist(lapply(file.path(releases(), "names-r.txt"), readLines)))
  expect_gte(length(lines), 32)
  for (line in lines) {
    words <- strsplit(sub("[(].*", "", line), " ")[[1]]
    offered <- if (words[1] == "S3") {
      # Seen from here, a method is found only if it is registered.
      home <- asNamespace(if (words[2] == "knit_print") "knitr" else "dosetrim")
      generics <- list2env(
        stats::setNames(list(get(words[2], home)), words[2]),
        parent = baseenv()
      )
      utils::getS3method(words[2], words[3], envir = generics)
    } else {
      getExportedValue("dosetrim", words)
    }
    expect_true(is.function(offered), info = line)
    if (grepl("(", line, fixed = TRUE)) expect_same_calls(offered, line)
  }
})
