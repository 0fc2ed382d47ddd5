panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))
panel <- transform(panel, arm = c("a", "b")[1 + g %% 2], region = (g - 1) %/% 3)
panel$y <- plogis(qlogis(panel$y) + c(-1.5, 0, 0.5, 2)[panel$region + 1])

test_that("a group's curve has its own covariates, and the effect of the region that it is in", {
  fit <- gkw_reg(y ~ w + x + arm + (1 | g) + (1 | region) | w, panel, "beta")
  expect_gt(VarCorr(fit)$region[[1]], 0.1)
  curves <- Filter(function(line) length(line$x) == 200, drawn_lines(drawing(plot(fit, "groups"))))
  expect_length(curves, 13)
  for (i in 1:12) {
    own <- panel[match(order(ranef(fit)$g[[1]])[[i]], panel$g), c("g", "w", "arm", "region")]
    expect_equal(curves[[i]]$y, unname(predict(fit, data.frame(as.list(own), x = curves[[i]]$x))))
  }
})

test_that("along a covariate that varies only between groups, each group is a point", {
  fit <- gkw_reg(y ~ w + (1 | g), panel)
  points <- Find(function(line) length(line$x) == 12, drawn_lines(drawing(plot(fit, "groups"))))
  rows <- match(order(ranef(fit)$g[[1]]), panel$g)
  typical <- Find(function(line) length(line$x) == 200, drawn_lines(drawing(plot(fit, "groups"))))
  expect_equal(typical$y, unname(predict(fit, data.frame(w = typical$x), re.form = NA)))
  expect_equal(points[c("x", "y")], list(x = panel$w[rows], y = unname(fitted(fit))[rows]))
})

test_that("the extreme levels are named in full, if there are too many or too long for the axis", {
  many <- seeded(1, grouped_rows(60, 3))
  for (data in list(many, transform(panel, g = as.Date("2024-03-01") + g))) {
    fit <- gkw_reg(y ~ x + (1 | g), data, "beta")
    calls <- drawing(plot(fit, "effects"))
    ordered <- rownames(ranef(fit)$g)[order(ranef(fit)$g[[1]])]
    written <- unlist(lapply(calls[names(calls) == "C_text"], `[[`, 2), use.names = FALSE)
    expect_identical(written, c(ordered[1:3], rev(ordered)[1:3]))
  }
})

test_that("a covariate that is asked for is kept, though another varies within groups", {
  fit <- gkw_reg(y ~ w + x + (1 | g), panel)
  lines <- drawn_lines(drawing(plot(fit, "groups", covariate = "w")))
  expect_setequal(Find(function(line) length(line$x) == 12, lines)$x, panel$w)
})
