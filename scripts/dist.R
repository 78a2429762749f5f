# Writes the R package to dist/. From the repository's root, source this file or give it to Rscript.
# It needs only R, Maven and a JDK, and the package that it writes installs with R alone.
local({
  source("r-wrapper/tools/engine.R", local = TRUE)
  staged <- file.path(tempfile(), "dosetrim")
  dir.create(file.path(staged, "java"), recursive = TRUE)

  # The vignette runs the package, and so is left out where that cannot be done.
  needed <- c("generics", "ggplot2", "jsonlite", "knitr", "rJava", "rmarkdown", "withr")
  with_vignette <- all(vapply(needed, requireNamespace, NA, quietly = TRUE)) &&
    rmarkdown::pandoc_available()
  left_out <- c("Config/build/bootstrap", if (!with_vignette) "VignetteBuilder")
  description <- read.dcf("r-wrapper/DESCRIPTION", keep.white = "Authors@R")
  write.dcf(
    description[, !colnames(description) %in% left_out, drop = FALSE],
    file.path(staged, "DESCRIPTION"),
    keep.white = "Authors@R"
  )
  parts <- c("NAMESPACE", "R", "inst", "man", "tests", if (with_vignette) "vignettes")
  stopifnot(file.copy(file.path("r-wrapper", parts), staged, recursive = TRUE))
  bundle_engine(staged, ".")

  # CRAN asks for a jar's sources in the folder `java`.
  modules <- dirname(Sys.glob("*/pom.xml"))
  sources <- c(
    "LICENSE", "NOTICE", "pom.xml", file.path(modules, "pom.xml"),
    list.files(file.path(modules, "src", "main"), recursive = TRUE, full.names = TRUE)
  )
  archive <- file.path(staged, "java", "sources.tar.gz")
  stopifnot(utils::tar(archive, sources, compression = "gzip", tar = "internal") == 0)
  writeLines(
    "sources.tar.gz holds the sources of inst/java/dosetrim.jar. `mvn package` builds them.",
    file.path(staged, "java", "README")
  )

  dir.create("dist", showWarnings = FALSE)
  root <- setwd("dist")
  on.exit(setwd(root))
  if (system2(file.path(R.home("bin"), "R"), c("CMD", "build", shQuote(staged))) != 0) {
    stop("R CMD build failed; see its messages above.", call. = FALSE)
  }
})
