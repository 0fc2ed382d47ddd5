# Extracted from test-extend-multcomp.R:19

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "gkwjava", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
skip_if_not_installed("multcomp")
fits <- kinds_of_fit()

# test -------------------------------------------------------------------------
fit <- fits$inflated
expect_equal(coef(multcomp::glht(fit)), coef(fit))
