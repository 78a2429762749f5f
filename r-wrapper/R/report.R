#' Write an analysis as one HTML page
#'
#' The page holds the finding, the estimates, who was trimmed, overlap, balance, hidden confounding,
#' the checks, a methods paragraph, and the settings and versions. It needs no network and runs no
#' script. Its overlap plot shows single subjects' doses. A failure leaves any old file whole.
#'
#' @param analysis From [dose_analysis()].
#' @param path The file.
#' @return The path, invisibly.
#' @examples
#' analysis <- dose_analysis(simulate_data(500), y ~ a | x, repeats = 1)
#' write_report(analysis, tempfile(fileext = ".html"))
#' @export
write_report <- function(analysis, path) {
  if (!inherits(analysis, "dosetrim_analysis")) {
    input_error("`analysis` is a ", class(analysis)[1], ", but must come from dose_analysis().")
  }
  target <- file_uri(path)
  results <- results_of(analysis)
  sources <- c(results, list(first_effect = examined_effect(analysis)))
  pictures <- list()
  for (wanted in attr(analysis, "words")$pictures) {
    file <- local_scratch()
    without_warnings(save_picture(sources[[wanted$result]], wanted$kind, file))
    pictures[[wanted$name]] <- file_uri(file)
  }
  engine(
    "write_report",
    digest = attr(analysis, "words")$digest, results = lapply(results, payload_of),
    pictures = pictures, provenance = attr(analysis, "provenance"), path = target
  )
  invisible(path)
}

# The balance plot has a line for each covariate.
save_picture <- function(result, kind, file) {
  lines <- if (kind == "balance") min(max(ncol(result$nuisances$covariates), 4), max_balanced)
  height <- if (is.null(lines)) 4.8 else 1.6 + 0.2 * lines
  picture <- plot(result, kind = kind)
  # png() would read a percent sign in the path as a page number.
  path <- gsub("%", "%%", file, fixed = TRUE)
  withr::with_png(path, print(picture), width = 7, height = height, units = "in", res = 150)
}
