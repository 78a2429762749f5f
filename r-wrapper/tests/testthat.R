# callr would otherwise keep `parallel` from seeing its children end.
Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
library(testthat)
library(dosetrim)

suite <- Sys.getenv("DOSETRIM_SUITE", "all")
test_check("dosetrim", filter = if (suite != "all") "^slow-", invert = suite == "quick")
