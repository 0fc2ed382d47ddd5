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

test_that("the grid spans the limits given", {
  fit <- gkw_fit(agriculture, "kw")
  drawing(grid <- contour(fit, n = 5, xlim = c(1, 4), ylim = c(0.5, 8)))
  expect_equal(c(range(grid$x), range(grid$y)), c(1, 4, 0.5, 8))
  expect_error(contour(fit, xlim = c(-2, -1)), "axis of alpha")
})

test_that("labels keep apart where the contours crowd", {
  calls <- drawing({
    contour(gkw_fit(rock$shape, "ekw"), c("alpha", "lambda"), n = 21)
    usr <- par("usr")
    inches <- par("pin")
  })
  spots <- t(vapply(calls[names(calls) == "C_text"], function(call) {
    log10(c(call[[1]]$x, call[[1]]$y)) / diff(usr)[c(1, 3)] * inches
  }, c(0, 0)))
  expect_gte(nrow(spots), 4)
  expect_gt(min(dist(spots)), 0.2)
})

test_that("the plots of a penalised fit reach below delta = 0", {
  x <- seeded(1, rbeta(200, 0.5, 0.5))
  fit <- gkw_fit(x, "beta", method = "penalised")
  drawing(grid <- contour(fit, n = 5))
  expect_lt(max(grid$y), 0)
  deviance <- function(a, d) 2 * (fit$loglik - sum(dbeta(x, a, d + 1, log = TRUE)))
  expect_equal(grid$z, outer(grid$x, grid$y, Vectorize(deviance)))
  density <- drawn_lines(drawing(plot(fit, "density")))[[2]]
  expect_equal(density$y, dbeta(density$x, coef(fit)[[1]], coef(fit)[[2]] + 1))
  expect_lt(max(drawn_lines(drawing(plot(profile(fit, "delta"))))[[2]]$x), 0)
})

test_that("some rows of a profile plot as they do in the whole", {
  curves <- profile(gkw_fit(agriculture, "kw"))
  drawn <- drawn_lines(drawing(plot(subset(curves, parameter == "beta"))))[[2]]
  expect_identical(drawn, drawn_lines(drawing(plot(curves)))[[4]])
  expect_identical(drawn$y, curves$deviance[curves$parameter == "beta"])
  expect_error(plot(curves["value"]), "no longer a profile")
})
