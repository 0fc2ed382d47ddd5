# Two rows of a beta model, whose linear predictors are the logs of its shapes.
beta_member <- list(
  model = reg_spec("beta", 0.5, "logit", "parameters", "beta", "ml", NULL),
  eta = log(cbind(c(2, 5), 3)), designs = list(cbind(1, 0:1), NULL),
  root = rbind(c(0.2, 0, 0), c(-0.1, 0.1, 0), c(0.1, 0, 0.15))
)
beta_cases <- list(
  size = 2, names = c("a", "b"), width = 5,
  members = function(rows, errors) list(member_rows(beta_member, rows))
)

ask <- function(type, at = NULL, se = FALSE, interval = "none", level = 0.95, ...) {
  predict_cases(prediction_request(type, at, se, interval, level, ...), beta_cases)
}

test_that("the delta method gives the analytic error, and a logit interval", {
  mean <- c(a = 2 / 5, b = 5 / 8)
  error <- sqrt(c(0.1^2 + 0.15^2, 0.1^2 + 0.15^2))
  got <- ask("mean", se = TRUE, interval = "conf", level = 0.9)
  expect_equal(got$se.fit, error * mean * (1 - mean), tolerance = 1e-7)
  limits <- plogis(qlogis(mean) + outer(error, c(fit = 0, lwr = -1, upr = 1)) * qnorm(0.95))
  expect_equal(unname(got$fit), unname(limits), tolerance = 1e-7)
  expect_identical(dimnames(got$fit), list(c("a", "b"), c("fit", "lwr", "upr")))
})

test_that("several points give a column each, and slices for the limits", {
  expect_equal(ask("quantile", 0.3), c(a = qbeta(0.3, 2, 3), b = qbeta(0.3, 5, 3)))
  all <- ask("probability", c(0.2, 0.7), interval = "confidence")
  expect_identical(dimnames(all)[[2]], c("0.2", "0.7"))
  expect_equal(all[, 2, ], ask("probability", 0.7, interval = "confidence"))
  expect_equal(all[, , "fit"], ask("probability", c(0.2, 0.7)))
  expect_equal(ask("parameters", se = TRUE)$se.fit$gamma, c(2 * 0.2, 5 * sqrt(0.02)))
  expect_equal(ask("mean", interval = "pred")[, "upr"], ask("quantile", 0.975))
})

test_that("a value at the end of its range has no error, and NA passes through", {
  got <- ask("density", c(2, NA), se = TRUE)$se.fit
  expect_identical(unname(got), cbind(c(0, 0), NA))
})

test_that("a request that makes no sense is refused", {
  expect_error(ask("median"), "`type` must be one of", class = "gkw_bad_argument")
  expect_error(ask("quantile"), "needs `at`")
  expect_error(ask("quantile", 50), "from 0 to 1")
  expect_error(ask("mean", 0.5), "`at` goes with")
  expect_error(ask("variance", interval = "prediction"), "new response")
  expect_error(ask("quantile", 0.999, interval = "prediction"), "\"confidence\"")
})

test_that("arguments that a type has no use for are refused, or named", {
  expect_error(ask("mean", log = TRUE), "`log` goes with type \"probability\" or \"density\"")
  expect_error(ask("mean", elementwise = TRUE), "`elementwise` goes with")
  expect_error(ask("density", 1:3 / 4, elementwise = TRUE), "each of the 2 rows, not 3")
  expect_warning(ask("link", uncertainty = TRUE), class = "gkw_ignored_argument")
})

test_that("`elementwise` pairs the points with the rows, and `log` does not underflow", {
  at <- c(a = 0.3, b = 1e-200)
  of <- function(type, ...) ask(type, at, elementwise = TRUE, log = TRUE, ...)
  expect_equal(of("density"), dbeta(at, c(2, 5), 3, log = TRUE))
  expect_equal(of("probability"), pbeta(at, c(2, 5), 3, log.p = TRUE))
  expect_equal(ask("quantile", 0.3, elementwise = TRUE), ask("quantile", 0.3))
  for (type in c("density", "probability")) {
    plain <- ask(type, 0.3, se = TRUE, interval = "confidence")
    logs <- ask(type, 0.3, se = TRUE, interval = "confidence", log = TRUE)
    expect_equal(logs, list(fit = log(plain$fit), se.fit = plain$se.fit / plain$fit[, "fit"]))
  }
})

test_that("results do not depend on the blocks, and no block outgrows its budget", {
  d <- provinces
  d$x[c(1:4, 20)] <- NA
  fit <- gkw_reg(ends ~ x + g | z, d, inflation = ~v, na.action = na.exclude)
  whole <- with_excluded_rows(reg_cases(fit, fit$model), fit$na.action)
  largest <- 0
  wide <- modifyList(whole, list(width = block_cells / 4, members = function(rows, errors) {
    largest <<- max(largest, length(rows))
    whole$members(rows, errors)
  }))
  at <- seq(0.05, 0.95, length.out = 47)
  requests <- list(
    prediction_request("quantile", at[1:5], TRUE, "confidence", 0.9),
    prediction_request("density", at, FALSE, "none", 0.9, uncertainty = TRUE, elementwise = TRUE),
    prediction_request("parameters", NULL, TRUE, "none", 0.9)
  )
  for (request in requests) {
    of <- function(cases) suppressWarnings(predict_cases(request, cases), "gkw_steep_quantile")
    found <- of(wide)
    expect_equal(found, of(whole), tolerance = 1e-10)
    expect_identical(unname(is.na(unlist(found)[1:47])), is.na(d$x))
  }
  expect_identical(largest, 3)
  many <- seq(0, 1, length.out = block_points + 3)
  expect_equal(unname(ask("probability", many)[2, ]), pbeta(many, 5, 3))
})
