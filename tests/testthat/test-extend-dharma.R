skip_if_not_installed("DHARMa")

# DHARMa warns of any class that is not on its own list.
simulated <- function(fit, ...) {
  expect_warning(found <- DHARMa::simulateResiduals(fit, ...), "supported models")
  found
}

# Four standard errors of a share of 2,000 simulations.
margin <- 4 * sqrt(0.25 / 2000)

test_that("simulated residuals are the probabilities of the responses", {
  for (fit in kinds_of_fit()) {
    y <- as.vector(fit$model[[1]])
    below <- diag(predict(fit, type = "probability", at = pmin(y, 1 - 1e-15)))
    found <- simulated(fit, n = 2000)
    inside <- y > 0 & y < 1
    expect_lt(max(abs(found$scaledResiduals - below)[inside]), margin)
    expect_true(all(found$scaledResiduals[y == 0] < below[y == 0] + margin))
    expect_true(all(found$scaledResiduals[y == 1] > below[y == 1] - margin))
    expect_equal(found$fittedPredictedResponse, unname(predict(fit)))
  }
})

test_that("rounded responses tie with their simulations, and excluded rows are left out", {
  d <- transform(surveyed, y = 0.1 * round(10 * y), x = replace(x, 2, NA))
  found <- simulated(gkw_reg(y ~ x, d, rounded = 0.1, na.action = na.exclude), n = 200)
  expect_equal(found$observedResponse, d$y[-2])
  expect_true(all(found$observedResponse %in% found$simulatedResponse))
})

test_that("weights and refitting are refused", {
  fit <- gkw_reg(y ~ x, surveyed)
  suppressWarnings({
    expect_error(DHARMa::simulateResiduals(update(fit, weights = w)), "quantile residuals")
    expect_error(DHARMa::simulateResiduals(fit, refit = TRUE), "not available")
  })
})
