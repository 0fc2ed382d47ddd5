for (family in names(free)) {
  ll <- family_function("ll", family)
  gr <- family_function("gr", family)
  hs <- family_function("hs", family)
  par <- typical[free[[family]]]
  size <- length(par)
  x <- agriculture

  test_that(paste(family, "returns bare values that match numDeriv"), {
    skip_if_not_installed("numDeriv")
    expect_equal(ll(par, x), -sum(apply_family("d", family, x, log = TRUE)))
    expect_equal(gr(par, x), numDeriv::grad(ll, par, data = x))
    expect_equal(hs(par, x), numDeriv::jacobian(gr, par, data = x))
    expect_identical(hs(par, x), t(hs(par, x)))
  })

  test_that(paste(family, "is silent at an invalid parameter"), {
    for (bad in c(-1, NA, Inf)) {
      spoiled <- replace(par, size, bad)
      expect_identical(expect_silent(ll(spoiled, x)), Inf)
      expect_identical(gr(spoiled, gkw_sample(x)), rep(NaN, size))
      expect_identical(hs(spoiled, x), matrix(NaN, size, size))
    }
    expect_identical(ll(rep(NA, size), x), Inf)
  })

  test_that(paste(family, "warns of invalid data at every call"), {
    bad <- c(0.5, 1, NA, 0, 0, 7)
    expect_warning(
      expect_identical(ll(par, bad), Inf),
      "5 observations.*1 NA, 2 exactly 0, 1 exactly 1, 1 above 1.*position 2",
      class = "gkw_invalid_data"
    )
    expect_warning(
      expect_identical(hs(par, bad), matrix(NaN, size, size)),
      class = "gkw_invalid_data"
    )
  })

  test_that(paste(family, "names a wrong argument"), {
    expect_error(ll(1, x), paste("`par`.*length", size))
    expect_error(gr(as.character(par), x), "`par`.*text")
    expect_error(hs(factor(par), x), "`par`.*factor")
    expect_error(ll(par, numeric()), "`data` is empty")
    expect_error(ll(par, NULL), "`data`.*NULL")
    expect_error(gr(par, "0.5"), "`data`.*text")
    expect_error(hs(par, factor(0.5)), "`data`.*factor")
    expect_error(ll(par, data.frame(x, x)), "`data`.*2 columns")
  })
}

test_that("other containers give what the plain vector gives", {
  x <- c(0.2, 0.4, 0.5, 0.9)
  forms <- list(ts(x), matrix(x, 2), data.frame(x), setNames(x, 1:4))
  for (form in forms) expect_identical(hskw(2:3, form), hskw(c(2, 3), x))
  expect_equal(llkw(c(2, 1), 0.25), -log(0.5))
})

test_that("a vector longer than a chunk sums its chunks, and checks them all", {
  x <- seeded(1, runif(2^20 + 1))
  expect_equal(llbeta(c(2, 3), x), -sum(dbeta(x, 2, 4, log = TRUE)), tolerance = 1e-12)
  x[2^20 + 1] <- 1
  expect_warning(expect_identical(llbeta(c(2, 3), x), Inf), "position 1048577")
})

test_that("a change in place is seen", {
  skip_if_not_installed("data.table")
  for (n in c(10, 1000, 30000)) {
    table <- data.table::data.table(x = seeded(1, runif(n)))
    before <- llkw(c(2, 1), table$x)
    data.table::set(table, 5L, "x", table$x[5] / 2)
    expect_equal(llkw(c(2, 1), table$x), before + log(2))
    expect_equal(llkw(c(2, 1), table), before + log(2))
    data.table::set(table, 5L, "x", table$x[5] / 2)
    expect_equal(llkw(c(2, 1), table), before + log(4))
  }
})

test_that("classed parameters and data are read by their meaning, cached or not", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("units")
  for (i in 1:2) expect_equal(llkw(bit64::as.integer64(2:1), 0.25), log(2))
  # The same bits as the cached data, under a class that gives them another meaning.
  expect_warning(
    expect_identical(llkw(c(2, 1), structure(0.25, class = "integer64")), Inf),
    class = "gkw_invalid_data"
  ) |> suppressWarnings()
  share <- units::as_units(0.25, "1")
  for (i in 1:2) expect_equal(llkw(c(2, 1), share), log(2))
})

test_that("data whose evaluation calls a likelihood is not confused with that call's", {
  llkw(c(2, 1), 0.25)
  quarter <- function() 0.25 + 0 * llkw(c(2, 1), 0.125)
  expect_equal(llkw(c(2, 1), quarter()), log(2))
})
