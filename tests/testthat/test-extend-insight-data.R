skip_if_not_installed("insight")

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
