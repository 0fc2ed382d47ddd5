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
