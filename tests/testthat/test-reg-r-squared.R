r_squared <- function(...) summary(gkw_reg(...))$pseudo.r.squared

test_that("the pseudo R-squared of a beta regression is what betareg reported, and is printed", {
  model <- y ~ x + z | v
  found <- c(
    r_squared(model, provinces, "beta"), r_squared(model, provinces, "beta", link = "loglog"),
    r_squared(model, provinces, "beta", link = "cauchit"),
    r_squared(model, provinces, "beta", weights = w),
    r_squared(y ~ x + offset(z), provinces, "beta")
  )
  reported <- c(0.58984096, 0.53302203, 0.49947539, 0.65033384, 0.56949758)
  expect_equal(found, reported, tolerance = 1e-5)
  expect_match(printed_text(summary(gkw_reg(model, provinces, "beta"))), "Pseudo R-squared: 0.5898")
})

test_that("with one covariate it is the squared correlation with that, among the values inside", {
  inside <- provinces[provinces$ends > 0 & provinces$ends < 1, ]
  expect_equal(r_squared(ends ~ x, provinces, inflation = ~z), cor(inside$x, qlogis(inside$y))^2)
  middles <- pmin(pmax(round(provinces$ends, 1), 0.025), 0.975)
  expect_equal(
    r_squared(round(ends, 1) ~ x, provinces, rounded = 0.1), cor(provinces$x, qlogis(middles))^2
  )
  fit <- gkw_reg(y ~ x | z, provinces, target = "parameters")
  medians <- predict(fit, type = "quantile", at = 0.5)
  expect_equal(summary(fit)$pseudo.r.squared, cor(qlogis(medians), qlogis(provinces$y))^2)
})

test_that("a constant predictor and a censored response have none", {
  skip_if_not_installed("survival")
  expect_identical(expect_silent(r_squared(y ~ 1 | x, provinces)), NA_real_)
  fit <- gkw_reg(survival::Surv(pmax(y, 0.2), y > 0.2, type = "left") ~ x, provinces)
  expect_identical(summary(fit)$pseudo.r.squared, NA_real_)
  expect_no_match(printed_text(summary(fit)), "R-squared")
})
