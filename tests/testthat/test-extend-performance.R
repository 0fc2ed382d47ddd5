skip_if_not_installed("performance")

fits <- kinds_of_fit()

test_that("performance has the fit's own R-squared and criteria, though it is of y / 100", {
  for (fit in fits) {
    k <- attr(logLik(fit), "df")
    wanted <- c(
      AIC = AIC(fit), AICc = deviance(fit) + 2 * k * 47 / (47 - k - 1), BIC = BIC(fit),
      R2 = summary(fit)$pseudo.r.squared, RMSE = sqrt(mean((fit$model[[1]] - predict(fit))^2))
    )
    expect_equal(unlist(performance::model_performance(fit)), wanted)
    expect_equal(unname(performance::r2(fit)$R2), wanted[["R2"]])
    expect_equal(performance::performance_aic(fit), wanted[["AIC"]])
    expect_equal(performance::performance_aicc(fit), wanted[["AICc"]])
    expect_equal(performance::mae(fit), mean(abs(fit$model[[1]] - predict(fit))))
  }
  expect_warning(performance::model_performance(fit, c("AIC", "SIGMA")), "no SIGMA")
})

test_that("a weight counts in the error as so many rows", {
  weighted <- gkw_reg(y ~ x, surveyed, weights = w)
  repeated <- gkw_reg(y ~ x, surveyed[rep(1:47, surveyed$w), ])
  expect_equal(performance::rmse(weighted), performance::rmse(repeated), tolerance = 1e-6)
})

test_that("collinearity is that of the first part", {
  for (fit in fits) {
    inverse <- solve(cov2cor(vcov(fit, 1)[-1, -1]))
    expect_equal(performance::check_collinearity(fit)$VIF[1:2], unname(diag(inverse)[1:2]))
  }
  expect_error(performance::check_collinearity(fits$inflated, component = "zi"), "first part")
})
