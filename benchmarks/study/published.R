# Usage: published.R inputs outputs
# For each sample in one folder, writes to the other the tables that published.py scores.
library(dosetrim)

stacked_tables <- function(data) {
  fitted <- cross_fit(data, y ~ a | .,
    treatment_type = "auto", dose_scale = "auto", density_shape = "auto"
  )
  ends <- quantile(data$a[data$a != 0], c(0.1, 0.9))
  positive <- seq(ends[1], ends[2], length.out = 15)
  curve <- estimate_curve(fitted, c(if (any(data$a == 0)) 0, positive),
    debias = TRUE, interval = "t", softness = 0.5, threads = 1
  )
  shared <- c(list(fitted), curve$settings, threads = 1)
  results <- list(
    curve = curve, effect = do.call(estimate_effect, shared),
    slope = do.call(estimate_slope, modifyList(shared, list(at = positive)))
  )
  tables <- Map(results, names(results), f = function(result, part) {
    cbind(result$table[names(curve$table)], part, reference = c(result$settings$reference, NA)[1])
  })
  cbind(do.call(rbind, tables),
    positive_threshold = curve$settings$threshold,
    zero_threshold = c(curve$settings$zero_threshold, NA)[1],
    dose_scale = fitted$dose_scale, density_shape = fitted$density_shape
  )
}

folders <- commandArgs(trailingOnly = TRUE)
for (name in list.files(folders[1])) {
  table <- suppressWarnings(stacked_tables(read.csv(file.path(folders[1], name))))
  partial <- file.path(folders[2], paste0(name, ".part"))
  write.csv(table, partial, row.names = FALSE)
  file.rename(partial, file.path(folders[2], name))
}
