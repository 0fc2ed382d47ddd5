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
