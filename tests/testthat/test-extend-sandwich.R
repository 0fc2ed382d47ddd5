test_that("the scores and the sandwich match the beta family's closed forms", {
  skip_if_not_installed("sandwich")
  weights <- rep_len(0:2, 200)
  fit <- penalised(u_shaped, "beta", weights = weights)
  shapes <- coef(fit) + 0:1
  logs <- cbind(gamma = log(u_shaped), delta = log1p(-u_shaped))
  scores <- weights * sweep(logs, 2, digamma(shapes) - digamma(sum(shapes)))
  inverse <- solve(sum(weights) * (diag(trigamma(shapes)) - trigamma(sum(shapes))))
  expect_equal(sandwich::estfun(fit), scores)
  expect_equal(unname(sandwich::sandwich(fit)), inverse %*% crossprod(scores) %*% inverse)
})

test_that("a penalised fit's scores sum to zero, in the free parameters", {
  skip_if_not_installed("sandwich")
  fit <- penalised(agriculture, fixed = c(gamma = 2))
  expect_equal(colSums(sandwich::estfun(fit)), 0 * typical[-3], tolerance = 1e-7)
})

test_that("a boundary, a ridge and a summary are handled", {
  skip_if_not_installed("sandwich")
  boundary <- gkw_fit(u_shaped, "beta")
  power <- coef(boundary)[["gamma"]]
  expected <- sum((1 / power + log(u_shaped))^2) * (power^2 / 200)^2
  expect_equal(as.vector(sandwich::sandwich(boundary)), expected)
  expect_warning(sandwich::bread(gkw_fit(urban)), class = "gkw_ridge")
  expect_error(sandwich::estfun(gkw_fit(boundary$sample, "kw")), class = "gkw_needs_data")
})

test_that("the covariances that the help names work", {
  skip_if_not_installed("sandwich")
  counts <- rep_len(0:2, 50)
  long <- gkw_fit(rep(urban, counts), "kw")
  plain <- sandwich::sandwich(long)
  expect_equal(sandwich::vcovHC(gkw_fit(urban, "kw", weights = counts)), plain, tolerance = 1e-6)
  expect_equal(sandwich::vcovHC(long, type = "HC1"), plain * 49 / 47)
  expect_equal(sandwich::vcovCL(long, cluster = 1:49), plain * 49 / 48)
  expect_equal(sandwich::vcovOPG(long), solve(crossprod(sandwich::estfun(long))))
})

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
