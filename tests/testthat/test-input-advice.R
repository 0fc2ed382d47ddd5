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

plain <- gkw_fit(agriculture, "kw")
percent <- paste0(swiss$Agriculture, "%")

test_that("the conversion offered works on the text that was passed", {
  texts <- list(
    format(agriculture), percent, chartr(".", ",", agriculture), factor(percent),
    sub("%", "\u00a0%", chartr(".", ",", percent)), as.character(swiss$Agriculture),
    c(percent, "n/a", "", NA), data.frame(percent)
  )
  for (x in texts) expect_equal(coef(follow_advice(gkw_fit(x, "kw"))), coef(plain))
  expect_equal(follow_advice(llkw(c(2, 2), percent)), llkw(c(2, 2), agriculture))
})

test_that("text that no conversion is safe for is quoted", {
  expect_match(complaint(gkw_fit(c("0.2", "<0.01"))), "\"<0.01\" is a censored value")
  expect_match(complaint(gkw_fit(c("0.2", "1/3"))), "\"1/3\" cannot be read")
  expect_match(complaint(gkw_fit(c("0.2", "12%"))), "Only some")
  expect_length(offered(gkw_fit(letters)), 0)
})

test_that("advice is in the caller's own words", {
  w <- 1:47
  expect_identical(
    offered(gkw_fit(swiss$Catholic / 100, "ekw", weights = w))[[1]],
    quote(gkw_reg(I(swiss$Catholic / 100) ~ 1, family = "ekw", weights = w, inflation = ~1))
  )
  expect_identical(
    offered(gkw_fit(gkwjava::gkw_sample(swiss$Agriculture)))[[1]],
    quote(gkwjava::gkw_sample(swiss$Agriculture / 100))
  )
})

test_that("words that would mean nothing at the prompt are replaced, and it says so", {
  y <- swiss$Agriculture
  forward <- function(...) gkw_fit(...)
  expected <- list(quote(gkw_fit(x / 100, family = "kw")))
  expect_identical(offered(lapply(list(y), gkw_fit, family = "kw")), expected)
  expect_identical(offered(do.call(gkw_fit, list(y, "kw"))), expected)
  expect_identical(offered(forward(y, "kw")), expected)
  expect_match(complaint(forward(y)), "your own in place of `x`")
})

test_that("a regression that is offered has the family in force, if there is one", {
  catholic <- swiss$Catholic / 100
  expect_identical(offered(gkw_fit(catholic))[[1]]$family, "gkw")
  expect_identical(offered(gkw_fit(catholic, "mc"))[[1]]$family, "mc")
  expect_null(offered(gkw_compare(catholic))[[1]]$family)
})
