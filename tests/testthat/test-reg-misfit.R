spreads <- seeded(1, {
  x <- rep(0:1, 1000)
  data.frame(x, y = rbeta(2000, ifelse(x == 1, 3, 20), ifelse(x == 1, 3, 20)))
})
ones <- seeded(1, {
  x <- rep(0:1, 500)
  data.frame(x, y = ifelse(runif(1000) < 0.1 + 0.5 * x, 1, rbeta(1000, 3, 3)))
})

# The `fit` that some code makes, which must warn, and the fits that its `advice` gives.
misfit_of <- function(code) {
  said <- conditionMessage(expect_warning(fit <- code, class = "gkw_misfit"))
  lines <- grep("^  ", strsplit(said, "\n")[[1]], value = TRUE)
  list(fit = fit, said = said, advice = lapply(lines, str2lang))
}

test_that("a quantile that misses warns, and the advice finds the true slope", {
  found <- misfit_of(gkw_reg(y ~ x, spreads, tau = 0.9))
  fit <- found$fit
  below <- spreads$y < fitted(fit)
  side <- spreads$x == 0
  expect_equal(fit$misfits[1, 2:4], c(weight = 1000, observed = mean(below[side]), expected = 0.9))
  expect_match(printed_text(summary(fit)), "the 0.9 quantile does not fit")
  expect_match(printed_text(fit), "the 0.9 quantile does not fit")
  mended <- expect_silent(eval(found$advice[[1]]))
  truth <- qlogis(qbeta(0.9, 3, 3)) - qlogis(qbeta(0.9, 20, 20))
  expect_lt(abs(coef(mended)[["x"]] - truth), 0.1)
  expect_false(grepl("does not fit", printed_text(summary(mended))))
})

test_that("if the second part has every covariate, the advice is a larger family", {
  data <- seeded(1, data.frame(y = plogis(-log(rgamma(3000, 2)) / 4)))
  found <- misfit_of(gkw_reg(y ~ 1, data, tau = 0.25))
  fit <- found$fit
  expect_lt(abs(mean(data$y < fitted(expect_silent(eval(found$advice[[1]])))) - 0.25), 0.03)
})

test_that("a mass that misses warns, at either end, and the advice finds the data's means", {
  for (data in list(ones, transform(ones, y = 1 - y))) {
    for (inflation in list(~1, "ordered")) {
      found <- misfit_of(gkw_reg(y ~ x, data, "beta", inflation = inflation))
      fit <- found$fit
      means <- predict(expect_silent(eval(found$advice[[1]])), data.frame(x = 0:1))
      expect_equal(unname(means), as.vector(tapply(data$y, data$x, mean)), tolerance = 0.01)
    }
  }
  found <- misfit_of(gkw_reg(y ~ 1 | x, ones, inflation = ~1))
  expect_match(found$said, "mass at 1")
  at_one <- ones$y == 1
  expect_equal(found$fit$misfits[1, 3:4], c(
    observed = mean(at_one[ones$x == 0]), expected = mean(at_one)
  ), tolerance = 1e-6)
})

test_that("a median that misses is only reported by summary()", {
  data <- transform(spreads, y = ifelse(x == 1, y^4, 1 - y^8))
  fit <- expect_silent(gkw_reg(y ~ x, data))
  expect_gt(max(abs(tapply(data$y < fitted(fit), data$x, mean) - 0.5)), 0.1)
  expect_match(printed_text(summary(fit)), "the median does not fit")
})

test_that("a miss that is significant but small, or large but not significant, passes", {
  many <- seeded(1, data.frame(y = rbeta(1e5, 8, 8)))
  fit <- expect_silent(gkw_reg(y ~ 1, many, tau = 0.75))
  expect_lt(binom.test(sum(many$y < fitted(fit)), 1e5, 0.75)$p.value, 1e-6)
  expect_silent(gkw_reg(y ~ x, spreads[1:20, ], tau = 0.9))
})

test_that("rounded, censored and weighted rows pass if right, and fail if wrong", {
  skip_if_not_installed("survival")
  right <- seeded(1, transform(spreads, y = rkw(2000, 2 + x, 3)))
  kinds <- list(
    function(d) gkw_reg(round(y, 1) ~ x, d, tau = 0.9, rounded = 0.1),
    function(d) gkw_reg(survival::Surv(pmin(y, 0.7), y < 0.7) ~ x, d, tau = 0.9),
    function(d) gkw_reg(y ~ x, d, tau = 0.9, weights = rep_len(c(0, 100, 500), 2000)),
    function(d) gkw_reg(y ~ x, d, tau = 0.9, weights = rep(0.01, 2000)),
    function(d) gkw_reg(replace(y, 1:600, 0) ~ x, d, tau = 0.1, inflation = ~1),
    function(d) {
      d$y <- replace(round(d$y, 1), 1:600, rep(0:1, each = 300))
      gkw_reg(y ~ x, d, tau = 0.9, inflation = ~1, rounded = 0.1)
    }
  )
  for (kind in kinds) {
    expect_silent(kind(right))
    expect_warning(kind(spreads), class = "gkw_misfit")
  }
})

test_that("a table of counts is checked as the rows that it stands for", {
  rows <- transform(spreads, y = round(y, 1))
  table <- aggregate(list(n = rep(1, 2000)), rows, sum)
  expect_equal(
    misfit_of(gkw_reg(y ~ x, table, tau = 0.9, rounded = 0.1, weights = n))$fit$misfits,
    misfit_of(gkw_reg(y ~ x, rows, tau = 0.9, rounded = 0.1))$fit$misfits,
    tolerance = 1e-5
  )
})

test_that("a response that is rounded but fitted as exact is advised to say so", {
  data <- seeded(1, data.frame(y = round(rkw(3000, 6, 30), 1)))
  found <- misfit_of(gkw_reg(y ~ 1, data, tau = 0.75))
  fit <- found$fit
  expect_identical(expect_silent(eval(found$advice[[1]]))$spec$step, 0.1)
})

test_that("tools that refit are silent, but the summary of what they return still reports", {
  data <- transform(spreads, z = seq_len(2000) %% 7)
  fit <- misfit_of(gkw_reg(y ~ x + z, data, tau = 0.9))$fit
  expect_silent(drop1(fit))
  chosen <- expect_silent(step(fit, list(lower = ~x), trace = 0))
  expect_null(chosen$misfits)
  expect_match(printed_text(summary(chosen)), "does not fit")
  expect_warning(update(fit, . ~ x), class = "gkw_misfit")
})

test_that("random effects are drawn, since their modes put too many rows below a decile", {
  pairs <- seeded(1, {
    g <- rep(1:1000, each = 2)
    data.frame(g, y = rkw(2000, log(1 - 0.1^(1 / 30)) / plogis(rnorm(1000)[g], log.p = TRUE), 30))
  })
  fit <- expect_silent(gkw_reg(y ~ (1 | g), pairs, tau = 0.9))
  expect_gt(mean(pairs$y < fitted(fit)), 0.95)
  grouped <- transform(spreads, g = (0:1999) %/% 10)
  found <- misfit_of(gkw_reg(y ~ x + (1 | g), grouped, tau = 0.9))
  fit <- found$fit
  expect_silent(eval(found$advice[[1]]))
})

test_that("a smooth passes if right, and the advice gives it to the part that lacks it", {
  data <- seeded(1, {
    x <- runif(1000)
    shape <- exp(2.2 + 1.5 * sin(6 * x))
    data.frame(x, y = rbeta(1000, shape, shape), u = runif(1000))
  })
  data$ends <- ifelse(data$u < plogis(2 * sin(6 * data$x) - 1), 0, data$y)
  makers <- list(
    function() gkw_reg(y ~ s(x, k = 6), data, tau = 0.9),
    function() gkw_reg(ends ~ s(x, k = 6), data, "beta", inflation = ~1)
  )
  for (make in makers) {
    found <- misfit_of(make())
    fit <- found$fit
    expect_silent(eval(found$advice[[1]]))
  }
})

test_that("advice names one smooth of a variable, though two parts have one each", {
  chicks <- transform(ChickWeight, y = pmax(0, weight - 42) / 400)
  expect_warning(
    gkw_reg(y ~ s(Time, k = 5) | s(Time, k = 4), chicks, inflation = ~1),
    "inflation = ~s(Time, k = 5))",
    fixed = TRUE
  )
})
