# Runs the R tests on the installed package, and fails if any of them fails or is skipped.
library(testthat)
library(gkwjava)

# A skip outside test_that() leaves no row among the results, so the reporter does the counting.
reporter <- CheckReporter$new()
test_dir("tests/testthat", package = "gkwjava", load_package = "installed", reporter = reporter)
if (reporter$skips$size() > 0) stop("no test may be skipped here", call. = FALSE)
