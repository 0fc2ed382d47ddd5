skip_if_not_installed("parameters")
skip_if_not_installed("sandwich")

fits <- kinds_of_fit()

table_of <- function(fit, ...) {
  table <- as.data.frame(parameters::model_parameters(fit, ci = 0.9, ...))
  columns <- c("Coefficient", "SE", intersect(c("z", "t"), names(table)), "p", "CI_low", "CI_high")
  unname(as.matrix(table[columns]))
}

test_that("the table has the summary's tests and confint()'s limits, for every part", {
  for (fit in fits) {
    for (given in list(NULL, 4 * vcov(fit))) {
      wanted <- cbind(coef(summary(fit, vcov = given)), confint(fit, level = 0.9, vcov = given))
      expect_equal(table_of(fit, vcov = given), unname(wanted))
    }
  }
  fit <- fits$inflated
  expect_identical(
    parameters::model_parameters(fit)$Component,
    rep(c("conditional", "dispersion", "zero_inflated"), c(5, 2, 4))
  )
  robust <- table_of(fit, component = "conditional", vcov = "HC1")
  expect_equal(robust[, 2], errors_of(sandwich::vcovHC(fit, "HC1"))[1:5])
  profiled <- table_of(fits$one_part, ci_method = "profile")[, 5:6]
  expect_equal(profiled, unname(confint(fits$one_part, level = 0.9, method = "profile")))
})

test_that("aliased coefficients are left out, and what cannot be done is refused", {
  aliased <- gkw_reg(y ~ x + I(2 * x) + z, surveyed)
  expect_equal(table_of(aliased), table_of(gkw_reg(y ~ x + z, surveyed)), tolerance = 1e-6)
  expect_error(table_of(aliased, standardize = "refit"), "scale()", fixed = TRUE)
  expect_error(table_of(aliased, vcov = "HC3"), "HC1")
})

test_that("modelsummary's clustered errors are clustered, by either of its routes", {
  skip_if_not_installed("modelsummary")
  fit <- fits$inflated
  for (route in c("easystats", "broom")) {
    withr::local_options(modelsummary_get = route)
    table <- modelsummary::modelsummary(fit, vcov = ~canton, output = "data.frame", fmt = 8)
    cells <- suppressWarnings(as.numeric(gsub("[()]", "", table[[4]])))
    expect_equal(cells[table$statistic == "std.error"], errors_of(clustered(fit)), tolerance = 1e-6)
    expect_equal(cells[table$term == "AIC"], round(AIC(fit), 1))
  }
})

test_that("modelsummary's \"robust\" is refused, with advice that works", {
  skip_if_not_installed("modelsummary")
  fit <- fits$one_part
  errors <- function(vcov) {
    table <- modelsummary::modelsummary(fit, vcov = vcov, output = "data.frame", fmt = 8)
    as.numeric(gsub("[()]", "", table[[4]][table$statistic == "std.error"]))
  }
  advice <- "\"HC1\" or vcov = sandwich::sandwich"
  for (name in c("robust", "HC3")) expect_error(errors(name), advice)
  expect_equal(errors("HC1"), errors_of(sandwich::vcovHC(fit, "HC1")), tolerance = 1e-6)
  expect_equal(errors(sandwich::sandwich), errors_of(sandwich::sandwich(fit)), tolerance = 1e-6)
})
