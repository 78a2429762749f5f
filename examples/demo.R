# The second half of `make demo`: asks a further question of the nuisances that demo.py fitted.
library(dosetrim)

folder <- commandArgs(trailingOnly = TRUE)
cat("From R, with no refit, the effect of one more unit of dose. The truth is 4 times the dose.\n")
nuisances <- read_nuisances(file.path(folder, "nuisances.arrow"))
print(estimate_slope(nuisances, at = c(0.25, 0.5, 0.75), debias = TRUE, interval = "t"))
cat("\nThe report is in", file.path(folder, "report.html"), "\n")
