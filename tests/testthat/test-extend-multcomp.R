skip_if_not_installed("multcomp")

fits <- kinds_of_fit()

test_that("mcp() compares the levels of a factor of the first part", {
  pairs <- rbind(c(1, 0), c(0, 1), c(-1, 1))
  levels <- c("gb", "gc")
  for (fit in fits) {
    tests <- multcomp::glht(fit, multcomp::mcp(g = "Tukey"))
    expect_equal(unname(coef(tests)), drop(pairs %*% coef(fit)[levels]))
    expect_equal(unname(vcov(tests)), pairs %*% vcov(fit)[levels, levels] %*% t(pairs))
    expect_equal(tests$df, if (identical(fit, fits$reml)) 47 - 5 else 0)
    wider <- multcomp::glht(fit, multcomp::mcp(g = "Tukey"), vcov. = 4 * vcov(fit))
    expect_equal(vcov(wider), 4 * vcov(tests))
  }
})

test_that("other hypotheses reach every part", {
  fit <- fits$inflated
  expect_equal(coef(multcomp::glht(fit)), coef(fit))
  tests <- multcomp::glht(fit, "`(zero)_w` - `(one)_w` = 0")
  expect_equal(unname(coef(tests)), coef(fit)[["(zero)_w"]] - coef(fit)[["(one)_w"]])
})
