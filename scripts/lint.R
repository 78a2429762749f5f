# Lints every R file, with the package and testthat in view so that their names are known.
library(testthat)
invisible(loadNamespace("dosetrim"))
helpers <- attach(NULL, name = "helpers")
for (path in Sys.glob("r-wrapper/tests/testthat/helper-*.R")) sys.source(path, helpers)

folders <- c("r-wrapper", "examples", "benchmarks", "released", "scripts")
files <- list.files(folders, "[.]R$", recursive = TRUE, full.names = TRUE)
files <- grep("/programs/", files, invert = TRUE, value = TRUE)
linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(100))
lints <- unlist(lapply(files, lintr::lint, linters = linters), recursive = FALSE)
for (lint in lints) print(lint)
cat(length(lints), "lints in", length(files), "R files\n")

# What R CMD check would say of the help pages.
checks <- list(tools::checkDocFiles, tools::codoc, tools::undoc)
help_faults <- unlist(lapply(checks, function(check) format(check("dosetrim"))))
writeLines(as.character(help_faults))
quit(status = as.integer(length(lints) + length(help_faults) > 0))
