d <- provinces[seq(1, 47, by = 2), ]
row <- data.frame(x = 2, z = 0.3)
at <- c(0.05, 0.3, 0.8)
p <- c(0.01, 0.5, 0.95)

mixed <- function(fit, type, at = NULL, ...) predict(fit, row, type, at, uncertainty = TRUE, ...)

test_that("a two-part mixture is base R's integral, for each target and link", {
  fits <- list(
    gkw_reg(y ~ x | z, d, "beta", link = "cloglog"), gkw_reg(y ~ x | z, d, tau = 0.8),
    gkw_reg(y ~ x, d, shape = "alpha", link = "probit"),
    gkw_reg(y ~ x | z, d, target = "parameters"), gkw_reg(round(y, 1) ~ x, d, rounded = 0.1)
  )
  for (fit in fits) {
    base <- base_mixture(fit$spec, base_grid(base_predictors(fit, row), c(0.25, 0.25)))
    expect_each_close(mixed(fit, "density", at), base$density(at), 1e-5)
    expect_each_close(mixed(fit, "probability", at), base$probability(at), 1e-5)
    expect_each_close(mixed(fit, "quantile", p), base$quantile(p), 1e-5)
    moment <- function(k) {
      integrate(function(y) k * y^(k - 1) * (1 - base$probability(y)), 0, 1, rel.tol = 1e-7)$value
    }
    expect_each_close(mixed(fit, "mean"), moment(1), 1e-4)
    expect_each_close(mixed(fit, "variance"), moment(2) - moment(1)^2, 1e-3)
    response <- if (fit$spec$target == "quantile") base$quantile(fit$spec$tau) else moment(1)
    found <- mixed(fit, "response", interval = "prediction", level = 0.8)
    expect_each_close(found, c(response, base$quantile(c(0.1, 0.9))), 1e-4)
  }
})

test_that("extra shapes and masses are integrated too", {
  ends <- transform(provinces, y = ends)
  fits <- list(
    gkw_reg(y ~ x, d, "gkw"), gkw_reg(y ~ x, d, "mc"), gkw_reg(y ~ x, ends, inflation = ~z),
    gkw_reg(round(y * 4) / 4 ~ x, ends, "beta", inflation = ~1, rounded = 0.25)
  )
  for (fit in fits) {
    parts <- length(fit$parts)
    grid <- base_grid(base_predictors(fit, row), rep(0.17 * parts, parts), 5.5)
    base <- base_mixture(fit$spec, grid)
    expect_each_close(mixed(fit, "density", at), base$density(at), 2e-3)
    expect_each_close(base$probability(mixed(fit, "quantile", c(0.4, 0.7))), c(0.4, 0.7), 2e-3)
    if (fit$spec$zero) {
      expect_each_close(c(mixed(fit, "zero"), mixed(fit, "one")), base$masses[-2], 2e-3)
      expect_identical(unname(mixed(fit, "quantile", c(0.001, 0.9999))[1, ]), c(0, 1))
    }
  }
})

test_that("a first predictor that is far less sure than a row is wide leaves no ripples", {
  tight <- seeded(1, data.frame(x = runif(40), y = rbeta(40, 900, 1100)))
  far <- data.frame(x = 30)
  y <- seq(0.2, 0.7, length.out = 21)
  for (family in c("beta", "kw")) {
    fit <- gkw_reg(y ~ x, tight, family)
    predictors <- base_predictors(fit, far)
    base <- base_mixture(fit$spec, base_grid(predictors, c(0.01, 0.5)))
    found <- predict(fit, far, "density", y, uncertainty = TRUE)
    expect_gt(sqrt(predictors$covariance[1, 1]), 10 * sd(qlogis(tight$y)))
    expect_each_close(found, base$density(y), 1e-5)

    # A further term, as of a new group, with the estimates taken as exact.
    new <- list(name = "g", level = NA, columns = matrix(1), term = 1)
    groupings <- with_fitted_effects(list(new), list(list(factor = sqrt(1.5), modes = matrix(0))))
    cases <- reg_cases(fit, new_frame(fit, row), 0.2, list(groupings = groupings))
    predictors <- list(
      mean = base_predictors(fit, row)$mean + c(0.2, 0), covariance = diag(c(1.5, 1e-30))
    )
    base <- base_mixture(fit$spec, base_grid(predictors, c(0.005, 6)))
    of <- function(type, at) predict_cases(prediction_request(type, at, FALSE, "none", 0.9), cases)
    expect_each_close(of("density", y), base$density(y), 1e-6)
    expect_each_close(of("quantile", p), base$quantile(p), 1e-6)
    expect_equal(unname(of("response", NULL)), plogis(predictors$mean[[1]]))
  }
})

test_that("a fit to one sample has the mixture of the regression with no covariate", {
  fit <- gkw_fit(d$y, "kw")
  same <- gkw_reg(y ~ 1, d)
  base <- base_mixture(same$spec, base_grid(base_predictors(same, row), c(0.25, 0.25)))
  found <- predict(fit, NULL, "density", at, uncertainty = TRUE, elementwise = TRUE, log = TRUE)
  expect_equal(found, log(base$density(at)), tolerance = 1e-6)
  expect_each_close(mixed(fit, "quantile", p), base$quantile(p), 1e-5)
})

test_that("one sample has one mixture, from a fit or a regression, however small its values", {
  for (y in list(seeded(2, 0.01 * rgamma(40, 5, 5)), trees$Height / 100)) {
    for (family in c("gkw", "mc", "beta")) {
      fit <- gkw_fit(y, family, method = "penalised")
      same <- gkw_reg(y ~ 1, family = family)
      expect_each_close(mixed(fit, "quantile", p), mixed(same, "quantile", p), 2e-3)
      expect_equal(mixed(fit, "response"), mixed(fit, "mean"))
      outside <- as.matrix(simulate(fit, 100, 1, TRUE)) > c(mixed(fit, "quantile", 0.95))
      expect_lt(abs(mean(outside) - 0.05), 0.02)
    }
  }
})

test_that("a small response keeps the moments of its own scale", {
  x <- seeded(2, rnorm(40))
  unit <- seeded(3, rgamma(40, 5, 5)) * exp(x / 2)
  for (scale in c(1e-3, 1e-6, 1e-12)) {
    y <- scale * unit
    fits <- list(
      gkw_reg(y ~ x, family = "gkw"), gkw_reg(y ~ x, family = "gkw", target = "parameters"),
      gkw_average(y ~ x | 1)
    )
    for (fit in fits) {
      of <- function(type) predict(fit, data.frame(x = 0), type, uncertainty = TRUE)
      # The truth has a mean of 1 and a standard deviation of 0.45.
      expect_each_close(c(of("mean"), sqrt(of("variance"))) / scale, c(1, 0.45), 0.3)
    }
  }
})

test_that("the rule leaves R's generator alone, and errors and limits as they were", {
  fit <- gkw_reg(y ~ x, d, "ekw")
  withr::local_seed(1)
  before <- .Random.seed
  found <- mixed(fit, "quantile", 0.9, se.fit = TRUE, interval = "confidence")
  expect_identical(.Random.seed, before)
  plain <- predict(fit, row, "quantile", 0.9, se.fit = TRUE, interval = "confidence")
  expect_identical(list(found$se.fit, found$fit[, -1]), list(plain$se.fit, plain$fit[, -1]))
  expect_identical(unname(predict(fit, data.frame(x = NA), uncertainty = TRUE)), NA_real_)
})

test_that("a separated mass stays where it is, with a warning", {
  apart <- transform(provinces, y = ifelse(g == "a" & x > 1, 0, y))
  fit <- suppressWarnings(gkw_reg(y ~ x, apart, inflation = ~ I(g == "a")))
  new <- data.frame(x = 1, g = "b")
  expect_warning(zero <- predict(fit, new, "zero", uncertainty = TRUE), class = "gkw_undetermined")
  expect_lt(zero, 1e-6)
  expect_warning(draws <- simulate(fit, 20, 1, uncertainty = TRUE), class = "gkw_undetermined")
  expect_gt(min(draws[apart$g != "a", ]), 0)
  fit$status <- "failed"
  expect_error(predict(fit, new, uncertainty = TRUE), class = "gkw_failed")
})

test_that("simulations with uncertainty have the mixture's distribution, and share coefficients", {
  few <- d[1:8, ]
  for (fit in list(gkw_reg(y ~ x, few), gkw_fit(few$y, "beta"))) {
    draws <- as.matrix(simulate(fit, 600, seed = 1, uncertainty = TRUE))
    ranks <- predict(fit, few[2, ], "probability", draws[2, ], uncertainty = TRUE)
    expect_gt(ks.test(ranks, "punif")$p.value, 0.01)
    pairs <- cor(t(draws))
    expect_gt(mean(pairs[upper.tri(pairs)]), 0.05)
  }
})

test_that("an interval that will cover too little warns, unless `uncertainty` is named", {
  small <- gkw_reg(y ~ x + z + v, provinces[1:20, ], "beta")
  interval <- function(fit, ...) predict(fit, provinces[1, ], interval = "prediction", ...)
  expect_warning(interval(small, level = 0.9), "about 80%.*TRUE", class = "gkw_undercoverage")
  expect_warning(interval(gkw_fit(d$y[1:12], "kw")), class = "gkw_undercoverage")
  expect_silent(interval(small, uncertainty = FALSE))
  expect_silent(interval(small, uncertainty = TRUE))
  expect_silent(interval(gkw_reg(y ~ x, provinces, "beta")))
})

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

test_that("a quantile has no Wald error within two standard errors of the mass at either end", {
  d <- often_one()
  new <- data.frame(x = 0)
  share <- mean(d$y[d$x == 0] == 1)
  reach <- plogis(qlogis(share) + 2 / sqrt(500 * share * (1 - share)))
  levels <- c(on = share / 2, near = reach - 1e-4, beyond = reach + 1e-4, end = 0)
  fits <- list(gkw_reg(1 - y ~ x, d, inflation = ~x), gkw_reg(y ~ x, d, "beta", inflation = ~x))
  for (end in 0:1) {
    expect_warning(
      found <- predict(fits[[end + 1]], new, "quantile", abs(end - levels), TRUE, "confidence"),
      "\"mean\"",
      class = "gkw_steep_quantile"
    )
    expect_identical(as.vector(is.na(found$se.fit)), c(TRUE, TRUE, FALSE, FALSE))
    expect_identical(unname(colSums(is.na(found$fit[1, , ]))), c(0, 2, 2))
  }
  expect_silent(predict(fits[[1]], new, interval = "confidence"))
  expect_silent(predict(fits[[1]], d[1:2, ], "mean", se.fit = TRUE))
  expect_silent(predict(fits[[1]], d[1:2, ], interval = "prediction"))
})

test_that("nor has one under ordered ends, for a known group or a new one", {
  d <- transform(often_one(), g = rep(1:20, each = 50))
  # The masses of these rows are not ordered, which the fit warns of.
  fit <- suppressWarnings(gkw_reg(y ~ x + (1 | g), d, tau = 0.6, inflation = "ordered"))
  new <- data.frame(x = c(0, 1, 0, 1), g = c(1, 1, NA, NA))
  for (type in c("response", "quantile")) {
    at <- if (type == "quantile") 0.6
    expect_warning(
      found <- predict(fit, new, type, at, se.fit = TRUE, allow.new.levels = TRUE),
      class = "gkw_steep_quantile"
    )
    expect_identical(unname(is.na(found$se.fit)), new$x == 1)
  }
})
