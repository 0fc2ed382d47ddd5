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

bars_of <- function(...) {
  bars <- drawing(plot(gkw_fit(..., family = "kw"), "density"))$C_rect
  list(left = bars[[1]], right = bars[[3]], height = bars[[4]])
}

test_that("evenly spread rounded data has a flat histogram", {
  for (values in list(2:19 / 20 - 0.025, 11:90 / 100, 1:6 / 7)) {
    bars <- bars_of(rep(values, 5))
    whole <- bars$right < max(values)
    expect_equal(bars$height[whole], rep(bars$height[[1]], sum(whole)))
    expect_gt(min(abs(outer(c(bars$left, bars$right), values, "-"))), 0.49 * diff(values)[[1]])
    expect_equal(sum((bars$right - bars$left) * bars$height), 1)
  }
})

test_that("a table of counts has the histogram of its observations", {
  counts <- c(5, 20, 60, 90, 70, 40, 20, 10, 3)
  expect_equal(bars_of(1:9 / 10, weights = counts), bars_of(rep(1:9 / 10, counts)))
})

test_that("xlim, col and lwd reach the curves", {
  plotted <- list(gkw_fit(rock$shape, "kw"), gkw_compare(rock$shape, "kw"))
  for (object in plotted) {
    calls <- drawing(plot(object, xlim = 0:1, col = "red", lwd = 5))
    curve <- calls[names(calls) == "C_plotXY"][[2]]
    expect_equal(range(curve[[1]]$x), 0:1, tolerance = 1e-3)
    expect_true(all(list("red", 5) %in% curve[-1]))
  }
})

test_that("a family keeps its colour at any rank", {
  colours <- function(table) {
    calls <- drawing(plot(table))
    curves <- calls[names(calls) == "C_plotXY"][-1]
    setNames(vapply(curves, function(curve) curve[[5]], ""), table$family)
  }
  table <- gkw_compare(agriculture)
  expect_length(unique(colours(table)), 7)
  expect_identical(colours(table[c(6, 2), ]), colours(table)[c(6, 2)])
})

test_that("no curve passes through the legend", {
  shapes <- list(c(0.5, 0.5), c(0.7, 30), c(9, 1), c(1, 1), c(4, 4))
  for (shape in shapes) {
    table <- gkw_compare(seeded(1, rbeta(200, shape[1], shape[2])))
    calls <- drawing({
      plot(table)
      width <- max(strwidth("beta (AIC -100.0)", cex = 0.8))
      height <- strheight("A", cex = 0.8)
    })
    labels <- calls$C_text[[1]]
    expect_length(labels$x, 7)
    for (curve in drawn_lines(calls)[-1]) {
      beside <- curve$x > min(calls$C_segments[[1]]) & curve$x < max(labels$x) + 0.8 * width
      expect_lt(max(curve$y[beside]), min(labels$y) - height / 2)
    }
  }
})
