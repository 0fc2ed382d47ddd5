test_that("starts are named and moderate, and BFGS does well from them", {
  x <- seeded(1, rgkw(300, 2, 3, 1.5, 2, 1.8))
  for (family in names(free)) {
    start <- gkwgetstartvalues(x, toupper(family))
    expect_named(start, names(typical)[free[[family]]])
    expect_true(all(start >= 0.01 & start <= 50))
    end <- optim(start, family_function("ll", family), family_function("gr", family),
      data = x, method = "BFGS"
    )
    simplest <- gkw_fit(x, if ("alpha" %in% names(start)) "kw" else "beta")
    expect_gte(-end$value, simplest$loglik - 1e-6)
  }
})

test_that("concentrated data gets the large values it needs", {
  x <- seeded(1, rbeta(200, 4000, 6000))
  expect_equal(gkwgetstartvalues(x, "beta"), coef(gkw_fit(x, "beta")), tolerance = 1e-6)
})

test_that("bad values are mended with a warning", {
  expect_warning(
    start <- gkwgetstartvalues(c(agriculture, NA, 0, 1.2), "kw"),
    "1 NA, 1 exactly 0, 1 above 1"
  )
  expect_equal(start, gkwgetstartvalues(c(agriculture, 1e-10, 1 - 1e-10), "kw"))
  expect_warning(start <- gkwgetstartvalues(rep(0.3, 5), "kw"), "constant")
  expect_equal(qkw(0.5, start[[1]], start[[2]]), 0.3)
  expect_error(gkwgetstartvalues(agriculture, "nope"), "^Invalid family")
  expect_error(gkwgetstartvalues(agriculture, n_starts = 0), "`n_starts`")
})

test_that("data that press on delta = 0 get a warning, whose remedy reaches the maximum", {
  for (shapes in list(c(0.5, 0.5), c(2, 0.6))) {
    x <- qbeta(ppoints(300), shapes[[1]], shapes[[2]])
    best <- -optim(c(1, 1), function(p) -sum(dbeta(x, exp(p[1]), exp(p[2]), log = TRUE)))$value
    said <- expect_warning(start <- gkwgetstartvalues(x, "beta"), "gkw_fit", class = "gkw_boundary")
    stuck <- optim(start, llbeta, grbeta, data = x, method = "L-BFGS-B", lower = c(1e-3, 0))
    expect_equal(said$loss, best + stuck$value, tolerance = 1e-5)
    expect_equal(gkw_fit(x, "beta", method = "penalised")$loglik, best, tolerance = 1e-6)
    expect_warning(gkwgetstartvalues(gkw_sample(x), "mc"), "llmc", class = "gkw_boundary")
    expect_silent(gkwgetstartvalues(x, "kw"))
  }
  expect_silent(gkwgetstartvalues(qbeta(ppoints(300), 2, 1), "beta"))
})
