tiny <- seeded(1, {
  tiny <- data.frame(x = rnorm(10), g = gl(5, 2))
  transform(tiny, y = 1e-6 * exp(0.5 * x + 0.4 * rnorm(5)[g]) * rweibull(10, 3))
})

beta_rows <- function(seed, intercept, precision) {
  seeded(seed, {
    x <- rnorm(25)
    m <- plogis(intercept + 0.5 * x)
    data.frame(x, y = rbeta(25, m * precision, (1 - m) * precision))
  })
}

test_that("a remote tail in a new group warns, and the advice removes it", {
  in_new_group <- function(fit, ...) {
    predict(fit, data.frame(x = 0, g = "new"), allow.new.levels = TRUE, ...)
  }
  fit <- gkw_reg(y ~ x + (1 | g), tiny)
  warnings <- capture_warnings(in_new_group(fit, "quantile", 0.999, uncertainty = TRUE))
  expect_match(warnings, 'remote tail.*shape = "alpha"', all = FALSE)
  expect_silent(in_new_group(fit, "mean"))
  expect_silent(predict(fit, uncertainty = TRUE))
  found <- expect_silent(in_new_group(update(fit, shape = "alpha"), "mean", uncertainty = TRUE))
  expect_each_close(found, 1e-6 * exp(0.4^2 / 2) * gamma(4 / 3), 0.1)
})

test_that("simulations of a small response follow the predicted mixture", {
  for (target in c("quantile", "parameters")) {
    fit <- gkw_reg(y ~ x, tiny, target = target)
    draws <- unlist(expect_silent(simulate(fit, 300, seed = 1, uncertainty = TRUE))[1, ])
    shares <- predict(fit, tiny[1, ], "probability", draws, uncertainty = TRUE)
    expect_gt(ks.test(shares, "punif")$p.value, 0.01)
  }
  # With three rows, a normal error in log(beta) would often put draws near 1.
  few <- simulate(gkw_reg(y ~ 1, tiny[1:3, ]), 300, seed = 1, uncertainty = TRUE)
  expect_lt(max(few), 1e-3)
})

test_that("an error that narrows a row beyond doubles still gives a draw", {
  precise <- beta_rows(1, 0, 1e5)
  draws <- as.matrix(expect_silent(simulate(gkw_average(y ~ x, precise), 20, seed = 1)))
  # The truth has a standard deviation of under 0.002.
  expect_lt(max(abs(draws - plogis(0.5 * precise$x))), 0.05)
})

test_that("a mean that a remote tail decides warns, and the advice removes it", {
  rates <- beta_rows(2, -5, 3000)
  edge <- rates[which.min(rates$x), ]
  fit <- gkw_average(y ~ x, rates)
  expect_warning(predict(fit, edge, "mean"), "y ~ x [|] 1", class = "gkw_remote_tail")
  expect_warning(predict(fit, edge, "variance"), class = "gkw_remote_tail")
  expect_each_close(expect_silent(predict(fit, edge)), plogis(-5 + edge$x / 2), 0.2)
  found <- expect_silent(predict(gkw_average(y ~ x | 1, rates), edge, "mean"))
  expect_each_close(found, plogis(-5 + edge$x / 2), 0.2)
})

test_that("the advice on inexact mixtures ends the warning", {
  skip_if_not_installed("MASS")
  towns <- MASS::Boston[seeded(4, sample(506, 30)), ]
  intervals <- function(formula) predict(gkw_average(formula, towns), interval = "prediction")
  expect_warning(intervals(lstat / 100 ~ rm + crim), "y ~ x [|] 1", class = "gkw_inexact")
  expect_silent(intervals(lstat / 100 ~ rm + crim | 1))
})
