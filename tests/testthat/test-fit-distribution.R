# With beta = 1, F(x) = x^alpha and everything has a closed form.
fit <- gkw_fit(agriculture, "kw", fixed = c(beta = 1))
alpha <- -47 / sum(log(agriculture))

test_that("quantiles have delta-method intervals", {
  q <- 0.3^(1 / alpha)
  margin <- qnorm(0.95) * -log(q) / (1 - q) / sqrt(47)
  expect_equal(
    quantile(fit, 0.3, level = 0.9)["30%", ],
    c(estimate = q, plogis(qlogis(q) + c(lower = -1, upper = 1) * margin))
  )
  expect_equal(unname(quantile(fit, 0:1)), matrix(0:1, 2, 3))
  expect_error(quantile(fit, 2), "`probs`")
})

test_that("residuals transform the fitted probabilities", {
  expect_equal(residuals(fit), qnorm(agriculture^alpha))
  expect_equal(residuals(fit, "cox-snell"), qexp(agriculture^alpha))
  expect_equal(residuals(fit, "uniform"), agriculture^alpha)
  expect_error(residuals(gkw_fit(fit$sample, "kw")), class = "gkw_needs_data")
})

test_that("simulate() honours its seed and restores the generator", {
  before <- seeded(1, .Random.seed)
  samples <- simulate(fit, 2, seed = 7)
  expect_identical(.Random.seed, before)
  expect_equal(samples$sim_2, seeded(7, runif(94))[48:94]^(1 / alpha))
})
