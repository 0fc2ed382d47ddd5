plain <- gkw_fit(agriculture, "kw")

test_that("a stray value is not taken for a scale", {
  for (stray in list(1.02, 45, -0.01, c(-9, 99), Inf)) {
    x <- c(agriculture, stray)
    expect_false(grepl("100|Rescale", complaint(gkw_fit(x, "kw"))))
    expect_identical(follow_advice(gkw_fit(x, "kw")), plain)
  }
})

test_that("percentages are divided, even with a code or a gap among them", {
  x <- swiss$Agriculture
  expect_identical(follow_advice(gkw_fit(x, "kw")), plain)
  expect_identical(follow_advice(gkw_fit(c(x, 999, NA), "kw")), plain)
  expect_identical(follow_advice(gkw_fit(swiss["Agriculture"], "kw")), plain)
  expect_identical(follow_advice(gkw_sample(x)), plain$sample)
})

test_that("where the scale is in doubt, no call is offered", {
  ratios <- seq(0.9, 1.3, 0.01)
  mixed <- c(agriculture, swiss$Agriculture[1:20])
  expect_match(complaint(gkw_fit(ratios)), "Rescale")
  expect_match(complaint(gkw_fit(mixed)), "on one scale")
  for (x in list(ratios, mixed, Nile, c(NA, NA))) expect_length(offered(gkw_fit(x)), 0)
})

test_that("leaving out missing values keeps each weight with its row", {
  x <- c(NA, agriculture)
  w <- c(9, 1:47)
  weighted <- gkw_fit(agriculture, "kw", weights = 1:47)
  expect_identical(follow_advice(gkw_fit(x, "kw", weights = w)), weighted)
  expect_identical(follow_advice(gkw_sample(x, w)), weighted$sample)
  expect_identical(follow_advice(gkw_compare(x, "kw", w))$logLik, weighted$loglik)
})

test_that("a position counts the missing values that are dropped", {
  expect_error(gkw_fit(c(NA, NA, 0.2, 7, 0.3), na.rm = TRUE), "1 observation .* position 4")
})

test_that("advice works on classed data", {
  skip_if_not_installed("units")
  skip_if_not_installed("haven")
  x <- units::set_units(c(swiss$Agriculture, 102), "%")
  expect_identical(follow_advice(gkw_fit(x, "kw")), plain)
  x <- haven::labelled_spss(c(swiss$Agriculture, 99), na_values = 99)
  expect_identical(follow_advice(gkw_fit(x, "kw")), plain)
})
