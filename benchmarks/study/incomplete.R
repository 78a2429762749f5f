# Usage: incomplete.R inputs outputs
# For each sample in one folder, writes to the other its effects, pooled over five imputations.
library(dosetrim)

linear <- function(x, y, weights, family) {
  beta <- lm.wfit(cbind(1, as.matrix(x)), y, weights)$coefficients
  function(new) cbind(1, as.matrix(new)) %*% beta
}

pooled_effects <- function(data) {
  imputations <- mice::mice(data, m = 5, maxit = 1, printFlag = FALSE, seed = 1)
  fits <- lapply(mice::complete(imputations, "all"), cross_fit, "y", "a",
    outcome_learner = linear, treatment_learner = linear, variance_learner = linear
  )
  first <- estimate_effect(fits[[1]], c(-1.5, -0.5, 0.5, 1.5), 0,
    debias = TRUE, interval = "t", softness = 0.5
  )
  pool_results(lapply(fits, function(fit) do.call(estimate_effect, c(list(fit), first$settings))))
}

folders <- commandArgs(trailingOnly = TRUE)
for (name in list.files(folders[1])) {
  pooled <- suppressWarnings(pooled_effects(read.csv(file.path(folders[1], name))))
  partial <- file.path(folders[2], paste0(name, ".part"))
  write.csv(pooled$table, partial, row.names = FALSE)
  file.rename(partial, file.path(folders[2], name))
}
