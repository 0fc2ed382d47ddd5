skip_if_not_installed("distributions3")

fits <- kinds_of_fit()

test_that("each row's distribution is the one that predict() describes", {
  at <- c(0, 0.3, 0.8, 1)
  new <- surveyed[c(1, 19, 45), ]
  for (fit in fits) {
    rows <- distributions3::prodist(fit, new)
    same <- function(found, ...) expect_equal(unname(found), unname(predict(fit, new, ...)))
    same(distributions3::cdf(rows, at), "probability", at)
    same(distributions3::pdf(rows, at), "density", at)
    same(exp(distributions3::log_pdf(rows, 0.3)), "density", 0.3)
    same(quantile(rows, at), "quantile", at)
    same(mean(rows), "mean")
    same(distributions3::variance(rows), "variance")
    expect_equal(distributions3::cdf(rows, at[2:4])[[2]], distributions3::cdf(rows[2], 0.8)[[1]])
    expect_identical(all(distributions3::is_continuous(rows)), !fit$spec$zero)
    expect_length(distributions3::prodist(fit), 47)
  }
})

test_that("draws have the row's masses and mean", {
  row <- distributions3::prodist(fits$inflated)[1]
  draws <- seeded(1, distributions3::random(row, 10000))
  wanted <- c(row$zero, row$one, mean(row))
  # Four standard errors of the mean of values between 0 and 1.
  expect_lt(max(abs(c(mean(draws == 0), mean(draws == 1), mean(draws)) - wanted)), 0.02)
  expect_identical(dim(distributions3::random(c(row, row), 3)), c(2L, 3L))
})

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
