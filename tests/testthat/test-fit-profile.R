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
