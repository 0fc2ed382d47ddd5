skip_if_not_installed("insight")

fits <- kinds_of_fit()

test_that("insight finds the formula and the covariates of every part", {
  expect_identical(
    vapply(insight::find_formula(fits$inflated), deparse, ""),
    c(conditional = "closed/100 ~ x + z + g", dispersion = "~v", zero_inflated = "~w")
  )
  expect_named(insight::find_formula(fits$one_part), "conditional")
  found <- insight::find_predictors(fits$inflated, flatten = TRUE)
  expect_identical(found, c("x", "z", "g", "v", "w"))
  expect_identical(insight::find_predictors(fits$inflated, component = "zi")[[1]], "w")
  both <- gkw_reg(ends ~ 1, surveyed, inflation = ~ x | z)
  expect_identical(insight::find_predictors(both)$zero_inflated, c("x", "z"))
})

test_that("insight has the estimates, their covariance and their tests", {
  for (fit in fits) {
    expect_equal(insight::get_parameters(fit)$Estimate, unname(coef(fit)))
    expect_identical(insight::find_parameters(fit, flatten = TRUE), names(coef(fit)))
    expect_equal(insight::get_varcov(fit), vcov(fit))
    expect_equal(insight::get_varcov(fit, component = "conditional"), vcov(fit, 1))
    expect_equal(insight::get_statistic(fit)$Statistic, unname(coef(fit)) / errors_of(vcov(fit)))
    expect_equal(insight::get_df(fit, "wald"), if (identical(fit, fits$reml)) 47 - 5 else Inf)
    expect_equal(insight::get_df(fit, "model"), attr(logLik(fit), "df"))
    expect_equal(insight::get_loglikelihood(fit), logLik(fit))
    expect_null(insight::get_sigma(fit))
  }
  expect_equal(insight::get_varcov(fits$inflated, component = "one"), vcov(fits$inflated, "one"))
  expect_error(insight::get_varcov(fits$inflated, component = "smooth_terms"), "must be one of")
})

test_that("a robust covariance is used, or refused", {
  skip_if_not_installed("sandwich")
  fit <- fits$inflated
  expect_equal(insight::get_varcov(fit, vcov = "HC1"), sandwich::vcovHC(fit, "HC1"))
  by_canton <- insight::get_varcov(fit, vcov = "CL", vcov_args = list(cluster = ~canton))
  expect_equal(by_canton, clustered(fit))
  expect_error(insight::get_varcov(fit, vcov = "HC3"), "HC1")
  expect_error(insight::get_varcov(fit, vcov = "CR2"), "not available")
})

test_that("insight knows the kind of model, and a link only where one leads to the response", {
  info <- insight::model_info(fits$inflated)
  expect_setequal(
    names(Filter(isTRUE, info)),
    c("is_beta", "is_logit", "is_dispersion", "is_zeroinf", "is_zero_inflated", "is_hurdle")
  )
  expect_identical(info$n_obs, nobs(fits$inflated))
  fit <- gkw_reg(y ~ x, surveyed, link = "loglog")
  expect_equal(insight::link_inverse(fit)(predict(fit, type = "link")), predict(fit))
  expect_equal(insight::link_function(fit)(predict(fit)), predict(fit, type = "link"))
  expect_null(insight::link_inverse(fits$inflated))
})

test_that("insight gets the fitted rows, though the data have changed since", {
  d <- surveyed
  d$z[[2]] <- NA
  fit <- gkw_reg(percent / 100 ~ log(x) | z, d, subset = g != "c", weights = w)
  wanted <- d[d$g != "c" & !is.na(d$z), ]
  used <- c("percent", "x", "z", "w")
  expect_equal(insight::get_data(fit)[used], wanted[used])
  expect_equal(insight::get_data(fit, additional_variables = TRUE), wanted)
  d$x <- 0
  expect_equal(insight::get_data(fit, additional_variables = TRUE)[used[-1]], wanted[used[-1]])
})

test_that("the design of new rows keeps the fit's basis", {
  fit <- gkw_reg(y ~ poly(x, 2) + g, surveyed)
  design <- insight::get_modelmatrix(fit, data = surveyed[1:2, ])
  expect_equal(drop(design %*% coef(fit, 1)), predict(fit, type = "link")[1:2])
})

test_that("the response is the proportion, and the statistic is z", {
  skip_if_not_installed("insight", "1.4.0")
  fit <- kinds_of_fit()$one_part
  expect_equal(as.vector(insight::get_response(fit)), surveyed$y)
  expect_identical(insight::find_statistic(fit), "z-statistic")
})

test_that("get_datagrid() refuses the fit, as the help says, and takes its data", {
  skip_if_not_installed("insight", "1.4.0")
  fit <- gkw_reg(y ~ x + z, surveyed)
  expect_error(insight::get_datagrid(fit, "x"), "statistical model")
  grid <- insight::get_datagrid(insight::get_data(fit), "x = c(1, 2)")
  expect_equal(predict(fit, grid), predict(fit, data.frame(x = 1:2, z = mean(surveyed$z))))
})

test_that("get_data() keeps to the effects and the component that are asked for", {
  fit <- gkw_reg(ends ~ log(x) + (0 + z | canton) | v, surveyed, "beta", inflation = ~w)
  expect_identical(insight::get_random(fit), surveyed["canton"])
  expect_setequal(names(insight::get_data(fit)), c("ends", "x", "z", "canton", "v", "w"))
  expect_setequal(names(insight::get_data(fit, effects = "fixed")), c("ends", "x", "v", "w"))
  expect_setequal(names(insight::get_data(fit, component = "zi")), c("ends", "w"))
  first <- insight::get_data(fit, component = "conditional")
  expect_setequal(names(first), c("ends", "x", "z", "canton"))
  expect_equal(insight::n_parameters(fit, effects = "random"), 1)
  expect_equal(insight::n_parameters(fit), length(coef(fit)))
  expect_equal(insight::n_obs(fit), 47)
})

test_that("an argument that would change the answer is used or refused, whoever passes it", {
  for (package in c("parameters", "performance")) skip_if_not_installed(package)
  fit <- fits$one_part
  from_package <- function(f, ...) f(...)
  environment(from_package) <- asNamespace("stats")
  refused <- function(...) expect_error(from_package(...), class = "gkw_bad_argument")
  refused(insight::get_loglikelihood, fit, REML = TRUE)
  refused(insight::get_loglikelihood, fits$reml, estimator = "ML")
  refused(insight::link_inverse, fit, what = "precision")
  refused(insight::get_predicted, fit, ci = 0.9, ci_method = "satterthwaite")
  refused(parameters::standard_error, fit, effects = "random")
  refused(performance::model_performance, fit, estimator = "REML")
  refused(performance::check_singularity, fit, check = "terms")
  expect_equal(insight::get_loglikelihood(fits$reml, REML = TRUE), logLik(fits$reml))
  found <- insight::get_predicted(fit, ci = 0.5, ci_type = "prediction", uncertainty = FALSE)
  expect_equal(attr(found, "ci_data")$CI_low, unname(predict(fit, type = "quantile", at = 0.25)))
})
