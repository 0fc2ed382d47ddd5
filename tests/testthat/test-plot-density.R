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
