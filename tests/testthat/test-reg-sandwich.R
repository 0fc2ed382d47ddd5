d <- transform(provinces, twice = 2 * x, cluster = rep_len(1:8, 47))
fit <- gkw_reg(y ~ x + g + v | z, d)
aliased <- gkw_reg(y ~ x + twice + g + v | z, d)

test_that("sandwiches are built from the numerical scores of the whole mixture", {
  for (package in c("sandwich", "numDeriv")) skip_if_not_installed(package)
  fit <- gkw_reg(ends ~ x | z, d, inflation = ~v, weights = w)
  model <- engine_model("kw", zero = TRUE, one = TRUE)
  rows <- list(lower = d$ends, designs = lapply(d[c("x", "z", "v", "v")], function(x) cbind(1, x)))
  loglik <- function(b) base_row_loglik(model, rows, base_eta(rows, b))
  scores <- numDeriv::jacobian(loglik, coef(fit))
  around <- function(scores) vcov(fit) %*% crossprod(scores) %*% vcov(fit)
  expect_equal(sandwich::sandwich(fit), around(d$w * scores), tolerance = 1e-6)
  expect_equal(sandwich::vcovHC(fit), around(scores[rep(1:47, d$w), ]), tolerance = 1e-6)
  clustered <- around(rowsum(d$w * scores, d$cluster)) * 8 / 7
  expect_equal(sandwich::vcovCL(fit, d$cluster), clustered, tolerance = 1e-6)
  expect_equal(sandwich::vcovCL(fit, ~cluster), clustered, tolerance = 1e-6)
  for (target in c("quantile", "parameters")) {
    penalised <- gkw_reg(ends ~ x | z, d, "gkw", target = target, inflation = ~1, weights = w)
    expect_lt(max(abs(colSums(sandwich::estfun(penalised)))), 1e-6)
  }
})

test_that("sandwiches leave out dropped rows and aliased columns", {
  skip_if_not_installed("sandwich")
  expect_equal(sandwich::vcovCL(aliased, ~cluster), sandwich::vcovCL(fit, ~cluster))
  expect_equal(sandwich::vcovHC(aliased, "HC1"), sandwich::vcovHC(fit) * 47 / 40)
  d$z[2] <- d$w[3] <- NA
  whole <- sandwich::vcovCL(gkw_reg(y ~ x + g | z, d[-(2:3), ], weights = w), d$cluster[-(2:3)])
  for (action in c(na.omit, na.exclude)) {
    holed <- gkw_reg(y ~ x + g | z, d, weights = w, na.action = action)
    expect_equal(sandwich::vcovCL(holed, ~cluster), whole)
    expect_equal(sandwich::vcovCL(holed, d$cluster), whole)
  }
})

test_that("clusters come from the fit's own data, which must not have changed", {
  skip_if_not_installed("sandwich")
  wanted <- sandwich::vcovCL(fit, d$cluster)
  formula <- y ~ x + g + v | z
  wrapper <- function(rows) gkw_reg(formula, rows)
  expect_equal(sandwich::vcovCL(wrapper(d), ~cluster), wanted)
  expect_equal(sandwich::vcovCL(lapply(list(d), gkw_reg, formula = formula)[[1]], ~cluster), wanted)
  rows <- d
  model <- gkw_reg(formula, rows)
  rows <- transform(rows, y = rev(y))
  expect_error(sandwich::vcovCL(model, ~cluster), class = "gkw_changed_data")
})

test_that("clusters follow their rows when the data has been sorted", {
  skip_if_not_installed("sandwich")
  d$z[5] <- NA
  named <- gkw_reg(y ~ x | z, d)
  in_call <- gkw_reg(y ~ x | z, d[, ])
  wanted <- sandwich::vcovCL(named, d$cluster)
  d <- d[order(d$x), ]
  expect_equal(sandwich::vcovCL(named, ~cluster), wanted)
  expect_error(sandwich::vcovCL(in_call, ~cluster), "sorted", class = "gkw_changed_data")
})
