# R's share of a pin. record.py calls it with the new folder and the names of the cases to save.
library(dosetrim)

arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
stopifnot(packageVersion("dosetrim") == basename(folder))
cases <- jsonlite::read_json(file.path(folder, "estimates.json"), simplifyVector = TRUE)

results <- lapply(cases[arguments[-1]], function(case) {
  fitted <- read_nuisances(file.path(folder, paste0(case$nuisances, ".arrow")))
  estimate <- if (case$effect) estimate_effect else estimate_curve
  do.call(estimate, c(list(fitted), case$settings))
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
    signature(paste("S3", generic, class), getS3method(generic, class))
  }, methods[, 1], methods[, 2])
), file.path(folder, "names-r.txt"))
