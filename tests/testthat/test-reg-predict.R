skip_if_not_installed("numDeriv")
d <- provinces
new <- data.frame(x = c(0.3, 1.5), z = c(0.9, 0.1))

# Every type of prediction for one row of `new`, from the coefficients of y ~ x | z.
base_prediction <- function(b, model, row, type, at = NULL) {
  ends <- if (model$zero) exp(tail(b, 4)[c(1, 3)] + tail(b, 4)[c(2, 4)] * row$z) else c(0, 0)
  mass <- unname(c(ends, 1) / (1 + sum(ends)))
  constants <- b[-c(1:4, if (model$zero) length(b) - 0:3)]
  eta <- unname(rbind(c(b[1] + b[2] * row$x, b[3] + b[4] * row$z, constants)))
  u <- base_units(model, eta)
  inner_quantile <- function(p) {
    w <- qbeta(min(max(p, 0), 1), u$gamma, u$delta)^(1 / u$lambda)
    (1 - (1 - w)^(1 / u$beta))^(1 / u$alpha)
  }
  inner_moment <- function(k) {
    integrate(function(y) k * y^(k - 1) * base_cdf(y, u, FALSE), 0, 1, rel.tol = 1e-12)$value
  }
  moment <- function(k) mass[2] + mass[3] * inner_moment(k)
  quantile <- function(p) inner_quantile((p - mass[1]) / mass[3])
  switch(type,
    link = eta[1],
    response = if (model$target == "quantile") quantile(model$tau) else moment(1),
    conditional = if (model$target == "quantile") inner_quantile(model$tau) else inner_moment(1),
    mean = moment(1),
    variance = moment(2) - moment(1)^2,
    quantile = quantile(at),
    probability = mass[1] + mass[3] * base_cdf(at, u),
    density = mass[3] * exp(base_log_density(at, u)),
    zero = mass[1],
    one = mass[2],
    parameters = unlist(u) - c(0, 0, 0, 1, 0)
  )
}

test_that("every type has the value and the standard error of its definition", {
  models <- list(
    engine_model("gkw", tau = 0.4, link = "loglog"), engine_model("beta", link = "probit"),
    engine_model("kw", "parameters")
  )
  inflated <- lapply(models, utils::modifyList, list(zero = TRUE, one = TRUE))
  for (model in c(models, inflated)) {
    d$y <- if (model$zero) d$ends else provinces$y
    settings <- model[c("family", "target", "tau", "link")]
    fit <- do.call(gkw_reg, c(list(y ~ x | z, d, inflation = if (model$zero) ~z), settings))
    for (type in setdiff(names(type_table), "terms")) {
      at <- if (type %in% c("quantile", "probability", "density")) 0.6
      label <- paste(model$family, model$zero, type)
      found <- predict(fit, new[2, ], type, at, se.fit = TRUE, interval = "confidence", level = 0.9)
      of <- function(b) base_prediction(b, model, new[2, ], type, at)
      slopes <- numDeriv::jacobian(of, coef(fit), method.args = list(r = 2))
      errors <- sqrt(rowSums(slopes %*% vcov(fit) * slopes))
      limits <- matrix(found$fit, ncol = 3)
      expect_equal(limits[, 1], unname(of(coef(fit))), tolerance = 1e-9, label = label)
      expect_equal(unname(unlist(found$se.fit)), errors, tolerance = 1e-5, label = label)
      if (type %in% c("mean", "quantile", "probability") || model$zero && type %in% end_parts) {
        margin <- qnorm(0.95) * errors / dlogis(qlogis(limits[1]))
        expect_equal(limits[2:3], plogis(qlogis(limits[1]) + c(-1, 1) * margin), tolerance = 1e-5)
      }
      expect_true(all(limits[, 2] <= limits[, 1] & limits[, 1] <= limits[, 3]), label = label)
    }
    found <- predict(fit, new, interval = "prediction", level = 0.7, uncertainty = FALSE)
    quantile <- function(p) base_prediction(coef(fit), model, new[1, ], "quantile", p)
    expect_equal(found[1, -1], c(lwr = quantile(0.15), upr = quantile(0.85)))
  }
})

test_that("the response's interval is the link's, and several points give several columns", {
  fit <- gkw_reg(y ~ x | z, d, link = "cauchit")
  link <- predict(fit, new, "link", interval = "confidence")
  expect_equal(predict(fit, new, interval = "confidence"), pcauchy(link))
  both <- predict(fit, new, "quantile", c(0.1, 0.5), interval = "confidence")
  expect_equal(both[, 1, ], predict(fit, new, "quantile", 0.1, interval = "confidence"))
  expect_equal(both[, 2, "fit"], predict(fit, new))
  expect_error(predict(fit, type = "quantile"), "`at`", class = "gkw_error")
})

test_that("the ends of an inflated fit hold their masses", {
  fit <- gkw_reg(ends ~ 1, d, inflation = ~1)
  at_ends <- function(type, at) unname(predict(fit, d[1, ], type, at)[1, ])
  expect_equal(at_ends("density", 0:1), c(4, 3) / 47)
  expect_equal(at_ends("probability", c(-1, 0, 1)), c(0, 4 / 47, 1))
  expect_identical(at_ends("quantile", c(0.08, 0.94)), c(0, 1))
})

test_that("residuals follow their definitions", {
  fit <- gkw_reg(y ~ x, d)
  s <- kw_shapes(coef(fit)[[1]] + coef(fit)[[2]] * d$x, coef(fit)[[3]])
  moment <- function(k) s$b * beta(1 + k / s$a, s$b)
  of <- function(type) unname(residuals(fit, type))
  expect_equal(of("quantile"), qnorm(kw_cdf(d$y, s)))
  expect_equal(of("response"), d$y - (1 - 0.5^(1 / s$b))^(1 / s$a))
  expect_equal(of("pearson"), (d$y - moment(1)) / sqrt(moment(2) - moment(1)^2))
})

test_that("quantile residuals of inflated, rounded and censored responses are normal", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  x <- runif(3000)
  y <- rbeta(3000, 4 * plogis(3 * x - 2), 4 * plogis(2 - 3 * x))
  ends <- ifelse(runif(3000) < 0.3, rbinom(3000, 1, 0.4), y)
  fits <- list(
    gkw_reg(ends ~ x, family = "beta", inflation = ~1),
    gkw_reg(round(y * 4) / 4 ~ x, family = "beta", rounded = 0.25),
    gkw_reg(round(ends, 1) ~ x, family = "beta", rounded = 0.1, inflation = ~1),
    gkw_reg(survival::Surv(pmax(y, 0.2), y > 0.2, type = "left") ~ x, family = "beta")
  )
  for (fit in fits) {
    expect_gt(ks.test(residuals(fit), "pnorm")$p.value, 0.01)
    expect_lt(max(abs(coef(fit)[1:3] - c(-2, 3, log(4))) / sqrt(diag(vcov(fit)))[1:3]), 3)
  }
  expect_identical(unname(is.na(residuals(fit, "response"))), y <= 0.2)
})

test_that("simulations are of the whole mixture, and on the grid of a rounded response", {
  fit <- gkw_reg(ends ~ x, d, inflation = ~1)
  draws <- as.matrix(simulate(fit, 200, seed = 1))
  expect_identical(as.matrix(simulate(fit, 2, seed = 1)), draws[, 1:2])
  expect_gt(chisq.test(table((draws > 0) + (draws == 1)), p = c(4, 40, 3) / 47)$p.value, 0.01)
  s <- kw_shapes(coef(fit)[[1]] + coef(fit)[[2]] * d$x, coef(fit)[[3]])
  expect_gt(ks.test(kw_cdf(draws, s)[draws > 0 & draws < 1], "punif")$p.value, 0.01)
  rounded <- simulate(gkw_reg(round(y, 1) ~ x, d, rounded = 0.1), 5, seed = 1)
  expect_true(all(unlist(rounded) %in% (0:10 / 10)))
})

test_that("a simulation is the same whichever batch it falls in", {
  count <- batch_responses %/% nrow(d) + 2
  for (fit in list(gkw_reg(y ~ x, d), gkw_fit(d$y, "kw"), gkw_average(y ~ x, d))) {
    draws <- function(nsim, ...) unname(as.matrix(simulate(fit, nsim, uncertainty = TRUE, ...)))
    whole <- draws(count, seed = 1)
    expect_equal(seeded(1, cbind(draws(1), draws(count - 1))), whole, tolerance = 1e-12)
  }
})

test_that("a level with no interval is named, and so is an offset that new data cannot give", {
  for (fit in list(gkw_reg(y ~ x, d), gkw_fit(d$y, "kw"), gkw_average(y ~ 1, d))) {
    expect_warning(predict(fit, new, level = 0.9), "`level`", class = "gkw_ignored_argument")
    expect_silent(predict(fit, new, level = 0.9, interval = "prediction", uncertainty = TRUE))
  }
  expect_error(predict(gkw_reg(y ~ x, d, offset = d$z), new), "Fit with `offset = z`")
  expect_length(predict(gkw_reg(y ~ x, d, offset = z), new), 2)
})

test_that("terms are those of an lm with the same coefficients and covariance", {
  d <- transform(provinces, z = replace(z, 3, NA))
  for (side in c(~ poly(x, 2) + z + g, ~ 0 + g + z)) {
    model <- update(side, y ~ .)
    fit <- gkw_reg(model, d, inflation = ~1, na.action = na.exclude)
    d$link <- predict(fit, type = "link")
    twin <- lm(update(side, link ~ .), d, na.action = na.exclude)
    expect_equal(predict(fit, d[4:6, ], "terms"), predict(twin, d[4:6, ], type = "terms"))
    expect_equal(c(predict(fit, type = "terms")), c(predict(twin, type = "terms")))
    found <- predict(fit, d[4:6, ], "terms", terms = "z", interval = "confidence", level = 0.8)
    centre <- if (attr(terms(fit), "intercept") == 1) mean(d$z, na.rm = TRUE) else 0
    expect_equal(c(found$se.fit), abs(d$z[4:6] - centre) * sqrt(vcov(fit)["z", "z"]))
    expect_equal(c(found$upr - found$fit), qnorm(0.9) * c(found$se.fit))
  }
  expect_error(predict(fit, type = "terms", terms = "v"), "g, z")
  expect_error(predict(fit, terms = "z"), "goes with")
})

test_that("termplot() draws each term of the first part", {
  d <- provinces
  fit <- gkw_reg(y ~ log(x) + g | v, d)
  curves <- termplot(fit, se = TRUE, plot = FALSE)
  expect_named(curves, c("x", "g"))
  expect_equal(curves$x$y, coef(fit)[["log(x)"]] * (log(curves$x$x) - mean(log(d$x))))
  expect_equal(curves$g$y[2:3] - curves$g$y[[1]], unname(coef(fit)[c("gb", "gc")]))
})
