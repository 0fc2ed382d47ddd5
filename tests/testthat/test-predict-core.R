# Two rows of a beta model in base R, whose linear predictors are the logs of its shapes.
beta_cases <- list(
  eta = log(cbind(c(2, 5), 3)), names = c("a", "b"),
  designs = list(cbind(1, 0:1), NULL),
  root = rbind(c(0.2, 0, 0), c(-0.1, 0.1, 0), c(0.1, 0, 0.15)),
  evaluate = function(eta, type, at, lower, log) {
    a <- exp(eta[, 1])
    b <- exp(eta[, 2])
    switch(type,
      mean = a / (a + b), quantile = qbeta(at, a, b), density = dbeta(at, a, b, log = log),
      probability = pbeta(at, a, b, lower.tail = lower, log.p = log),
      gamma = a, delta = b - 1, rep(1, length(a))
    )
  }
)

ask <- function(type, at = NULL, se = FALSE, interval = "none", level = 0.95) {
  predict_cases(prediction_request(type, at, se, interval, level), beta_cases)
}

test_that("the delta method gives the analytic error, and a logit interval", {
  mean <- c(a = 2 / 5, b = 5 / 8)
  error <- sqrt(c(0.1^2 + 0.15^2, 0.1^2 + 0.15^2))
  got <- ask("mean", se = TRUE, interval = "conf", level = 0.9)
  expect_equal(got$se.fit, error * mean * (1 - mean), tolerance = 1e-7)
  limits <- plogis(qlogis(mean) + outer(error, c(fit = 0, lwr = -1, upr = 1)) * qnorm(0.95))
  expect_equal(unname(got$fit), unname(limits), tolerance = 1e-7)
  expect_identical(dimnames(got$fit), list(c("a", "b"), c("fit", "lwr", "upr")))
})

test_that("several points give a column each, and slices for the limits", {
  expect_equal(ask("quantile", 0.3), c(a = qbeta(0.3, 2, 3), b = qbeta(0.3, 5, 3)))
  all <- ask("probability", c(0.2, 0.7), interval = "confidence")
  expect_identical(dimnames(all)[[2]], c("0.2", "0.7"))
  expect_equal(all[, 2, ], ask("probability", 0.7, interval = "confidence"))
  expect_equal(all[, , "fit"], ask("probability", c(0.2, 0.7)))
  expect_equal(ask("parameters", se = TRUE)$se.fit$gamma, c(2 * 0.2, 5 * sqrt(0.02)))
  expect_equal(ask("mean", interval = "pred")[, "upr"], ask("quantile", 0.975))
})

test_that("a value at the end of its range has no error, and NA passes through", {
  got <- ask("density", c(2, NA), se = TRUE)$se.fit
  expect_identical(unname(got), cbind(c(0, 0), NA))
})

test_that("a request that makes no sense is refused", {
  expect_error(ask("median"), "`type` must be one of", class = "gkw_bad_argument")
  expect_error(ask("quantile"), "needs `at`")
  expect_error(ask("quantile", 50), "from 0 to 1")
  expect_error(ask("mean", 0.5), "`at` goes with")
  expect_error(ask("variance", interval = "prediction"), "new response")
  expect_error(ask("quantile", 0.999, interval = "prediction"), "\"confidence\"")
})
