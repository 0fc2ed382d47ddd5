d <- transform(provinces, k = gl(4, 1, 47), dose = as.character(10 * w))

test_that("an unknown value of a factor is an error wherever the factor is used", {
  fits <- list(
    gkw_reg(y ~ as.numeric(k), d), gkw_reg(y ~ x | I(k == "2"), d),
    gkw_reg(ends ~ x, d, inflation = ~ as.integer(k)), gkw_reg(y ~ x, d, offset = as.numeric(k) / 9)
  )
  for (fit in fits) {
    expect_error(predict(fit, data.frame(x = 1, k = "9")), "`k`", class = "gkw_new_level")
    expect_error(predict(fit, data.frame(x = 1, k = 2.5)), "`k`", class = "gkw_new_level")
    expect_equal(predict(fit, droplevels(d[3, ])), fitted(fit)[3])
  }
})

test_that("text has levels where it is compared, and not where it is read", {
  for (formula in c(y ~ I(g == "a"), y ~ x | as.numeric(g %in% "b"), y ~ factor(g, letters[3:1]))) {
    fit <- gkw_reg(formula, d)
    expect_error(predict(fit, data.frame(x = 1, g = "A")), "`g`", class = "gkw_new_level")
    expect_equal(predict(fit, d[2, ]), fitted(fit)[2])
  }
  fit <- gkw_reg(y ~ as.numeric(dose), d)
  expect_equal(predict(fit, data.frame(dose = "15"), "link")[[1]], sum(coef(fit, 1) * c(1, 15)))
})

test_that("a factor given for text means its labels", {
  fit <- gkw_reg(y ~ as.numeric(dose), d)
  expect_equal(predict(fit, transform(d, dose = factor(dose))), fitted(fit))
})
