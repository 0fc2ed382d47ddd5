fits <- attr(gkw_compare(agriculture), "fits")
p_value <- function(...) anova(...)[["Pr(>Chisq)"]][[2]]
chi_squared <- function(small, large, df) {
  pchisq(2 * (large$loglik - small$loglik), df, lower.tail = FALSE)
}

test_that("an interior null is tested against chi-squared, in either order", {
  expect_equal(p_value(fits$gkw, fits$beta), chi_squared(fits$beta, fits$gkw, 3))
  expect_equal(p_value(fits$mc, fits$bkw), chi_squared(fits$mc, fits$bkw, 1))
  held <- gkw_fit(gkw_sample(rev(agriculture)), "kw", fixed = c(alpha = 1))
  expect_equal(p_value(held, fits$kw), chi_squared(held, fits$kw, 1))
})

test_that("delta = 0 is tested against a mixture", {
  expect_equal(p_value(fits$ekw, fits$bkw), chi_squared(fits$ekw, fits$bkw, 1) / 2)
  expect_equal(p_value(fits$ekw, fits$gkw), mean(chi_squared(fits$ekw, fits$gkw, 1:2)))
  expect_output(print(anova(fits$kw, fits$kkw)), "mixture.*unidentified")
})

test_that("fits that cannot be compared are refused", {
  expect_error(anova(fits$kw, fits$beta), "not nested")
  expect_error(anova(fits$beta, fits$kkw), "not nested")
  expect_error(anova(fits$kw, fits$kw), "not nested")
  expect_error(anova(fits$kw), "two or more")
  other <- gkw_fit(replace(agriculture, 1, 0.171), "ekw")
  expect_error(anova(fits$kw, other), "different data")
})

test_that("the arguments of a glm's anova() are understood", {
  plain <- anova(fits$kw, fits$ekw)
  for (test in list("Chisq", "LRT", "Chi", "lrt", NULL, TRUE)) {
    expect_identical(anova(fits$kw, fits$ekw, test = test), plain)
  }
  expect_identical(anova(fits$kw, larger = fits$ekw, dispersion = 1), plain)
  expect_error(anova(fits$kw, fits$ekw, test = "F"), "`test`.*Chisq", class = "gkw_bad_argument")
  expect_error(anova(fits$kw, fits$ekw, dispersion = 2), "`dispersion`")
  expect_error(anova(fits$kw, fits$ekw, scale = 0), "no argument `scale`")
})
