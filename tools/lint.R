# Lints all R code, and checks that man/ and NAMESPACE are up to date.
library(testthat)

# The tests and the benchmarks each share some definitions, which lintr must see.
shared <- c("bench/baseline.R", "bench/harness.R")
shared <- c(shared, Sys.glob("tests/testthat/helper-*.R"))
for (file in shared) source(file)

lints <- c(lintr::lint_package(), lintr::lint_dir("bench"), lintr::lint_dir("tools"))
for (lint in lints) print(lint)

copy <- tempfile()
dir.create(copy)
invisible(file.copy(c("DESCRIPTION", "NAMESPACE", "R", "man-roxygen"), copy, recursive = TRUE))
suppressMessages(roxygen2::roxygenise(copy))
generated <- function(root) {
  pages <- list.files(file.path(root, "man"), "[.]Rd$", full.names = TRUE)
  lapply(c(file.path(root, "NAMESPACE"), pages), readLines)
}
# Another roxygen2 may lay the same pages out differently.
same_roxygen <- read.dcf("DESCRIPTION")[, "RoxygenNote"] == packageVersion("roxygen2")
stale <- same_roxygen && !identical(generated("."), generated(copy))
if (stale) message("man/ or NAMESPACE is out of date: run `make docs`.")

cat(length(lints), "lints\n")
quit(status = as.integer(length(lints) > 0 || stale))
