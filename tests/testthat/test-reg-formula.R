d <- provinces

test_that("other packages' special terms are refused in every part, with what to use", {
  expect_error(gkw_reg(y ~ t2(x), d), "te(x, z)", fixed = TRUE, class = "gkw_error")
  expect_error(gkw_reg(y ~ x + Error(g), d), "random effect of each group", class = "gkw_error")
  expect_error(gkw_reg(y ~ x + stats::offset(z), d), "write offset", class = "gkw_error")
  s <- function(x) x
  expect_same_fit(gkw_reg(y ~ s(x), d), gkw_reg(y ~ x, d))
  skip_if_not_installed("survival")
  cluster <- survival::cluster
  expect_error(gkw_reg(y ~ x + cluster(w), d), "vcovCL", class = "gkw_error")
  expect_error(gkw_reg(y ~ x | x:survival::strata(g), d), "both parts", class = "gkw_error")
  expect_error(gkw_reg(ends ~ x, d, inflation = ~ survival::pspline(x)), "For a curve")
})

test_that("the response is dropped from the right-hand side, with a warning", {
  wanted <- gkw_reg(y ~ x + offset(z), d)
  for (formula in c(y ~ x + y + offset(z), y ~ x + offset(z) | y, y ~ y * x + offset(z))) {
    expect_warning(fit <- gkw_reg(formula, d), class = "gkw_response_as_covariate")
    expect_same_fit(fit, wanted)
    expect_equal(predict(fit, d[c("x", "z")]), fitted(wanted))
  }
  expect_warning(gkw_reg(ends ~ x, d, inflation = ~ends), class = "gkw_response_as_covariate")
})
