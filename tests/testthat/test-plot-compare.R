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
