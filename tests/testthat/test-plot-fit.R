fit <- gkw_fit(agriculture, "beta")
shapes <- coef(fit) + 0:1

test_that("the four panels show the fit, and leave the layout as it was", {
  calls <- drawing({
    plot(fit)
    expect_identical(par("mfrow"), c(1L, 1L))
  })
  lines <- drawn_lines(calls)
  bars <- calls$C_rect
  expect_equal(sum((bars[[3]] - bars[[1]]) * bars[[4]]), 1)
  expect_equal(lines[[2]]$y, dbeta(lines[[2]]$x, shapes[1], shapes[2]))
  expect_equal(lines[[4]]$y, pbeta(lines[[4]]$x, shapes[1], shapes[2]))
  expect_equal(lines[[5]]$x, qbeta((1:47 - 0.5) / 47, shapes[1], shapes[2]))
  expect_equal(lines[[6]]$x, pbeta(sort(agriculture), shapes[1], shapes[2]))
})

test_that("the Q-Q envelope is that of the fitted distribution's order statistics", {
  band <- drawing(plot(fit, "qq", level = 0.8, nsim = 4000))$C_polygon[[2]]
  shares <- pbeta(pbeta(band, shapes[1], shapes[2]), c(1:47, 47:1), c(47:1, 1:47))
  # Four standard errors of a simulated quantile's probability.
  expect_lt(max(abs(shares - rep(c(0.1, 0.9), each = 47))), 4 * sqrt(0.09 / 4000))
})

test_that("a plot says what it lacks", {
  expect_error(plot(gkw_fit(fit$sample, "kw")), "needs the raw data")
  expect_error(plot(fit, "box"), "`which`")
})

test_that("panels are chosen by name, position or flag", {
  chosen <- function(which) drawn_lines(drawing(plot(fit, which)))
  for (which in list(c(1, 3), c(-2, -4), c(TRUE, FALSE))) {
    expect_identical(chosen(which), chosen(c("density", "qq")))
  }
})
