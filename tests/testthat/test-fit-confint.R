fit <- gkw_fit(agriculture, "kw")

test_that("profile limits are where the closed-form profile crosses", {
  loss <- function(alpha) {
    beta <- -47 / sum(log1p(-agriculture^alpha))
    2 * (fit$loglik + llkw(c(alpha, beta), agriculture))
  }
  limits <- confint(fit, "alpha", level = 0.9)
  expect_identical(dimnames(limits), list("alpha", c("5 %", "95 %")))
  expect_equal(vapply(limits, loss, 0), rep(qchisq(0.9, 1), 2), tolerance = 1e-6)
  expect_lt(limits[1], limits[2])
})

test_that("a profile that never crosses gives an open interval", {
  limits <- confint(gkw_fit(agriculture, "ekw"))
  expect_identical(c(limits["alpha", 2], limits["lambda", 1]), c(Inf, 0))
  expect_gt(limits["alpha", 1], 0)
})

test_that("Wald limits are symmetric on the log scale", {
  errors <- sqrt(diag(solve(hskw(coef(fit), agriculture)))) / coef(fit)
  expected <- exp(log(coef(fit)) + outer(errors, qnorm(c(0.025, 0.975))))
  expect_equal(unname(confint(fit, method = "Wald")), unname(expected))
})

test_that("bootstrap limits approach the exact ones of a pivot", {
  power <- gkw_fit(agriculture, "kw", fixed = c(beta = 1))
  limits <- seeded(1, confint(power, level = 0.8, method = "bootstrap", nsim = 400))
  exact <- coef(power)[[1]] * 47 / qgamma(c(0.9, 0.1), 47)
  expect_equal(as.vector(limits), exact, tolerance = 0.03)
})

test_that("wrong settings are named", {
  expect_error(confint(fit, "gamma"), "`parm`.*alpha, beta")
  expect_error(confint(fit, level = 95), "`level`")
})

test_that("a confidence set in several pieces is reported, with a value that is in it", {
  ridge <- gkw_fit(rock$shape)
  warning <- expect_warning(limits <- confint(ridge, "beta"), class = "gkw_not_interval")
  value <- warning$strays$value
  expect_true(value < limits[1] || value > limits[2])
  held <- gkw_fit(rock$shape, fixed = c(beta = value))
  expect_lt(2 * (ridge$loglik - held$loglik), qchisq(0.95, 1))
  expect_silent(confint(fit))
})

test_that("nsim without the bootstrap is not ignored in silence", {
  fit <- gkw_fit(swiss$Agriculture / 100, "kw")
  expect_warning(confint(fit, nsim = 5), "bootstrap", class = "gkw_ignored_argument")
})

test_that("a profile follows the closed form past the cut-off, and plots it", {
  fit <- gkw_fit(agriculture, "kw")
  curve <- profile(fit, "alpha")
  expected <- vapply(curve$value, function(alpha) {
    -llkw(c(alpha, -47 / sum(log1p(-agriculture^alpha))), agriculture)
  }, 0)
  expect_equal(curve$logLik, expected)
  expect_gt(min(curve$deviance[c(1, nrow(curve))]), qchisq(0.95, 1))
  calls <- drawing(plot(curve))
  expect_equal(drawn_lines(calls)[[1]]$y, curve$deviance)
  expect_equal(calls$C_abline[[3]], qchisq(0.95, 1))
})

test_that("the arguments of a glm's profile() are understood", {
  fit <- gkw_fit(agriculture, "kw")
  expect_equal(profile(fit, which = 2, alpha = 0.1), profile(fit, "beta", 0.9))
})
