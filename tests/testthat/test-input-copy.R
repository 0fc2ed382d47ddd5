test_that("sorting or changing a data.table in place leaves a fit as it was", {
  skip_if_not_installed("data.table")
  table <- data.table::as.data.table(provinces[rep(1:47, 2), ])
  fits <- list(
    gkw_reg(y ~ v + log(x) + I(z) + (1 | g), table, weights = w, offset = z),
    gkw_average(y ~ v | 1, table), gkw_fit(table$y, "kw", weights = table$z)
  )
  before <- unserialize(serialize(lapply(fits, residuals, "response"), NULL))
  data.table::setkeyv(table, "y")
  data.table::set(table, 1:5, "y", 0.5)
  expect_identical(lapply(fits, residuals, "response"), before)
  expect_equal(fits[[1]]$covariates$x, rep(provinces$x, 2))
  expect_equal(fits[[3]]$weights, rep(provinces$z, 2))
})
