d <- transform(provinces, twice = 2 * x, cluster = rep_len(1:8, 47))
fit <- gkw_reg(y ~ x + g + v | z, d)
aliased <- gkw_reg(y ~ x + twice + g + v | z, d)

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

test_that("`component` tests any part, and an unknown one is an error", {
  skip_if_not_installed("car")
  model <- gkw_reg(ends ~ x | z + v, d, "beta", inflation = ~ x | v)
  z_squared <- (coef(model)^2 / diag(vcov(model)))
  chisq <- function(...) expect_silent(car::Anova(model, ...))$Chisq
  expect_equal(chisq(component = "precision"), unname(z_squared[c("(phi)_z", "(phi)_v")]))
  expect_equal(chisq(component = "zero"), z_squared[["(zero)_x"]])
  expect_equal(chisq(component = 4, type = 3), unname(z_squared[8:9]))
  expect_equal(chisq(component = "one", vcov. = 4 * vcov(model)), z_squared[["(one)_v"]] / 4)
  correlation <- cov2cor(vcov(model, "phi"))[2, 3]
  expect_equal(car::vif(model, component = "phi")[["z"]], 1 / (1 - correlation^2))
  expect_error(chisq(component = "zi"), "\"zero\"", class = "gkw_error")
  expect_error(chisq(part = 2), "`component`", class = "gkw_error")
  expect_error(car::Anova(gkw_reg(y ~ x, d), component = 2), "no terms", class = "gkw_error")
})

test_that("separation spoils only the tests that involve it", {
  for (package in c("car", "sandwich")) skip_if_not_installed(package)
  d$y[which(d$g != "c")[1:8]] <- 0
  apart <- suppressWarnings(gkw_reg(y ~ x, d, inflation = ~ g + v))
  for (covariance in list(NULL, sandwich::sandwich(apart))) {
    variance <- diag(if (is.null(covariance)) vcov(apart) else covariance)
    z_squared <- coef(apart)^2 / variance
    expect_equal(car::linearHypothesis(apart, "x = 0", vcov. = covariance)$Chisq[2], z_squared[[2]])
    expect_equal(car::deltaMethod(apart, "2 * x", covariance)$SE, 2 * sqrt(variance[["x"]]))
    found <- car::Anova(apart, component = "zero", vcov. = covariance)$Chisq
    expect_equal(found, c(NA, z_squared[["(zero)_v"]]))
  }
  expect_error(car::linearHypothesis(apart, "(zero)_gc = 0"), "no standard", class = "gkw_error")
  expect_identical(car::deltaMethod(apart, "`(zero)_gc`")$SE, NA_real_)
  expect_equal(car::deltaMethod(aliased, "exp(`(beta)_(Intercept)`)")[[1]], exp(coef(fit)[[6]]))
})
