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
