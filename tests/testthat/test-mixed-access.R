panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))
panel$y <- plogis(qlogis(panel$y) + c(a = -0.4, b = 0, c = 0.1, d = 0.5)[panel$h])
fit <- gkw_reg(y ~ x + (1 | h) + (x | g), panel)

test_that("ranef() has the modes, and the variances that the joint Hessian gives", {
  factors <- lapply(VarCorr(fit), function(covariance) t(chol(covariance)))
  by_level <- function(group, columns) lapply(sort(unique(group)), function(j) columns * (group == j))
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
  expect_match(printed, sprintf("x %s[0-9]* %.2f", substr(table$sdcor[[3]], 1, 4), table$sdcor[[4]]))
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
