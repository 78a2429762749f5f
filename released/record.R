# R's share of a pin. record.py calls it with the new folder, and it saves what Python has saved.
library(dosetrim)

folder <- commandArgs(trailingOnly = TRUE)[1]
stopifnot(startsWith(basename(folder), format(packageVersion("dosetrim"))))

saved_cases <- function(file) {
  cases <- jsonlite::read_json(file.path(folder, file), simplifyVector = TRUE)
  cases[file.exists(file.path(folder, "saved", paste0(names(cases), ".pickle")))]
}

linear <- function(x, y, weights, family) {
  beta <- stats::lm.wfit(cbind(1, as.matrix(x)), y, weights)$coefficients
  function(new) cbind(1, as.matrix(new)) %*% ifelse(is.na(beta), 0, beta)
}
analyses <- saved_cases("analyses.json")
for (name in names(analyses)) {
  learners <- lapply(stats::setNames(nm = analyses[[name]]$learners), function(any) linear)
  data <- read.csv(file.path(folder, "data.csv"))
  analysis <- do.call(dose_analysis, c(list(data), analyses[[name]]$arguments, learners))
  saveRDS(analysis, file.path(folder, "saved", paste0(name, ".rds")))
}

cases <- saved_cases("estimates.json")
results <- lapply(cases, function(case) {
  fitted <- read_nuisances(file.path(folder, paste0(case$nuisances, ".arrow")))
  do.call(paste0("estimate_", case$target), c(list(fitted), case$settings))
})
for (name in names(results)) {
  result <- results[[name]]
  saveRDS(result, file.path(folder, "saved", paste0(name, ".rds")))
  saveRDS(result$nuisances, file.path(folder, "saved", paste0(cases[[name]]$nuisances, ".rds")))
}
values <- lapply(results, function(result) {
  list(
    confint = as.list(as.data.frame(confint(result, level = 0.8))),
    tidy = as.list(tidy(result, conf.level = 0.9)),
    glance = as.list(glance(result))
  )
})
jsonlite::write_json(values, file.path(folder, "r-generics.json"), digits = NA, na = "null")

# A generic of another package has that package's arguments, so only its name is kept.
signature <- function(name, value) {
  if (environmentName(environment(value)) != "dosetrim") {
    return(name)
  }
  lines <- utils::head(deparse(args(value), width.cutoff = 500), -1)
  paste0(name, sub("^function ", "", paste(trimws(lines), collapse = " ")))
}
exports <- sort(getNamespaceExports("dosetrim"))
methods <- getNamespaceInfo("dosetrim", "S3methods")
writeLines(c(
  vapply(exports, function(name) signature(name, getExportedValue("dosetrim", name)), ""),
  mapply(function(generic, class) {
    method <- get(paste0(generic, ".", class), asNamespace("dosetrim"))
    signature(paste("S3", generic, class), method)
  }, methods[, 1], methods[, 2])
), file.path(folder, "names-r.txt"))
