panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))
panel$y <- plogis(qlogis(panel$y) + c(a = -0.4, b = 0, c = 0.1, d = 0.5)[panel$h])
fit <- gkw_reg(y ~ x + (1 | h) + (x | g), panel)

test_that("ranef() has the modes, and the variances that the joint Hessian gives", {
  skip_if_not_installed("Matrix")
  factors <- lapply(VarCorr(fit), function(covariance) t(chol(covariance)))
  by_level <- function(g, columns) lapply(sort(unique(g)), function(j) columns * (g == j))
  z <- do.call(cbind, c(by_level(panel$h, 1), by_level(panel$g, cbind(1, panel$x))))
  lambda <- as.matrix(Matrix::bdiag(c(rep(factors["h"], 4), rep(factors["g"], 12))))
  expected <- base_laplace(shifted_loglik(fit), z %*% lambda)
  table <- as.data.frame(ranef(fit))
  order <- c(1:4, rbind(5:16, 17:28))
  expect_equal(table$condval[order], drop(lambda %*% expected$mode), tolerance = 1e-5)
  covariance <- lambda %*% solve(expected$hessian, t(lambda))
  expect_equal(table$condsd[order], sqrt(diag(covariance)), tolerance = 1e-5)
  expect_equal(attr(ranef(fit)$g, "postVar")[, , 2], covariance[7:8, 7:8], tolerance = 1e-5)
  expect_identical(table$grp[1:6], c(letters[1:4], "1", "2"))
  expect_null(as.data.frame(ranef(fit, condVar = FALSE))$condsd)
})

test_that("VarCorr() and the summary show deviations, correlations and counts", {
  table <- as.data.frame(VarCorr(fit))
  expect_identical(table$var2, c(NA, NA, NA, "x"))
  expect_equal(table$sdcor, c(sqrt(table$vcov[1:3]), cov2cor(VarCorr(fit)$g)[[1, 2]]))
  printed <- printed_text(summary(fit))
  slope <- sprintf("x %s[0-9]* %.2f", substr(table$sdcor[[3]], 1, 4), table$sdcor[[4]])
  expect_match(printed, slope)
  expect_match(printed, "Groups: h, 4; g, 12")
  expect_identical(nrow(as.data.frame(VarCorr(gkw_reg(y ~ (x || g), panel)))), 2L)
})

test_that("the generics are nlme's own, and a fit with no groups says so", {
  expect_identical(gkwjava::ranef, nlme::ranef)
  plain <- gkw_reg(y ~ x, panel)
  expect_identical(fixef(plain), coef(plain, 1))
  expect_error(ranef(plain), "needs a fit with random effects")
  expect_error(VarCorr(fit, sigma = 2), "residual variance")
})

test_that("what takes rows to be independent is refused by name", {
  skip_if_not_installed("sandwich")
  expect_error(sandwich::estfun(fit), "estfun", class = "gkw_mixed_fit")
  expect_error(sandwich::vcovCL(fit, cluster = ~g), class = "gkw_mixed_fit")
  expect_error(sandwich::vcovHC(fit), class = "gkw_mixed_fit")
  expect_error(sandwich::vcovBS(fit), "vcovBS", class = "gkw_mixed_fit")
})

test_that("emmeans and car describe a typical group, with the fit's covariance", {
  skip_if_not_installed("emmeans")
  skip_if_not_installed("car")
  means <- summary(emmeans::emmeans(fit, "x", at = list(x = 2)))
  expect_equal(means$emmean, sum(fixef(fit) * 1:2))
  expect_equal(means$SE, sqrt(drop(1:2 %*% vcov(fit, 1) %*% 1:2)))
  expect_equal(car::Anova(fit)$Chisq, coef(summary(fit))[["x", 3]]^2)
})

panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))
fit <- gkw_reg(y ~ x + (x | g), panel)

test_that("a deviation's Wald interval is symmetric in its log, and a correlation's in its z", {
  limits <- confint(fit, level = 0.9)
  estimates <- as.data.frame(VarCorr(fit))$sdcor
  expect_identical(rownames(limits)[4:6], c("sd_(Intercept)|g", "sd_x|g", "cor_x.(Intercept)|g"))
  expect_equal(unname(rowMeans(log(limits[4:5, ]))), log(estimates[1:2]))
  expect_equal(mean(atanh(limits[6, ])), atanh(estimates[[3]]))
  expect_identical(confint(fit, c("sd_x|g", "x"), 0.9), limits[c(5, 2), ])
})

test_that("the errors of deviations and correlations are those of a base-R Hessian", {
  skip_if_not_installed("numDeriv")
  loglik <- function(par) {
    covariance <- tcrossprod(par[4:5]) * matrix(c(1, par[[6]], par[[6]], 1), 2)
    loadings <- base_loadings(panel$g, cbind(1, panel$x), covariance)
    base_laplace(shifted_loglik(fit, par[1:3]), loadings)$value
  }
  best <- c(coef(fit), as.data.frame(VarCorr(fit))$sdcor)
  hessian <- numDeriv::hessian(loglik, best, method.args = list(d = 0.05, r = 2))
  errors <- gkwjava:::tidy.gkw_reg(fit)$std.error
  expect_equal(errors, sqrt(diag(solve(-hessian))), tolerance = 1e-3)
})

test_that("profile limits are where the deviance reaches its cut-off", {
  upper <- confint(fit, "x", method = "profile")[[2]]
  held <- gkw_reg(y ~ offset(upper * x) + (x | g), panel)
  expect_equal(2 * (fit$loglik - held$loglik), qchisq(0.95, 1), tolerance = 1e-4)

  two <- gkw_reg(y ~ x + (x || g), panel)
  lower <- confint(two, "sd_x|g", method = "profile")[[1]]
  loglik <- function(par) {
    loadings <- base_loadings(panel$g, cbind(1, panel$x), diag(c(par[[4]], lower)^2))
    base_laplace(shifted_loglik(two, par[1:3]), loadings)$value
  }
  best <- nlminb(c(coef(two), 0.5), function(par) -loglik(par), control = list(rel.tol = 1e-7))
  expect_equal(2 * (two$loglik + best$objective), qchisq(0.95, 1), tolerance = 1e-3)
})

test_that("a deviation of 0 has an interval from 0 to its profile's limit", {
  twice <- rbind(cbind(panel, copy = 1), cbind(panel, copy = 2))
  fit <- gkw_reg(y ~ x + (1 | copy), twice)
  limits <- confint(fit, 4)
  expect_identical(limits[[1]], 0)
  expect_gt(limits[[2]], 0)
  expect_identical(limits, confint(fit, 4, method = "profile"))
})

test_that("tidy() has broom.mixed's rows", {
  table <- gkwjava:::tidy.gkw_reg(fit, conf.int = TRUE)
  expect_identical(table$effect, rep(c("fixed", "ran_pars"), each = 3))
  expect_identical(table$term[4:6], c("sd__(Intercept)", "sd__x", "cor__(Intercept).x"))
  expect_equal(cbind(table$conf.low, table$conf.high), unname(confint(fit)))
  only <- gkwjava:::tidy.gkw_reg(
    update(fit, reml = TRUE), TRUE,
    effects = "ran_pars", method = "profile"
  )
  expect_true(all(only$conf.low < only$estimate & only$estimate < only$conf.high))
  modes <- gkwjava:::tidy.gkw_reg(fit, effects = "ran_vals")
  expect_identical(modes$estimate, unlist(ranef(fit)$g, use.names = FALSE))
})
