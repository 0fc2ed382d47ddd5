panel <- seeded(1, grouped_rows(12, 6, intercept = 0.2, slope = 0.15))
fits <- lapply(list(y ~ x, y ~ x + (1 | g), y ~ x + (x || g), y ~ x + (x | g)), gkw_reg, panel)
p_value <- function(...) anova(...)[[2, "Pr(>Chisq)"]]
beyond <- function(a, b, df) pchisq(2 * (b$loglik - a$loglik), df, lower.tail = FALSE)

test_that("anova() allows for the limit of one variance, and says when it cannot", {
  expect_equal(p_value(fits[[1]], fits[[2]]), beyond(fits[[1]], fits[[2]], 1) / 2)
  expect_equal(p_value(fits[[4]], fits[[2]]), mean(beyond(fits[[2]], fits[[4]], 1:2)))
  expect_equal(p_value(fits[[3]], fits[[4]]), beyond(fits[[3]], fits[[4]], 1))
  expect_equal(p_value(fits[[1]], fits[[4]]), beyond(fits[[1]], fits[[4]], 3))
  expect_match(printed_text(anova(fits[[1]], fits[[4]])), "conservative")
  expect_match(printed_text(anova(fits[[1]], fits[[2]])), "one variance use a 50:50")
})

test_that("random terms must be nested too", {
  expect_error(anova(fits[[2]], gkw_reg(y ~ x + w + (1 | h), panel)), "not nested")
  expect_error(anova(fits[[2]], gkw_reg(y ~ x + w + h, panel)), "not nested")
  expect_error(anova(fits[[4]], gkw_reg(y ~ x + h + (x || g), panel)), "not nested")
})

test_that("drop1() keeps the random effects", {
  table <- drop1(fits[[4]], test = "Chisq")
  expect_equal(table["x", "AIC"], AIC(gkw_reg(y ~ (x | g), panel)), tolerance = 1e-7)
  expect_identical(table["x", "Df"], 1)
})

test_that("REML fits compare only where their first parts are the same", {
  skip_if_not_installed("lmtest")
  fit <- gkw_reg(y ~ x + w, panel, reml = TRUE)
  smaller <- update(fit, . ~ x)
  refused <- function(code) expect_error(code, class = "gkw_reml_comparison")
  for (compare in list(anova, AIC, BIC, lmtest::lrtest)) {
    refused(compare(smaller, fit))
    refused(compare(fit, update(fit, . ~ . | x, reml = FALSE)))
    refused(compare(fit, update(fit, . ~ I(2 * x) + w | x)))
  }
  refused(anova(fit))
  refused(drop1(fit))
  refused(add1(smaller, ~ . + w))
  refused(step(fit, trace = 0))
  refused(lmtest::lrtest(fit, "w"))
  expect_error(confint(fit, "x", method = "profile"), "no profile")
  expect_s3_class(drop1(update(fit, reml = FALSE)), "anova")

  spread <- update(fit, . ~ w + x | x)
  expect_equal(p_value(fit, spread), beyond(fit, spread, 1))
  expect_equal(drop1(spread, "(beta)_x")$AIC, AIC(spread, fit)$AIC, tolerance = 1e-7)
  grouped <- update(fit, . ~ . + (1 | g))
  expect_equal(p_value(fit, grouped), beyond(fit, grouped, 1) / 2)
  expect_match(printed_text(lmtest::lrtest(fit, grouped)), "conservative")
})

test_that("add1() and step() keep a random term whole", {
  table <- add1(fits[[1]], ~ . + w + (1 | g), test = "Chisq")
  expect_equal(table["(1 | g)", "AIC"], AIC(fits[[2]]))
  expect_match(printed_text(table), "conservative")
  expect_equal(add1(fits[[2]], ~ . + (0 + x | g))$AIC, AIC(fits[[2]], fits[[3]])$AIC)
  grouped <- seeded(1, grouped_rows(12, 6))
  chosen <- step(gkw_reg(y ~ x, grouped), ~ . + (1 | g), trace = 0)
  expect_identical(deparse1(formula(chosen)), "y ~ x + (1 | g)")
})
