# Usage: learners.R folder target...
# Writes to each target the curve, under every default, of the folder's sample of the same name.
library(dosetrim)

arguments <- commandArgs(trailingOnly = TRUE)
for (target in arguments[-1]) {
  data <- read.csv(file.path(arguments[1], basename(target)))
  curve <- suppressWarnings(dose_response(data, "y", "a", threads = 1))
  partial <- paste0(target, ".part")
  write.csv(cbind(curve$table, curve$settings[c("bandwidth", "softness")]), partial,
    row.names = FALSE
  )
  file.rename(partial, target)
}
