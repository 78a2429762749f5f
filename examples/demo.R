# The second half of `make demo`: estimates again from the nuisances that demo.py fitted.
library(dosetrim)

folder <- commandArgs(trailingOnly = TRUE)
cat("From R, with the same Arrow file:\n")
print(estimate_curve(file.path(folder, "nuisances.arrow")))
cat("\nThe plot is in", file.path(folder, "curve.png"), "\n")
