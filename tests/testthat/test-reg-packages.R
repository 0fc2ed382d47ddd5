d <- transform(provinces, twice = 2 * x, cluster = rep_len(1:8, 47))
fit <- gkw_reg(y ~ x + g + v | z, d)
aliased <- gkw_reg(y ~ x + twice + g + v | z, d)

test_that("sandwiches are built from the numerical scores of the whole mixture", {
  for (package in c("sandwich", "numDeriv")) skip_if_not_installed(package)
  fit <- gkw_reg(ends ~ x | z, d, inflation = ~v, weights = w)
  model <- engine_model("kw", zero = TRUE, one = TRUE)
  rows <- list(lower = d$ends, designs = lapply(d[c("x", "z", "v", "v")], function(x) cbind(1, x)))
  loglik <- function(b) base_row_loglik(model, rows, base_eta(rows, b))
  scores <- numDeriv::jacobian(loglik, coef(fit))
  around <- function(scores) vcov(fit) %*% crossprod(scores) %*% vcov(fit)
  expect_equal(sandwich::sandwich(fit), around(d$w * scores), tolerance = 1e-6)
  expect_equal(sandwich::vcovHC(fit), around(scores[rep(1:47, d$w), ]), tolerance = 1e-6)
  clustered <- around(rowsum(d$w * scores, d$cluster)) * 8 / 7
  expect_equal(sandwich::vcovCL(fit, d$cluster), clustered, tolerance = 1e-6)
  expect_equal(sandwich::vcovCL(fit, ~cluster), clustered, tolerance = 1e-6)
  for (target in c("quantile", "parameters")) {
    penalised <- gkw_reg(ends ~ x | z, d, "gkw", target = target, inflation = ~1, weights = w)
    expect_lt(max(abs(colSums(sandwich::estfun(penalised)))), 1e-6)
  }
})

test_that("sandwiches leave out dropped rows and aliased columns", {
  skip_if_not_installed("sandwich")
  expect_equal(sandwich::vcovCL(aliased, ~cluster), sandwich::vcovCL(fit, ~cluster))
  expect_equal(sandwich::vcovHC(aliased, "HC1"), sandwich::vcovHC(fit) * 47 / 40)
  d$z[2] <- d$w[3] <- NA
  whole <- sandwich::vcovCL(gkw_reg(y ~ x + g | z, d[-(2:3), ], weights = w), d$cluster[-(2:3)])
  for (action in c(na.omit, na.exclude)) {
    holed <- gkw_reg(y ~ x + g | z, d, weights = w, na.action = action)
    expect_equal(sandwich::vcovCL(holed, ~cluster), whole)
    expect_equal(sandwich::vcovCL(holed, d$cluster), whole)
  }
})

test_that("lmtest gives z, Wald and likelihood-ratio tests", {
  for (package in c("lmtest", "sandwich")) skip_if_not_installed(package)
  small <- gkw_reg(y ~ x + v | z, d)
  wald <- drop(coef(fit)[3:4] %*% solve(vcov(fit)[3:4, 3:4], coef(fit)[3:4]))
  expect_equal(lmtest::lrtest(fit, small)$Chisq[2], 2 * (fit$loglik - small$loglik))
  expect_equal(lmtest::waldtest(fit, small)$Chisq[2], wald)
  for (model in list(fit, aliased)) {
    kept <- !is.na(coef(model))
    expect_equal(lmtest::coeftest(model)[kept, ], coef(summary(fit)))
    expect_equal(lmtest::coefci(model)[names(coef(fit)), ], confint(fit))
    robust <- lmtest::coeftest(model, sandwich::sandwich)
    expect_equal(robust[names(coef(fit)), 2], sqrt(diag(sandwich::sandwich(fit))))
    expect_equal(lmtest::waldtest(model, update(model, . ~ . - g))$Chisq[2], wald)
  }
  larger <- gkw_reg(y ~ x + v | z, d, "gkw")
  p <- pchisq(2 * (larger$loglik - small$loglik), 3, lower.tail = FALSE)
  expect_equal(lmtest::lrtest(small, larger)[2, "Pr(>Chisq)"], p)
  for (change in list("g", 2, . ~ . - g)) {
    expect_equal(lmtest::lrtest(fit, change), lmtest::lrtest(fit, small))
  }
  expect_equal(lmtest::lrtest(fit)$Df[2], -4)
  local_term <- function() {
    rows <- d
    model <- gkw_reg(y ~ x + g + v | z, rows)
    lmtest::waldtest(model, "g")$Chisq[2]
  }
  expect_equal(local_term(), wald)
})

test_that("car tests hypotheses and terms", {
  skip_if_not_installed("car")
  b <- coef(fit)
  wald <- function(at) drop(b[at] %*% solve(vcov(fit)[at, at], b[at]))
  expect_equal(car::linearHypothesis(fit, c("gb = 0", "gc = 0"))$Chisq[2], wald(3:4))
  expect_equal(car::linearHypothesis(fit, "(beta)_z = 0")$Chisq[2], wald(7))
  expect_equal(car::linearHypothesis(aliased, "v = 0", singular.ok = TRUE)$Chisq[2], wald(5))
  expect_equal(car::Anova(fit)$Chisq, c(wald(2), wald(3:4), wald(5)))
  expect_equal(car::Anova(fit, type = 3)$Chisq, c(wald(1), wald(2), wald(3:4), wald(5)))
  expect_equal(car::Anova(aliased)[c("g", "v"), "Chisq"], c(wald(3:4), wald(5)))
  expect_no_warning(car::Anova(fit))
  slope <- c(1 / b[[5]], -b[[2]] / b[[5]]^2)
  variance <- drop(slope %*% vcov(fit)[c(2, 5), c(2, 5)] %*% slope)
  expect_equal(car::deltaMethod(fit, "x / v")$SE^2, variance)
  d$y[which(d$g != "a")[1:8]] <- 0
  apart <- suppressWarnings(gkw_reg(y ~ x, d, inflation = ~g))
  expect_equal(car::Anova(apart)$Chisq, coef(summary(apart))["x", "z value"]^2)
  two <- gkw_reg(y ~ x + v | z, provinces)
  expect_equal(car::vif(two)[["x"]], 1 / (1 - cov2cor(vcov(two))[2, 3]^2))
})

test_that("car's tests of terms take a covariance of every part, and need no intercept", {
  skip_if_not_installed("car")
  z_squared <- function(fit, name) coef(summary(fit))[name, "z value"]^2
  for (model in list(fit, aliased)) {
    for (given in list(4 * vcov(model), function(m) 4 * vcov(m, complete = FALSE))) {
      expect_equal(car::Anova(model, vcov = given)["v", "Chisq"], z_squared(model, "v") / 4)
    }
  }
  expect_error(car::Anova(fit, vcov. = diag(2)), "each of the 7 estimates")
  bare <- gkw_reg(y ~ 0 + x + v | z, provinces)
  for (type in 2:3) {
    expect_equal(car::Anova(bare, type)$Chisq, unname(z_squared(bare, c("x", "v"))))
  }
})

test_that("emmeans gives the predictions of its grid, on the link and the response scale", {
  skip_if_not_installed("emmeans")
  grid <- data.frame(g = c("a", "b", "c"), as.list(colMeans(d[c("x", "z", "v", "twice")])))
  expect_grid <- function(fit, predicted, ...) {
    found <- as.data.frame(summary(emmeans::emmeans(fit, "g", ...)))
    wanted <- lapply(predict(fit, grid, predicted, se.fit = TRUE), unname)
    expect_equal(list(fit = found[[2]], se.fit = found$SE), wanted, tolerance = 1e-6)
  }
  shifted <- gkw_reg(y ~ poly(x, 2) + g + offset(v) | offset(z), d, link = "loglog")
  for (model in list(fit, aliased, shifted, gkw_reg(y ~ g, d, offset = v))) {
    expect_grid(model, "link")
    expect_grid(model, "response", type = "response")
    expect_grid(model, "mean", mode = "mean")
  }
  inflated <- gkw_reg(ends ~ g + x | z, d, "beta", inflation = ~v)
  expect_grid(inflated, "response")
  expect_grid(inflated, "response", type = "response")
  for (mode in c("link", "zero", "conditional")) expect_grid(inflated, mode, mode = mode)
  expect_grid(gkw_reg(y ~ g | z, d, target = "parameters"), "response")
  differences <- summary(pairs(emmeans::emmeans(fit, "g"), reverse = TRUE))
  expect_equal(differences$SE[1:2], unname(sqrt(diag(vcov(fit)))[3:4]))
  expect_equal(summary(emmeans::emtrends(fit, ~1, "x"))$x.trend, coef(fit)[["x"]])
  skip_if_not_installed("survival")
  expect_grid(gkw_reg(survival::Surv(y, z < 0.9) ~ g, d), "response", type = "response")
})

test_that("emmeans does not estimate a separated cell", {
  skip_if_not_installed("emmeans")
  d$y[which(d$g != "a")[1:8]] <- 0
  fit <- suppressWarnings(gkw_reg(y ~ x, d, inflation = ~g))
  found <- summary(emmeans::emmeans(fit, "g", mode = "zero"))
  expect_equal(found$SE, c(NA, sqrt(4 * 12 / 16^3), sqrt(4 * 11 / 15^3)), tolerance = 1e-6)
})

test_that("broom tidies, glances and augments", {
  skip_if_not_installed("broom")
  table <- broom::tidy(aliased, conf.int = TRUE)
  expect_identical(table$component, rep(c("quantile", "beta"), c(6, 2)))
  wanted <- cbind(coef(summary(fit)), confint(fit))
  expect_equal(as.matrix(table[-3, -(1:2)]), wanted, ignore_attr = TRUE)
  expect_equal(broom::glance(fit)$BIC, 7 * log(47) - 2 * fit$loglik)
  expect_equal(broom::augment(fit)$.resid, unname(residuals(fit)))
  found <- broom::augment(fit, newdata = d[1:2, ], se_fit = TRUE, interval = "prediction")
  expect_equal(found$.upper, unname(predict(fit, d[1:2, ], "quantile", 0.975)))
  d$x[2] <- NA
  for (action in c(na.omit, na.exclude)) {
    holed <- gkw_reg(y ~ x, d, na.action = action)
    expect_identical(which(is.na(broom::augment(holed, d)$.fitted)), 2L)
    expect_identical(broom::augment(holed)$.fitted, broom::augment(holed, d)$.fitted[-2])
  }
})

test_that("emmeans takes an offset on the link scale, or refuses it with advice that works", {
  skip_if_not_installed("emmeans")
  term <- gkw_reg(ends ~ g + offset(z), d, inflation = ~1)
  argument <- gkw_reg(ends ~ g, d, inflation = ~1, offset = z)
  for (value in 0:1) {
    expect_error(emmeans::emmeans(term, ~g, offset = value), "at = list", class = "gkw_error")
    expect_error(emmeans::ref_grid(fit, mode = "mean", offset = value), "at = list")
  }
  means <- function(...) summary(emmeans::emmeans(..., specs = "g"))$emmean
  wanted <- function(type) unname(predict(term, data.frame(g = c("a", "b", "c"), z = 1), type))
  expect_equal(means(term, at = list(z = 1)), wanted("response"))
  expect_equal(means(argument, at = list(offset_argument = 1)), wanted("response"))
  expect_equal(means(term, mode = "link", offset = 1), wanted("link"))
})

test_that("an argument that has no effect is named", {
  skip_if_not_installed("broom")
  for (method in c(summary, broom::tidy, broom::glance, drop1, logLik, nobs, weights, deviance)) {
    expect_warning(method(fit, robust = TRUE), "robust")
  }
  expect_warning(broom::tidy(fit, conf.int = TRUE, robust = TRUE), "robust")
  expect_no_warning(step(fit, trace = 0))
})

test_that("the deviance is -2 logLik, and what a regression lacks is sent to predict()", {
  shapes <- predict(fit, type = "parameters")
  expect_equal(deviance(fit), -2 * sum(kw_log_density(d$y, list(a = shapes[[1]], b = shapes[[2]]))))
  expect_error(quantile(fit, 0.9), "type = \"quantile\"", class = "gkw_error")
  expect_error(sigma(fit), "type = \"variance\"", class = "gkw_error")
})
