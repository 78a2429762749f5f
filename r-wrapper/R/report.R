#' Write an analysis as one HTML page
#'
#' The page leads with the finding, one figure, a short table and any warnings. Then come who was
#' studied, the unadjusted curve beside the adjusted one, the checks, hidden confounding, methods to
#' adapt for a paper, and the full tables. It needs no network and runs no script. It holds back
#' whatever describes fewer than five subjects. A failure leaves any old file whole.
#'
#' @param analysis From [dose_analysis()].
#' @param path The file.
#' @param title In place of "The effect of ... on ...".
#' @return The path, invisibly.
#' @examples
#' analysis <- dose_analysis(simulate_data(500), y ~ a | x, repeats = 1)
#' write_report(analysis, tempfile(fileext = ".html"))
#' @export
write_report <- function(analysis, path, title = NULL) {
  if (!inherits(analysis, "dosetrim_analysis")) {
    input_error("`analysis` is a ", class(analysis)[1], ", but must come from dose_analysis().")
  }
  target <- file_uri(path)
  results <- results_of(analysis)
  pictures <- list()
  for (wanted in attr(analysis, "words")$pictures) {
    file <- local_scratch()
    shown <- shown_result(analysis, wanted)
    if (!is.null(shown)) {
      without_warnings(save_picture(analysis, shown, wanted, file))
      pictures[[wanted$name]] <- file_uri(file)
    }
  }
  engine(
    "write_report",
    digest = attr(analysis, "words")$digest, results = lapply(results, payload_of),
    pictures = pictures, provenance = attr(analysis, "provenance"), title = title, path = target
  )
  invisible(path)
}

# A result for one picture, without all that describes a few subjects. It is NULL if all does.
shown_result <- function(analysis, wanted) {
  first <- wanted$result == "first_effect"
  whole <- if (first) examined_effect(analysis) else part_of(analysis, wanted$result)
  reply <- without_warnings(follow_up(whole, "report_picture", kind = wanted$kind))
  if (length(reply$rows) > 0) {
    shown <- new_result(structure(reply$result, json = ""), whole$nuisances)
    structure(shown, prepared = reply$follow_up, rows = reply$rows + 1)
  }
}

save_picture <- function(analysis, result, wanted, file) {
  picture <- if (wanted$name == "curve") {
    curve_panel(analysis, result, attr(result, "rows"))
  } else {
    plot(result, kind = wanted$kind)
  }
  # These have a line for each covariate, or for each group.
  height <- switch(wanted$name,
    balance = 1.4 + 0.2 * min(max(ncol(result$nuisances$covariates), 4), max_balanced),
    trend = 1.2 + 0.35 * nrow(result$table),
    4.2
  )
  # png() would read a percent sign in the path as a page number.
  path <- gsub("%", "%%", file, fixed = TRUE)
  withr::with_png(path, print(picture), width = 6, height = height, units = "in", res = 175)
}
