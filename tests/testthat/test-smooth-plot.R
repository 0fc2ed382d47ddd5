d <- bent

test_that("a smooth is drawn with a rug, and a band that has the error of the mean level", {
  fit <- gkw_reg(y ~ w + s(x), d, "beta")
  calls <- drawing(plot(fit, "smooths", level = 0.9))
  curve <- utils::tail(drawn_lines(calls), 1)[[1]]
  link <- predict(fit, data.frame(x = curve$x, w = mean(d$w)), "link", se.fit = TRUE)
  expect_equal(curve$y, unname(link$fit) - mean(predict(fit, type = "link")))
  expect_equal(calls$C_polygon[[2]][1:200], curve$y - qnorm(0.95) * unname(link$se.fit))
  expect_identical(utils::tail(calls[names(calls) == "C_axis"], 1)[[1]][[2]], sort(d$x))
})

test_that("two covariates give a surface, which is blank far from the data", {
  fit <- gkw_reg(y ~ te(x, z, k = 4), d[d$x + d$z < 1.2, ], "beta")
  surface <- drawing(plot(fit, "smooths"))$C_contour
  corner <- data.frame(x = surface[[1]][[5]], z = surface[[2]][[20]])
  expect_equal(surface[[3]][5, 20], predict(fit, corner, "terms")[[1]])
  expect_identical(surface[[3]][60, 60], NA_real_)
})

test_that("each level of `by` has a curve, and each level of a random effect a point", {
  fit <- gkw_reg(y ~ g + s(x, by = g, k = 5) | s(id, bs = "re"), d, "beta")
  drawn <- drawn_lines(drawing(plot(fit, "smooths")))
  curves <- Filter(function(line) length(line$x) == 200, drawn)
  expect_length(curves, 3)
  link <- predict(fit, data.frame(x = curves[[2]]$x, g = "b", id = "A"), "link")
  expect_equal(curves[[2]]$y, unname(link) - sum(coef(fit)[c("(Intercept)", "gb")]))
  expect_equal(drawn[[length(drawn)]]$x, sort(unname(coef(fit, "phi")[-1])))
})

test_that("many smooths go on several pages", {
  withr::local_pdf(NULL)
  fit <- gkw_reg(y ~ s(x, by = factor(rep_len(1:30, 300)), k = 3, sp = 1), d, "beta")
  expect_silent(plot(fit, "smooths"))
})

test_that("one smooth is drawn by its name, which stands for mgcv's `select`", {
  fit <- gkw_reg(y ~ s(x, k = 5) | s(z, k = 5), d, "beta")
  both <- drawn_lines(drawing(plot(fit, "smooths")))
  expect_equal(drawn_lines(drawing(plot(fit, "(phi)_s(z)"))), utils::tail(both, length(both) / 2))
  expect_error(plot(fit, select = 1), "`which`", class = "gkw_bad_argument")
})

test_that("a date labels the axis of a curve or a surface", {
  d$day <- as.Date("2020-01-01") + 2000 * d$x
  for (formula in c(y ~ s(day, k = 5), y ~ te(day, z, k = 3))) {
    calls <- drawing(plot(gkw_reg(formula, d, "beta"), "smooths"))
    expect_true("2022" %in% unlist(lapply(calls[names(calls) == "C_axis"], `[[`, 3)))
  }
})

test_that("an average's curves follow a smooth that bends often", {
  fit <- gkw_average(y ~ s(x, k = 5) | 1, d[1:60, ])
  lines <- drawn_lines(drawing(plot(fit, "curves", probs = 0.5)))
  expect_gt(max(lengths(lapply(lines, `[[`, "x"))), 100)
})
