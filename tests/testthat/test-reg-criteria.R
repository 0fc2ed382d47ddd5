d <- transform(surveyed, y = round(y, 2), count = rep_len(1:3, 47))
exact <- gkw_reg(y ~ x, d, "beta")
rounded <- update(exact, rounded = 0.01)

warns <- function(pattern, ...) {
  for (compare in c(AIC, BIC)) expect_warning(compare(...), pattern, class = "gkw_incomparable")
}

test_that("a probability is not compared with a density, or with that of another interval", {
  warns("round or censor", exact, rounded)
  warns("round or censor", rounded, rounded, gkw_reg(y ~ x, d, "beta", rounded = 0.005))
  warns("round or censor", gkw_fit(d$y, "kw"), rounded)
  warns("round or censor", rounded, lm(y ~ x, d))
  skip_if_not_installed("survival")
  warns("round or censor", exact, gkw_reg(survival::Surv(pmin(y, 0.8), y < 0.8) ~ x, d))
  intervals <- gkw_reg(survival::Surv(y - 0.005, y + 0.005, type = "interval2") ~ x, d)
  expect_silent(AIC(rounded, intervals))
  skip_if_not_installed("lmtest")
  expect_warning(lmtest::lrtest(update(exact, . ~ 1), rounded), class = "gkw_incomparable")
})

test_that("fits to other responses or rows are not compared, though they are as many", {
  warns("different responses", exact, gkw_reg((y * 46 + 0.5) / 47 ~ x, d, "beta"))
  warns("different responses", update(exact, subset = -1), update(exact, subset = -2))
  warns("different responses", exact, lm(qlogis(y) ~ x, d))
  warns("different responses", gkw_fit(d$y, "kw"), gkw_fit(gkw_sample(d$y^2), "kw"))
  warns("different responses", exact, gkw_reg(replace(y, 1, 0) ~ x, d, inflation = ~1))
})

test_that("the same observations are compared in silence, however they are written", {
  sample <- gkw_fit(gkw_sample(d$y), "kw")
  others <- list(gkw_reg(1 - y ~ z, d[47:1, ], tau = 0.9), sample, lm(y ~ x, d))
  for (other in others) {
    expect_silent(table <- AIC(exact, other, k = 3))
    expect_equal(table, data.frame(
      df = c(3, attr(logLik(other), "df")), row.names = c("exact", "other"),
      AIC = c(AIC(logLik(exact), k = 3), AIC(logLik(other), k = 3))
    ))
  }
  expect_identical(row.names(BIC(sample, exact)), c("sample", "exact"))
  expect_silent(AIC(update(exact, weights = count), gkw_reg(y ~ x, d[rep(1:47, d$count), ])))
  expect_silent(AIC(rounded, update(rounded, family = "kw")))
})

test_that("a likelihood given a grouping's effects is not compared with one over them", {
  d$canton <- factor(d$canton)
  integrated <- gkw_reg(y ~ x + (1 | canton), d, "beta")
  warns("integrates", integrated, gkw_reg(y ~ x + s(canton, bs = "re"), d, "beta"))
  expect_silent(AIC(exact, integrated))
})
