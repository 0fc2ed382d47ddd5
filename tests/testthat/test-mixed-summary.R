panel <- seeded(1, grouped_rows(12, 6))

test_that("a variance of 0 is a boundary, and leaves the other estimates sound", {
  twice <- rbind(cbind(panel, copy = 1), cbind(panel, copy = 2))
  fit <- expect_silent(gkw_reg(y ~ x + (1 | g) + (1 | copy), twice))
  without <- gkw_reg(y ~ x + (1 | g), twice)
  expect_identical(fit$status, "boundary")
  expect_identical(VarCorr(fit)$copy[[1]], 0)
  expect_equal(coef(summary(fit)), coef(summary(without)), tolerance = 1e-4)
  expect_match(printed_text(fit), "variance of \\(Intercept\\) in copy is 0")
  expect_no_match(printed_text(fit), "delta")
})

test_that("a correlation of 1 is a boundary too", {
  # The groups have the same rows, but for one effect on both the intercept and the slope.
  rows <- merge(panel[1:8, c("x", "y")], data.frame(g = -7:7))
  rows$y <- plogis(qlogis(rows$y) + rows$g * (2 + rows$x) / 20)
  fit <- gkw_reg(y ~ x + (x | g), rows, "beta")
  expect_identical(fit$status, "boundary")
  expect_equal(attr(VarCorr(fit)$g, "correlation")[[1, 2]], 1)
  expect_match(printed_text(fit), "correlation of 1 or -1")
  expect_false(anyNA(vcov(fit)))
})

test_that("groupings that cannot show their variance warn, and say so when printed", {
  panel <- cbind(panel, one = "a", id = 1:72, same = -panel$g)
  expect_warning(fit <- gkw_reg(y ~ x + (1 | one), panel), class = "gkw_single_level")
  expect_match(printed_text(fit), "one has one level")
  expect_warning(gkw_reg(y ~ x + (1 | id), panel), class = "gkw_single_rows")
  expect_warning(fit <- gkw_reg(y ~ x + (1 | g) + (1 | same), panel), "variances apart")
  expect_equal(vcov(fit), vcov(gkw_reg(y ~ x + (1 | g), panel)), tolerance = 1e-3)
})
