# Extracted from test-extend-predictions.R:78

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "gkwjava", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
skip_if_not_installed("insight")
fits <- kinds_of_fit()
new <- data.frame(x = c(0.5, 2), z = 0.4, g = factor("b", c("a", "b", "c")), v = 1, w = 2)
held <- list(z = 0.4, g = "b", v = 1, w = 2)

# test -------------------------------------------------------------------------
skip_if_not_installed("marginaleffects")
fit <- gkw_reg(y ~ x + I(2 * x) + factor(w), surveyed, offset = z / 2)
found <- marginaleffects::predictions(fit, marginaleffects::datagrid(model = fit, x = 1:2))
