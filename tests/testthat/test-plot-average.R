fit <- gkw_average(y ~ x | 1, provinces[1:15, ])

test_that("the members' panel shows each difference, and leaves the margins as they were", {
  calls <- drawing({
    before <- par("mai")
    plot(fit, "members")
    expect_identical(par("mai"), before)
  })
  dots <- utils::tail(drawn_lines(calls), 1)[[1]]
  expect_equal(dots[c("x", "y")], list(x = fit$ranking$difference, y = 5:1))
  expect_equal(calls$C_segments[[1]], fit$ranking$difference - 2 * fit$ranking$difference_se)
})

test_that("the other panels are of the average's own distribution", {
  rows <- drawn_lines(drawing(plot(fit, "residuals")))[[2]]
  expect_equal(rows$y, sort(unname(residuals(fit))))
  expect_setequal(rows$x, unname(fitted(fit)))
  lines <- drawn_lines(drawing(plot(fit, "curves", probs = 0.9)))
  curve <- lines[[which.max(lengths(lapply(lines, `[[`, "x")))]]
  expect_equal(curve$y[[1]], predict(fit, data.frame(x = curve$x[[1]]), "quantile", 0.9)[[1]])
})
