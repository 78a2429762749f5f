# R's share of record.py, which calls it with the new folder.
library(dosetrim)

folder <- commandArgs(trailingOnly = TRUE)[1]
stopifnot(basename(folder) == format(packageVersion("dosetrim")))

data <- read.csv(file.path(folder, "data.csv"))
studies <- jsonlite::read_json(file.path(folder, "studies.json"), simplifyVector = TRUE)
for (name in names(studies)) {
  arguments <- lapply(studies[[name]]$arguments, unlist)
  analysis <- suppressWarnings(do.call(dose_analysis, c(list(data), arguments)))
  saveRDS(analysis, file.path(folder, "saved", paste0(name, ".rds")))
}

examples <- lapply(Sys.glob(file.path(folder, "../../r-wrapper/man/*.Rd")), function(page) {
  utils::capture.output(tools::Rd2ex(page, commentDonttest = FALSE))
})
code <- grep("^###|^$", unlist(examples), invert = TRUE, value = TRUE)
writeLines(c("library(dosetrim)", code), file.path(folder, "programs", "help.R"))
