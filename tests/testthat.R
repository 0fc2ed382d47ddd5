library(testthat)
library(gkwjava)

test_check("gkwjava")
