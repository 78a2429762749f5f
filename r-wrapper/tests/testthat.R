library(testthat)
library(dosetrim)

test_check("dosetrim")
