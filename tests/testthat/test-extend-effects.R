skip_if_not_installed("effects")

test_that("effects are predictions at the other covariates' means, under any link and basis", {
  for (link in c("logit", "loglog")) {
    d <- surveyed
    fit <- gkw_reg(
      percent / 100 ~ poly(x, 2) + z | v, d,
      link = link, subset = w > 1, offset = v / 9
    )
    means <- colMeans(d[d$w > 1, c("z", "v")])
    rm(d)
    new <- data.frame(x = c(0.5, 2), as.list(means))
    found <- as.data.frame(effects::Effect("x", fit, xlevels = list(x = new$x)))
    wanted <- predict(fit, new, interval = "confidence")
    expect_equal(unname(as.matrix(found[c("fit", "lower", "upper")])), unname(wanted))
  }
})

test_that("a fit by REML has t intervals", {
  fit <- gkw_reg(y ~ x, surveyed, reml = TRUE)
  found <- as.data.frame(effects::Effect("x", fit, xlevels = list(x = 1:2)))
  link <- predict(fit, found, "link", se.fit = TRUE)
  expect_equal(found$upper, unname(plogis(link$fit + qt(0.975, 45) * link$se.fit)))
})

test_that("effects takes factors and a covariance, and refuses what the link does not give", {
  fits <- kinds_of_fit()
  fit <- fits$two_parts
  found <- effects::allEffects(fit)$g
  expect_equal(c(found$fit[2:3] - found$fit[1]), unname(coef(fit)[c("gb", "gc")]))
  expect_equal(effects::Effect("g", fit, vcov. = function(x) 4 * vcov(x))$se, 2 * found$se)
  expect_equal(effects::predictorEffect("g", fit)$fit, found$fit)
  expect_error(effects::Effect("x", fits$inflated), "use marginaleffects")
  expect_error(effects::Effect("x", fit, residuals = TRUE), "no partial residuals")
})
