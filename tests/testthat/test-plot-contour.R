test_that("contours show the deviance, with the Wald ellipse", {
  fit <- gkw_fit(agriculture, "kw")
  calls <- drawing(grid <- contour(fit, n = 9))
  deviance <- function(a, b) 2 * (fit$loglik + llkw(c(a, b), agriculture))
  expect_equal(grid$z, outer(grid$x, grid$y, Vectorize(deviance)))
  ellipse <- drawn_lines(calls)[[2]]
  offsets <- log(cbind(ellipse$x, ellipse$y) %*% diag(1 / coef(fit)))
  covariance <- vcov(fit) / outer(coef(fit), coef(fit))
  expect_equal(range(mahalanobis(offsets, 0, covariance)), rep(qchisq(0.95, 2), 2))
  expect_error(contour(fit, "alpha"), "two different")
})

test_that("other parameters are fitted again at each point", {
  fit <- gkw_fit(agriculture, "ekw")
  drawing(grid <- contour(fit, c("alpha", "lambda"), n = 5))
  held <- gkw_fit(agriculture, "ekw", fixed = c(alpha = grid$x[2], lambda = grid$y[4]))
  expect_equal(grid$z[2, 4], 2 * (fit$loglik - held$loglik), tolerance = 1e-6)
})
