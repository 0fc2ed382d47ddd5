from_raw <- function(m) {
  variance <- m[[2]] - m[[1]]^2
  fourth <- m[[4]] - 4 * m[[1]] * m[[3]] + 6 * m[[1]]^2 * m[[2]] - 3 * m[[1]]^4
  c(
    mean = m[[1]], variance = variance,
    skewness = (m[[3]] - 3 * m[[1]] * m[[2]] + 2 * m[[1]]^3) / variance^1.5,
    kurtosis = fourth / variance^2 - 3
  )
}

test_that("the moments are those of closed forms and of integrate()", {
  expect_equal(unlist(gkw_moments()), from_raw(1 / 2:5), tolerance = 1e-12)
  expect_equal(unlist(gkw_moments(2.5, 3)), from_raw(3 * beta(1 + 1:4 / 2.5, 3)), tolerance = 1e-11)
  expect_equal(
    unlist(gkw_moments(gamma = 2, delta = 4, lambda = 0.3)),
    from_raw(beta(2 + 1:4 / 0.3, 5) / beta(2, 5)),
    tolerance = 1e-11
  )
  raw <- function(k) {
    integrate(function(x) x^k * apply_family("d", "gkw", x), 0, 1, rel.tol = 1e-12)$value
  }
  expect_equal(unlist(do.call(gkw_moments, as.list(typical))), from_raw(lapply(1:4, raw)))
})

test_that("parameters recycle, across chunks and threads", {
  n <- moments_chunk + 5
  few <- gkw_moments(c(2, 3, 4), 3, c(1, 1, 2))
  many <- gkw_moments(c(2, 3, 4), rep(3, n), c(1, 1, 2))
  expect_identical(as.list(many), lapply(few, rep_len, n))
  expect_identical(gkw_moments(numeric(), 1:3), few[0, ])
  expect_identical(row.names(gkw_moments(2, c(a = 1, b = 2))), c("a", "b"))
  expect_identical(row.names(gkw_moments(2, c(a = 1, a = 2))), c("1", "2"))
  expect_identical(gkw_moments(ts(2:4), matrix(3), data.frame(g = c(1, 1, 2))), few)
})

test_that("bad parameters behave as in dgkw()", {
  missing <- expect_silent(gkw_moments(c(NA, NaN, 2), c(-1, 1, 1)))
  expect_identical(is.na(missing$kurtosis), c(TRUE, TRUE, FALSE))
  expect_identical(is.nan(missing$kurtosis), c(FALSE, TRUE, FALSE))
  expect_warning(bad <- gkw_moments(c(0, Inf, 1, 1), delta = c(0, 0, -0.5, 0)), class = "gkw_nan")
  expect_identical(bad$mean, c(NaN, NaN, NaN, 0.5))
  expect_error(gkw_moments(lambda = "1"), "`lambda`", class = "gkw_bad_argument")
  expect_error(gkw_moments(factor(2)), "`alpha`", class = "gkw_bad_argument")
})

test_that("a fit's moments allow delta above -1", {
  expect_equal(
    unlist(moments_of(list(1, 1, 2, -0.5, 3), proper = TRUE)),
    from_raw(beta(2 + 1:4 / 3, 0.5) / beta(2, 0.5))
  )
  expect_warning(moments_of(list(1, 1, 2, -1, 3), proper = TRUE), class = "gkw_nan")
})

test_that("the warning lists the rows that may be inexact", {
  condition <- expect_warning(
    gkw_moments(c(2, 1e-3, 2, 2), c(3, 1e6, 3, 3), c(1, 1, 1, 1e30), c(0, 0, 0, 1e30)),
    "2 rows, first in row 2",
    class = "gkw_inexact"
  )
  expect_identical(condition$rows, c(2L, 4L))
})

test_that("a fit's coefficients in one argument, or its negative delta, get advice", {
  p <- c(alpha = 2, beta = 3)
  expect_warning(gkw_moments(p), "do.call", class = "gkw_misplaced")
  expect_equal(expect_silent(gkw_moments(p["alpha"], p["beta"]))$mean, 3 * beta(1.5, 3))
  expect_warning(gkw_moments(gamma = 0.3, delta = -0.6), "predict", class = "gkw_nan")
  expect_warning(gkw_moments(delta = -2), "^NaNs produced$")
})
