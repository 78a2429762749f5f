# callr would otherwise keep `parallel` from seeing its children end.
Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
library(testthat)
library(dosetrim)

# CRAN has time for the quick tests only. `make` names the others.
suite <- Sys.getenv("DOSETRIM_SUITE", "quick")
test_check("dosetrim", filter = if (suite != "all") "^slow-", invert = suite == "quick")
