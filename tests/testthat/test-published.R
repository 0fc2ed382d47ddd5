# Figures from the manual of gkwdist, to the digits that it shows.

bfgs <- function(start, family, x, ...) {
  optim(start, family_function("ll", family), family_function("gr", family),
    data = x, method = "BFGS", ...
  )
}

test_that("the Kumaraswamy figures come out", {
  x <- seeded(123, rkw(1000, 2.5, 3.5))
  expect_figures(hskw(c(2.5, 3.5), x)[-2], c("449.7", "-153.72", "81.63"))
  par <- bfgs(c(2, 2), "kw", x)$par
  expect_figures(par, c("2.511", "3.571"))
  expect_figures(sqrt(diag(solve(hskw(par, x)))), c("0.07982", "0.19189"))
  expect_figures(eigen(hskw(par, x))$values, c("507.368", "24.259"))
  fit <- gkw_fit(x, "kw")
  expect_figures(c(coef(fit), fit$se), c("2.511", "3.571", "0.07982", "0.19189"))
})

test_that("the McDonald figures come out", {
  x <- seeded(123, rmc(1000, 2, 2.5, 1.5))
  hessian <- hsmc(c(2, 2.5, 1.5), x)
  expect_figures(
    hessian[lower.tri(hessian, diag = TRUE)],
    c("445.6", "-199.3", "783.2", "131.0", "-369.8", "1416.2")
  )
  par <- bfgs(c(1.5, 2, 1), "mc", x)$par
  published <- c("1.458", "2.644", "1.956", "0.7272", "0.3351", "0.7786")
  expect_figures(c(par, sqrt(diag(solve(hsmc(par, x))))), published)
  # BFGS stops short, on a slope where the errors change by 2%. gkw_fit() goes on
  # to the maximum, found here in base R as well.
  nll <- function(p) {
    -sum(dbeta(x^p[3], p[1], p[2] + 1, log = TRUE) + log(p[3] * x^(p[3] - 1)))
  }
  top <- optim(par, nll, control = list(reltol = 1e-16, maxit = 5000))$par
  fit <- gkw_fit(x, "mc")
  expect_equal(unname(coef(fit)), top, tolerance = 1e-5)
  expect_equal(unname(vcov(fit)), solve(hsmc(top, x)), tolerance = 1e-3)
  expect_lt(max(abs(c(coef(fit), fit$se) / as.numeric(published) - 1)), 0.025)
})

test_that("the Beta-Kumaraswamy figures come out", {
  x <- seeded(2203, rbkw(1000, 2, 1.5, 1.5, 0.5))
  expect_figures(
    grbkw(c(2, 1.5, 1.5, 0.5), x),
    c("31.18587", "-45.45918", "29.19980", "-41.56769")
  )
  null <- c(1.8, 1.3, 1.2, 0.4)
  score <- grbkw(null, x)
  expect_figures(score %*% solve(hsbkw(null, x), score), "61.34372")
})

test_that("the Generalized Kumaraswamy figures come out", {
  x <- seeded(123, rgkw(1000, 2, 3, 1.5, 2, 1.8))
  start <- c(1.5, 2.5, 1.2, 1.5, 1.5)
  expect_figures(
    c(llgkw(typical, x), llgkw(start, x), llgkw(c(2.5, 3.5, 1.8, 2.5, 2), x)),
    c("-703.5634", "-376.1", "-425.3")
  )
  expect_lt(bfgs(start, "gkw", x, control = list(maxit = 1000))$value, -704.3)
  expect_gte(gkw_fit(x)$loglik, 704.398)
})

test_that("we are right where gkwdist 1.1.5 differs", {
  expect_warning(value <- llgkw(typical, c(0.5, 1)), class = "gkw_invalid_data")
  expect_identical(value, Inf)
  expect_equal(pkw(1e-9, 2, 3) / 3e-18, 1)
  expect_figures(qkw(1e-20, 2, 3) * 1e11, "5.7735")
  expect_figures(dgkw(1 - 1e-9, 2, 0.5), "22360.68")
  expect_identical(c(pgkw(Inf), dgkw(NA_real_)), c(1, NA))
  expect_warning(expect_true(is.nan(dkw(0.5, -1, 2))), "NaNs produced")
  expect_equal(dkw(0, 1, 4), 4)
  expect_false("%>%" %in% getNamespaceExports("gkwjava"))
})
