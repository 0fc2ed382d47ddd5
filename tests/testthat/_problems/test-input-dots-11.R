# Extracted from test-input-dots.R:11

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "gkwjava", path = "..")
attach(test_env, warn.conflicts = FALSE)

# test -------------------------------------------------------------------------
home <- asNamespace("gkwjava")
methods <- mget(grep("[.](gkw_[a-z]+|GKw)$", ls(home), value = TRUE), home)
expect_gt(length(methods), 100)
silent <- Filter(function(method) {
    steps <- if (is_call_to(body(method), "{")) body(method)[[2]] else body(method)
    "..." %in% names(formals(method)) && !is_call_to(steps, "abort") &&
      !any(c("...", "...names", "NextMethod") %in% all.names(body(method)))
  }, methods)
expect_identical(setdiff(names(silent), "recover_data.gkw_reg"), character())
