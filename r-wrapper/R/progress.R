# A function that draws a bar on standard error, or clears it when called with nothing.
progress_bar <- function(wanted, delay = 0) {
  wanted <- if (is.null(wanted)) interactive() else isTRUE(wanted)
  start <- proc.time()[["elapsed"]]
  shown <- FALSE
  function(activity = NULL, fraction = 0) {
    if (is.null(activity)) {
      if (shown) message("\r", strrep(" ", 70), "\r", appendLF = FALSE)
    } else if (wanted && proc.time()[["elapsed"]] - start >= delay) {
      shown <<- TRUE
      bar <- strrep("=", round(25 * fraction))
      message(sprintf("\r%-34s [%-25s] %3.0f%%", activity, bar, 100 * fraction), appendLF = FALSE)
    }
  }
}
