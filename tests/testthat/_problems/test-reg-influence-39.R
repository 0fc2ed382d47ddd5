# Extracted from test-reg-influence.R:39

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "gkwjava", path = "..")
attach(test_env, warn.conflicts = FALSE)

# test -------------------------------------------------------------------------
d <- seeded(1, {
    d <- data.frame(x = runif(2000), w = 1:2)
    transform(d, y = rbinom(2000, 1, 0.8) * rbeta(2000, 2 + 3 * x, 3))
  })
fit <- gkw_reg(y ~ x | x, d, inflation = ~x, weights = w)
changes <- t(sapply(1:12, function(i) coef(fit) - coef(update(fit, data = d[-i, ]))))
expect_equal(unname(dfbeta(fit)[1:12, ] / changes), matrix(1, 12, 6), tolerance = 0.02)
