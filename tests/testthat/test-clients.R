# Other packages that find a distribution's functions by name.

x <- seeded(1, rkw(300, 2, 3))
best <- coef(gkw_fit(x, "kw"))
start <- list(alpha = 1.5, beta = 2)

# fitdistrplus tries invalid parameters on purpose, with warnings turned off.
expect_no_shown_warning <- function(code) {
  expect_silent(withCallingHandlers(code, warning = function(w) {
    if (getOption("warn") < 0) invokeRestart("muffleWarning")
  }))
}

test_that("fitdistrplus fits plain and censored data", {
  skip_if_not_installed("fitdistrplus")
  fit <- expect_no_shown_warning(fitdistrplus::fitdist(x, "kw", start = start))
  expect_equal(fit$estimate, best, tolerance = 1e-3)
  censored <- data.frame(left = pmin(x, 0.7), right = ifelse(x > 0.7, NA, x))
  fit <- expect_no_shown_warning(fitdistrplus::fitdistcens(censored, "kw", start = start))
  expect_equal(fit$estimate, best, tolerance = 0.1)
})

test_that("bbmle fits a formula", {
  skip_if_not_installed("bbmle")
  fit <- expect_silent(bbmle::mle2(
    x ~ dkw(exp(a), exp(b)),
    start = list(a = 0, b = 0), data = data.frame(x)
  ))
  expect_equal(unname(exp(fit@coef)), unname(best), tolerance = 1e-4)
})

test_that("ks.test and curve work", {
  expect_gt(expect_silent(ks.test(x, "pkw", 2, 3))$p.value, 0.01)
  line <- drawn_lines(drawing(expect_silent(curve(dkw(x, 2, 1), 0, 1))))[[1]]
  expect_equal(line$y, 2 * line$x)
})
