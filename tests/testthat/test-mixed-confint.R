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
