plain <- gkw_fit(agriculture, "kw")

test_that("several columns are pooled with a warning, and one is not", {
  both <- cbind(agriculture, 1 - agriculture)
  expect_warning(pooled <- gkw_fit(both, "kw"), "2 columns", class = "gkw_pooled")
  expect_identical(pooled, gkw_fit(as.vector(both), "kw"))
  expect_warning(gkw_compare(both, "kw"), class = "gkw_pooled")
  expect_warning(gkwgetstartvalues(data.frame(y = I(both)), "kw"), class = "gkw_pooled")
  expect_identical(expect_silent(gkw_fit(t(agriculture), "kw")), plain)
  expect_silent(llkw(c(1, 1), both))
})

test_that("only the weights of rows that stay are checked", {
  x <- c(NA, agriculture)
  fit <- gkw_fit(x, "kw", weights = c(NA, rep(1, 47)), na.rm = TRUE)
  expect_equal(coef(fit), coef(plain))
  expect_error(gkw_fit(x, "kw", weights = c(NA, NA, rep(1, 46)), na.rm = TRUE), "weight 2 is NA")
})

test_that("weights scaled to shares get a warning, whose factor mends them", {
  shares <- rep(1 / 47, 47)
  said <- expect_warning(gkw_fit(agriculture, "kw", weights = shares), class = "gkw_scant_weights")
  factor <- as.numeric(sub(".* by (.*)[.]$", "\\1", conditionMessage(said)))
  mended <- expect_silent(gkw_fit(agriculture, "kw", weights = shares * factor))
  expect_equal(mended$se, plain$se)
  expect_warning(gkw_fit(gkw_sample(agriculture, shares), "kw"), class = "gkw_scant_weights")
  expect_warning(gkw_compare(agriculture, "kw", shares / 100), class = "gkw_scant_weights")
})
