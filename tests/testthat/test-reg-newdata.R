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

d <- transform(provinces, year = 1901:1947, holed = replace(v, 30, NA), day = Sys.Date() + 1:47)

test_that("a term or offset that depends on the other rows is found, in any part", {
  expect_shifting <- function(fit) {
    expect_warning(predict(fit, d[47, ]), class = "gkw_shifting_term")
  }
  terms <- c(
    "I(year - min(year))", "I(year / max(year))", "I(year - year[1])", "rank(year)",
    "I(x > median(x))", "pmin(x, quantile(x, 0.97))", "cumsum(x)", "ave(x, g)", "scale(x)[, 1]",
    "as.numeric(factor(g))", "ifelse(is.na(holed), mean(holed, na.rm = TRUE), holed)",
    "as.numeric(day - min(day))", "seq_along(x)", "I(year / (1 + sd(year)))"
  )
  for (term in terms) expect_shifting(gkw_reg(reformulate(term, "y"), d, "beta"))
  expect_shifting(gkw_reg(y ~ x | I(year - min(year)), d))
  expect_shifting(gkw_reg(ends ~ x, d, inflation = ~ I(year - min(year))))
  expect_shifting(gkw_reg(y ~ x | offset((year - min(year)) / 50), d))
  expect_shifting(gkw_reg(y ~ x, d, offset = (year - min(year)) / 50))
})

test_that("terms that are computed row by row raise no alarm", {
  skip_if_not_installed("splines")
  terms <- c(
    "poly(year, 3)", "splines::bs(x, 4)", "splines::ns(year, 3)", "scale(year)", "factor(w)",
    "cut(z, c(0, 0.5, 1))", "interaction(g, w > 1)", "is.na(holed)", "weekdays(day)",
    "poly(x, v, degree = 2)", "I(g == \"a\")", "log(x)", "I(year - 1901)"
  )
  for (term in terms) {
    fit <- gkw_reg(reformulate(term, "y"), d, "beta", subset = -2, offset = log(v))
    expect_equal(expect_silent(predict(fit, d[47, ])), fitted(fit)[46])
  }
})

test_that("a summary of a whole table is a constant, in a term or an offset", {
  table <- provinces
  centre <- median(table$x)
  wanted <- gkw_reg(y ~ I(x - centre) | I(z - centre), table, offset = v / centre)
  fit <- gkw_reg(
    y ~ I(x - median(table$x)) | I(z - with(table, centre)), table,
    offset = v / median(table[["x"]])
  )
  table$x <- 0
  new <- provinces[1:2, c("x", "z", "v")]
  expect_equal(expect_silent(predict(fit, new, "mean")), predict(wanted, new, "mean"))
  skip_if_not_installed("emmeans")
  means <- function(fit) summary(emmeans::emmeans(fit, "x", at = list(x = 1:2)))$emmean
  expect_equal(means(fit), means(wanted))
})

test_that("marginaleffects and effects, which hide predict()'s warnings, give this one", {
  fit <- gkw_reg(y ~ I(x - mean(x)), provinces)
  skip_if_not_installed("effects")
  expect_warning(effects::Effect("x", fit), class = "gkw_shifting_term")
  skip_if_not_installed("marginaleffects")
  for (vcov in c(TRUE, FALSE)) {
    expect_warning(marginaleffects::avg_slopes(fit, vcov = vcov), class = "gkw_shifting_term")
  }
})
