d <- provinces[1:20, ]
fit <- gkw_average(y ~ x | 1, d, weights = w)

test_that("the printout and the tidiers give the ranking", {
  best <- fit$ranking[1, ]
  line <- with(best, sprintf("constant %.3f %.1f %.2f 0.00 0.00 2", weight, df, loo))
  expect_match(printed_text(fit), line, fixed = TRUE)
  expect_match(printed_text(fit), "mirrored gkw by alpha constant", fixed = TRUE)
  expect_identical(tidy.gkw_average(fit), fit$ranking)
  expect_identical(glance.gkw_average(fit)$best, best$member)
  expect_identical(nobs(fit), 39)
  expect_equal(unname(weights(fit)), d$w)
  rows <- augment.gkw_average(fit, newdata = d[1:2, ], interval = "prediction")
  expected <- predict(fit, d[1:2, ], interval = "prediction")
  expect_equal(unname(as.matrix(rows[c(".fitted", ".lower", ".upper")])), unname(expected))
  expect_equal(augment.gkw_average(fit)$.resid, unname(residuals(fit)))
})

test_that("an update keeps the fit's own settings", {
  links <- lapply(c("probit", "cloglog"), function(link) gkw_average(y ~ 1, d, link))
  expect_equal(summary(update(links[[1]], . ~ x)), summary(gkw_average(y ~ x, d, "probit")))
  expect_equal(summary(update(fit, weights = NULL)), summary(gkw_average(y ~ x | 1, d)))
  expect_error(update(fit, family = "kw"), "no argument `family`")
})

test_that("an average says where the coefficients are, and they are there", {
  for (method in c(coef, vcov, confint, logLik, AIC, anova, df.residual)) {
    expect_error(method(fit), "fit$members[[1]]$coefficients", fixed = TRUE, class = "gkw_error")
  }
  alone <- gkw_reg(y ~ x, d, "beta", weights = w)
  expect_equal(fit$members[["beta"]]$coefficients, coef(alone))
})

average <- gkw_average(y ~ x, provinces[1:15, ])

test_that("insight, parameters and ggeffects say why they cannot take an average", {
  for (package in c("parameters", "ggeffects")) skip_if_not_installed(package)
  expect_error(insight::get_predicted(average), "not an average")
  expect_error(ggeffects::ggpredict(average, "x"), "not an average")
  expect_error(insight::get_parameters(average), "no coefficients")
  expect_error(parameters::model_parameters(average), "no coefficients")
})

test_that("so does DHARMa", {
  skip_if_not_installed("DHARMa")
  expect_error(suppressWarnings(DHARMa::simulateResiduals(average)), "not an average")
})
