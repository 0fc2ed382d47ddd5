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
