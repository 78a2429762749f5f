# The R table of analysis.py. Usage: analysis.R runs warm-up.csv case.csv...
library(dosetrim)

time_analysis <- function(data) {
  weights <- if ("weight" %in% names(data)) "weight"
  system.time(suppressWarnings(dose_response(data, "y", "a", weights = weights)))[["elapsed"]]
}

arguments <- commandArgs(trailingOnly = TRUE)
invisible(time_analysis(read.csv(arguments[2])))
cat("R, ", find.package("dosetrim"), "\n\n| data | dose_response |\n|---|---|\n", sep = "")
for (path in arguments[-(1:2)]) {
  data <- read.csv(path)
  seconds <- median(replicate(as.integer(arguments[1]), time_analysis(data)))
  cat(sprintf("| %s | %.1f s |\n", sub("[.]csv$", "", basename(path)), seconds))
}
