skip_if_not_installed("insight")
skip_if_not_installed("performance")

panel <- seeded(1, grouped_rows(30, 6, slope = 0.4))

# The correlation of g(y) between two rows of a group that have the same covariates. Each row of the
# fit gets a twin.
simulated_icc <- function(fit, g) {
  twins <- fit$model[rep(seq_len(nrow(fit$model)), each = 2), ]
  fit$model <- twins
  draws <- g(as.matrix(simulate(fit, 700, seed = 1)))
  draws <- draws - rowMeans(draws)
  cor(c(draws[c(TRUE, FALSE), ]), c(draws[c(FALSE, TRUE), ]))
}

test_that("the ICC is the simulated correlation on the link's scale, for every family and link", {
  cases <- list(
    list(family = "beta"), list(family = "kw", link = "probit", tau = 0.8),
    list(family = "gkw", link = "cloglog"), list(family = "mc", link = "loglog"),
    list(family = "ekw", link = "cauchit"), list(family = "kkw", shape = "alpha"),
    list(family = "bkw")
  )
  for (case in cases) {
    fit <- do.call(gkw_reg, c(list(y ~ x + (x | g) | w, panel), case))
    g <- if (fit$spec$link == "cauchit") qlogis else link_table[[fit$spec$link]]$link
    expect_lt(abs(performance::icc(fit)$ICC_adjusted - simulated_icc(fit, g)), 0.01)
  }
})

test_that("masses, rounding and censoring are left out of the variances", {
  ends <- transform(panel, y = round(replace(y, seq(1, 180, by = 9), 0), 2))
  for (inflation in list(~1, "ordered")) {
    fit <- gkw_reg(y ~ x + (1 | g), ends, "beta", inflation = inflation, rounded = 0.01)
    # The logit of a beta variable has digammas for its mean, and trigammas for its variance.
    u <- seq(-7, 7, by = 0.05)
    deviation <- attr(VarCorr(fit)$g, "stddev")[[1]]
    mu <- plogis(outer(predict(fit, type = "link", re.form = NA), deviation * u, "+"))
    phi <- exp(coef(fit, 2))
    over <- function(f, sign) f(mu * phi) + sign * f((1 - mu) * phi)
    mean_of <- function(x) drop(x %*% dnorm(u)) * 0.05
    between <- mean(mean_of(over(digamma, -1)^2) - mean_of(over(digamma, -1))^2)
    residual <- mean(mean_of(over(trigamma, 1))) * deviation^2 / between
    expect_each_close(insight::get_variance_residual(fit), residual, 1e-5)
  }
  expect_error(insight::get_variance(fit, model_component = "full"), "conditional")
})

test_that("the variances have insight's names, count weights, and make performance's measures", {
  fit <- gkw_reg(y ~ x + (x | g) + (1 | h), panel, "beta")
  found <- insight::get_variance(fit)
  covariance <- VarCorr(fit)$g
  z <- cbind(1, panel$x)
  expect_equal(found$var.fixed, fixef(fit)[[2]]^2 * mean((panel$x - mean(panel$x))^2))
  expect_equal(found$var.random, mean(rowSums(z %*% covariance * z)) + VarCorr(fit)$h[[1]])
  expect_equal(found$var.intercept[c("g", "h")], c(g = covariance[1, 1], h = VarCorr(fit)$h[[1]]))
  expect_equal(found$var.slope, c(g.x = covariance[2, 2]))
  expect_equal(found$cor.slope_intercept, c(g = cov2cor(covariance)[1, 2]))
  expect_identical(insight::get_variance(fit, "random"), found["var.random"])
  shares <- c(performance::r2_nakagawa(fit), ICC = performance::icc(fit)$ICC_adjusted)
  expect_equal(unlist(performance::model_performance(fit)[names(shares)]), sapply(shares, unname))
  expect_error(insight::get_variance(fit, approximation = "delta"), "no choice")
  expect_error(insight::get_variance(gkw_reg(y ~ x, panel)), "needs a fit with random effects")

  # Of so many rows, the residual variance takes a sample.
  counts <- rep(c(5, 25), 90)
  weighted <- gkw_reg(y ~ x + (1 | g), panel, "beta", weights = counts)
  repeated <- gkw_reg(y ~ x + (1 | g), panel[rep(1:180, counts), ], "beta")
  expect_equal(insight::get_variance(repeated), insight::get_variance(weighted), tolerance = 1e-3)
})

test_that("an interval from resampled rows is refused", {
  skip_if_not_installed("boot")
  fit <- gkw_reg(y ~ x + (1 | g), panel)
  expect_error(performance::icc(fit, ci = 0.95), "rows and not groups")
  expect_error(performance::r2_nakagawa(fit, ci = 0.95), "rows and not groups")
})

test_that("a variance of 0 gives an ICC of 0", {
  alike <- transform(panel[rep(1:30, 4), ], g = rep(1:4, each = 30))
  expect_identical(performance::icc(gkw_reg(y ~ x + (1 | g), alike))$ICC_adjusted, 0)
})

slopes <- gkw_reg(y ~ w + (x | g), panel)
over_groups <- function(new, ...) {
  predict(slopes, cbind(new, g = NA), "mean", allow.new.levels = TRUE, se.fit = TRUE, ...)
}

test_that("emmeans has the mean over all groups, with the error of the variances", {
  skip_if_not_installed("emmeans")
  grid <- emmeans::emmeans(slopes, ~w, mode = "marginal", at = list(w = c(-3, 1), x = 2))
  expected <- over_groups(data.frame(w = c(-3, 1), x = 2))
  expect_equal(summary(grid)$emmean, unname(expected$fit))
  expect_equal(summary(grid)$SE, unname(expected$se.fit), tolerance = 1e-6)
  expect_error(emmeans::emmeans(gkw_reg(y ~ w, panel), ~w, mode = "marginal"), "random effects")
})

test_that("ggeffects' bias correction is the mean over all groups", {
  skip_if_not_installed("ggeffects", "2.0.0")
  found <- ggeffects::ggpredict(slopes, "w [-3, 1]", condition = c(x = 2), bias_correction = TRUE)
  expected <- over_groups(data.frame(w = c(-3, 1), x = 2), interval = "confidence")$fit
  expect_equal(cbind(found$predicted, found$conf.low, found$conf.high), unname(expected))
})
