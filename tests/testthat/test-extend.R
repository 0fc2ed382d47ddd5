d <- transform(provinces, twice = 2 * x, cluster = rep_len(1:8, 47))
fit <- gkw_reg(y ~ x + g + v | z, d)
aliased <- gkw_reg(y ~ x + twice + g + v | z, d)

test_that("broom tidies, glances and augments", {
  skip_if_not_installed("broom")
  table <- broom::tidy(aliased, conf.int = TRUE)
  expect_identical(table$component, rep(c("quantile", "beta"), c(6, 2)))
  wanted <- cbind(coef(summary(fit)), confint(fit))
  expect_equal(as.matrix(table[-3, -(1:2)]), wanted, ignore_attr = TRUE)
  expect_equal(broom::glance(fit)$BIC, 7 * log(47) - 2 * fit$loglik)
  expect_equal(broom::augment(fit)$.resid, unname(residuals(fit)))
  found <- broom::augment(
    fit,
    newdata = d[1:2, ], se_fit = TRUE, interval = "prediction", uncertainty = FALSE
  )
  expect_equal(found$.upper, unname(predict(fit, d[1:2, ], "quantile", 0.975)))
  d$x[2] <- NA
  for (action in c(na.omit, na.exclude)) {
    holed <- gkw_reg(y ~ x, d, na.action = action)
    expect_identical(which(is.na(broom::augment(holed, d)$.fitted)), 2L)
    expect_identical(broom::augment(holed)$.fitted, broom::augment(holed, d)$.fitted[-2])
  }
})

test_that("an argument that has no effect is named", {
  skip_if_not_installed("broom")
  for (method in c(summary, broom::tidy, broom::glance, drop1, logLik, nobs, weights, deviance)) {
    expect_warning(method(fit, robust = TRUE), "robust")
  }
  expect_warning(broom::tidy(fit, conf.int = TRUE, robust = TRUE), "robust")
  expect_no_warning(step(fit, trace = 0))
})

test_that("the deviance is -2 logLik, and what a regression lacks is sent to predict()", {
  shapes <- predict(fit, type = "parameters")
  expect_equal(deviance(fit), -2 * sum(kw_log_density(d$y, list(a = shapes[[1]], b = shapes[[2]]))))
  expect_error(quantile(fit, 0.9), "type = \"quantile\"", class = "gkw_error")
  expect_error(sigma(fit), "type = \"variance\"", class = "gkw_error")
})

test_that("marginaleffects learns our class in either order of loading, and keeps the others", {
  skip_if_not_installed("callr")
  skip_if_not_installed("marginaleffects")
  for (order in list(c("gkwjava", "marginaleffects"), c("marginaleffects", "gkwjava"))) {
    classes <- callr::r(function(order) {
      options(marginaleffects_model_classes = "other")
      lapply(order, loadNamespace)
      getOption("marginaleffects_model_classes")
    }, list(order))
    expect_identical(classes, c("other", "gkw_reg"))
  }
})

test_that("loading gkwjava loads none of the packages that it extends, and they load quietly", {
  skip_if_not_installed("callr")
  skip_if_not_installed("ggeffects")
  found <- callr::r(function() {
    loadNamespace("gkwjava")
    loaded <- loadedNamespaces()
    list(loaded, capture.output(type = "message", invisible(loadNamespace("ggeffects"))))
  })
  expect_false(any(names(optional_generics) %in% found[[1]]))
  expect_identical(found[[2]], character())
})
