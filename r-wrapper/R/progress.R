# A function that draws a bar on standard error, or clears it when called with nothing. The fraction
# of a `whole_job` only grows, so the bar can tell the time left.
progress_bar <- function(wanted, delay = 0, whole_job = FALSE) {
  wanted <- if (is.null(wanted)) interactive() else isTRUE(wanted)
  start <- proc.time()[["elapsed"]]
  shown <- FALSE
  function(activity = NULL, fraction = 0) {
    elapsed <- proc.time()[["elapsed"]] - start
    if (is.null(activity)) {
      if (shown) message("\r", strrep(" ", 79), "\r", appendLF = FALSE)
    } else if (wanted && elapsed >= delay) {
      shown <<- TRUE
      bar <- sprintf("[%-25s] %3.0f%%", strrep("=", round(25 * fraction)), 100 * fraction)
      seconds <- round(elapsed * (1 / fraction - 1))
      left <- if (whole_job && fraction > 0) sprintf("%d:%02d left", seconds %/% 60, seconds %% 60)
      message(sprintf("\r%-31s %s %-11s", activity, bar, c(left, "")[1]), appendLF = FALSE)
    }
  }
}
