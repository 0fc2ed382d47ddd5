test_that("weights that look like sampling weights get advice, which does not depend on scale", {
  skip_if_not_installed("sandwich")
  expect_no_match(printed_text(summary(gkw_reg(y ~ x, provinces, weights = w))), "sampling")
  tables <- lapply(c(0.7, 700.7), function(scale) {
    fit <- gkw_reg(y ~ x, provinces, weights = scale * w)
    advice <- sub(".*sampling weights, use (.*sandwich\\)).*", "\\1", printed_text(summary(fit)))
    advised <- eval(str2lang(advice))
    expect_no_match(printed_text(advised), "sampling")
    coef(advised)
  })
  expect_equal(tables[[1]], tables[[2]], tolerance = 1e-6)
})

test_that("separation is printed as separation, with a few of its levels", {
  d <- data.frame(y = c(rbind(0, provinces$y[1:4]), provinces$y), g = c(rep(0, 8), 1:47 %% 12 + 1))
  fit <- suppressWarnings(gkw_reg(y ~ 1, d, inflation = ~ factor(g)), classes = "gkw_separation")
  for (text in c(printed_text(fit), printed_text(summary(fit)))) {
    expect_match(text, "Status: separation\\..*factor\\(g\\)5 and 7 more\\.")
    expect_no_match(text, "ridge")
  }
})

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
