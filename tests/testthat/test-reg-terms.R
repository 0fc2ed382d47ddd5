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
