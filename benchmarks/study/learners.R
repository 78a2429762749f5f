# Replaces each sample that learners.py wrote by its curve under every default.
library(dosetrim)

for (path in commandArgs(trailingOnly = TRUE)) {
  curve <- suppressWarnings(dose_response(read.csv(path), "y", "a", threads = 1))
  table <- cbind(curve$table, curve$settings[c("bandwidth", "softness")])
  write.csv(table, path, row.names = FALSE)
}
