skip_if_not_installed("sandwich")

fit <- kinds_of_fit()$inflated
robust <- clustered(fit)

test_that("summary(), confint() and tidy() use a matrix or a function", {
  skip_if_not_installed("generics")
  errors <- errors_of(robust)
  limits <- unname(coef(fit) + outer(errors, qnorm(c(0.05, 0.95))))
  shuffled <- rev(seq_along(errors))
  for (given in list(robust, unname(robust), robust[shuffled, shuffled], clustered)) {
    table <- unname(coef(summary(fit, vcov = given)))
    expect_equal(table[, 2], errors)
    expect_equal(table[, 4], 2 * pnorm(-abs(table[, 1]) / errors))
    expect_equal(unname(confint(fit, level = 0.9, vcov = given)), limits)
    tidied <- generics::tidy(fit, TRUE, 0.9, vcov = given)
    expect_equal(unname(as.matrix(tidied[-(1:2)])), cbind(table, limits))
  }
  expect_match(printed_text(summary(fit, vcov = robust)), "covariance given as `vcov`")
  expect_no_match(printed_text(summary(fit)), "vcov")
})

test_that("predict() uses it in the delta method, even if few clusters make it singular", {
  skip_if_not_installed("numDeriv")
  new <- surveyed[c(2, 19, 45), ]
  found <- predict(fit, new, "mean", se.fit = TRUE, vcov = clustered)$se.fit
  wanted <- delta_errors(fit, function(fit) predict(fit, new, "mean"), robust)
  expect_equal(unname(found), wanted, tolerance = 1e-6)
  wide <- function(...) predict(fit, new, "variance", uncertainty = TRUE, ...)
  expect_equal(wide(vcov = vcov(fit)), wide(), tolerance = 1e-6)
  expect_equal(wide(vcov = 0 * robust), predict(fit, new, "variance"), tolerance = 1e-6)
  expect_warning(predict(fit, new, vcov = robust), class = "gkw_ignored_argument")
  robust[1, 2] <- robust[2, 1] <- 10
  expect_error(predict(fit, new, se.fit = TRUE, vcov = robust), "negative variance")
})

test_that("a missing variance spoils only the predictions that depend on it", {
  given <- vcov(fit)
  given["gb", ] <- given[, "gb"] <- NA
  errors <- function(type, ...) predict(fit, type = type, se.fit = TRUE, ...)$se.fit
  expect_equal(errors("mean", vcov = given), replace(errors("mean"), surveyed$g == "b", NA))
  expect_equal(errors("zero", vcov = given), errors("zero"))
  expect_error(predict(fit, uncertainty = TRUE, vcov = given), "NA for gb")
})

test_that("a covariance may leave out aliased coefficients, or keep them", {
  aliased <- gkw_reg(y ~ x + I(2 * x) + z, surveyed)
  for (complete in c(TRUE, FALSE)) {
    table <- coef(summary(aliased, vcov = 4 * vcov(aliased, complete = complete)))
    expect_equal(unname(table[, 2]), 2 * errors_of(vcov(aliased)))
  }
})

test_that("a covariance that cannot be used is refused", {
  expect_error(summary(fit, vcov = vcov(fit, 1)), "`vcov` must have a row")
  expect_error(summary(fit, vcov = ~canton), "vcovCL")
  expect_error(summary(fit, vcov = "HC0"), "matrix or a function")
  expect_error(summary(fit, vcov = -robust), "negative variance")
  expect_error(confint(fit, method = "profile", vcov = robust), "takes no `vcov`")
  rownames(robust)[[2]] <- "other"
  expect_error(confint(fit, vcov = robust), "lacks x")
})
