fit <- penalised(u_shaped, "beta")
a <- coef(fit)[["gamma"]]
b <- coef(fit)[["delta"]] + 1

test_that("every type is that of the beta distribution, at a delta below 0", {
  at <- c(1e-9, 0.3, 0.999)
  of <- function(type) as.vector(predict(fit, type = type, at = at))
  expect_equal(of("density"), dbeta(at, a, b))
  expect_equal(of("probability"), pbeta(at, a, b))
  expect_equal(of("quantile"), qbeta(at, a, b))
  expect_equal(c(predict(fit), fitted(fit), predict(fit, type = "mean")), rep(a / (a + b), 3))
  expect_equal(predict(fit, type = "variance"), a * b / (a + b)^2 / (a + b + 1))
  expect_equal(predict(fit, type = "link"), log(a))
  expect_equal(
    predict(fit, type = "parameters"),
    data.frame(alpha = 1, beta = 1, gamma = a, delta = b - 1, lambda = 1)
  )
  expect_equal(residuals(fit, "response"), u_shaped - a / (a + b))
  expect_equal(residuals(fit, "pearson"), ((a + b) * u_shaped - a) * sqrt((a + b + 1) / a / b))
})

test_that("errors and intervals follow the delta method", {
  slope <- c(b, -a) / (a + b)^2
  error <- sqrt(drop(slope %*% vcov(fit) %*% slope))
  mean <- a / (a + b)
  found <- predict(fit, se.fit = TRUE, interval = "confidence", level = 0.9)
  expect_equal(found$se.fit, error, tolerance = 1e-6)
  expected <- plogis(qlogis(mean) + c(0, -1, 1) * qnorm(0.95) * error / mean / (1 - mean))
  expect_equal(as.vector(found$fit), expected, tolerance = 1e-6)
  expect_equal(as.vector(predict(fit, interval = "prediction"))[-1], qbeta(c(0.025, 0.975), a, b))
  errors <- predict(fit, type = "parameters", se.fit = TRUE)$se.fit
  expect_equal(unlist(errors[c("gamma", "delta")]), fit$se, tolerance = 1e-6)
})

test_that("a ridge has the errors of the family that it hides, and no errors of its own", {
  x <- seeded(1, rkw(500, 2, 3))
  ridge <- gkw_fit(x, "bkw", fixed = c(gamma = 1))
  expect_equal(
    predict(ridge, se.fit = TRUE), predict(gkw_fit(x, "kw"), se.fit = TRUE),
    tolerance = 1e-5
  )
  errors <- predict(ridge, type = "parameters", se.fit = TRUE)$se.fit
  expect_equal(unlist(errors[c("alpha", "beta", "delta")]), ridge$se[-3], tolerance = 1e-6)
})

test_that("new data only repeats the prediction, and values go in `at`", {
  expect_equal(predict(fit, swiss[1:2, ]), setNames(rep(a / (a + b), 2), rownames(swiss)[1:2]))
  expect_length(predict(fit, swiss[0, ]), 0)
  expect_error(predict(fit, c(0.2, 0.4)), "at = values", class = "gkw_bad_argument")
})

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
