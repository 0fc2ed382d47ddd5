# Java's RegressionSearch: which optimum a regression ends at.

quiet_reg <- function(...) suppressWarnings(gkw_reg(...), classes = c("gkw_leverage", "gkw_ties"))

test_that("one far covariate does not hide the highest maximum", {
  d <- seeded(10, {
    x <- rnorm(60)
    data.frame(x = c(40, x[-1]), y = c(0.5, rbeta(60, 60 * plogis(x), 60 * plogis(-x))[-1]))
  })
  loglik <- function(b) {
    eta <- b[[1]] + b[[2]] * d$x
    sum(dbeta(d$y, exp(b[[3]]) * plogis(eta), exp(b[[3]]) * plogis(-eta), log = TRUE))
  }
  best <- optim(c(0, 1, log(60)), loglik, control = list(fnscale = -1, reltol = 1e-14))
  fit <- quiet_reg(y ~ x, d, "beta")
  expect_equal(unname(coef(fit)), best$par, tolerance = 1e-5)
  expect_equal(fit$loglik, best$value)
})

# Ways to put far values into two covariates.
contaminations <- list(
  one = function(d) within(d, x[1] <- 40),
  group = function(d) within(d, x[1:6] <- x[1:6] - 25),
  scales = function(d) within(d, x[1:2] <- c(30, -2000)),
  both = function(d) within(d, x[1] <- z[2] <- 60),
  across = function(d) within(d, z <- x + replace(z / 10, 1, 5))
)

test_that("with far covariates, no search from the true coefficients ends higher", {
  cases <- expand.grid(
    link = names(inverse_links), family = c("beta", "kw", "ekw", "mc", "gkw"),
    kind = names(contaminations), stringsAsFactors = FALSE
  )
  shortfalls <- vapply(seq_len(nrow(cases)), function(k) {
    link <- cases$link[[k]]
    slope <- if (link %in% c("logit", "cauchit")) 1 else 0.4
    d <- seeded(k, data.frame(x = rnorm(60), z = rnorm(60), u = runif(60)))
    mean <- inverse_links[[link]](slope * d$x)
    d$y <- qbeta(d$u, 60 * mean, 60 * (1 - mean))
    d <- contaminations[[cases$kind[[k]]]](d)
    fit <- quiet_reg(y ~ x + z, d, cases$family[[k]], link = link)
    expect_identical(fit$status, "converged")
    truth <- c(0, slope, 0, log(60), numeric(length(coef(fit)) - 4))
    engine_fit(fit$spec, engine_rows(fit), truth, search = FALSE)$objective - fit$objective
  }, 0)
  expect_lt(max(shortfalls), 1e-5)
})

test_that("a regression with no covariates has the optimum of one sample, under any target", {
  skip_if_not_installed("MASS")
  y <- MASS::Boston$lstat / 100
  w <- rep_len(c(0.5, 2, 0), length(y))
  plain <- penalised(y)$loglik
  expect_equal(gkw_reg(y ~ 1, family = "gkw")$loglik, plain)
  expect_equal(gkw_reg(y ~ 1, family = "gkw", target = "parameters")$loglik, plain)
  weighted <- gkw_reg(y ~ 1, NULL, "gkw", 0.9, "cauchit", shape = "alpha", weights = w)
  expect_equal(weighted$loglik, penalised(y, weights = w)$loglik)
  inflated <- gkw_reg(c(0, y) ~ 1, family = "gkw", inflation = ~1)
  expect_equal(inflated$loglik, plain + dbinom(1, 507, 1 / 507, log = TRUE) - log(507))
  ml <- suppressWarnings(gkw_reg(urban ~ 1, family = "gkw", method = "ml"))
  expect_identical(ml$status, "ridge")
  expect_gt(ml$loglik, gkw_fit(urban)$loglik - 1e-6)
})

test_that("with covariates, the extra shapes reach the optimum that one sample's starts find", {
  for (y in list(faithful$waiting / 100, 1 - faithful$eruptions / 10)) {
    x <- seeded(1, rnorm(length(y)))
    fit <- gkw_reg(y ~ x, family = "gkw")
    alone <- penalised(y)
    expect_identical(fit$strength, alone$strength)
    expect_gt(fit$objective, alone$loglik - (1 + 200 / length(y)) * alone$penalty)
  }
})

test_that("a large problem, which is searched through a subsample, ends at its own optimum", {
  d <- seeded(1, data.frame(x = rnorm(2500), z = rnorm(2500), rare = 1:2500 < 4))
  d$y <- seeded(2, rbeta(2500, 20 * plogis(d$x / 3), 20 * plogis(-d$x / 3)))
  for (formula in c(y ~ x | z, y ~ x + rare | rare)) {
    weighted <- gkw_reg(formula, cbind(d, w = 10), "gkw", weights = w)
    expect_same_fit(gkw_reg(formula, d[rep(1:2500, 10), ], "gkw"), weighted, 1e-5)
  }
})
