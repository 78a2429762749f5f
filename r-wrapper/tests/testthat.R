library(testthat)
library(dosetrim)

suite <- Sys.getenv("DOSETRIM_SUITE", "all")
test_check("dosetrim", filter = if (suite != "all") "^slow-", invert = suite == "quick")
