test_that("a fit agrees with optim, and its errors with the Hessian", {
  fit <- gkw_fit(agriculture, "Beta")
  nll <- function(p) -sum(dbeta(agriculture, p[1], p[2] + 1, log = TRUE))
  other <- optim(c(2, 1), nll, hessian = TRUE, control = list(reltol = 1e-14))
  expect_identical(fit$status, "converged")
  expect_equal(unname(coef(fit)), other$par, tolerance = 1e-6)
  expect_equal(unname(vcov(fit)), solve(other$hessian), tolerance = 1e-4)
  expect_equal(BIC(fit), 2 * other$value + 2 * log(47))
})

test_that("the limits leave room for concentrated data", {
  kw <- gkw_fit(seeded(1, rkw(300, 70, 1e21)), "kw")
  beta <- gkw_fit(seeded(1, rbeta(300, 1e6, 2e6)), "beta")
  expect_identical(c(kw$status, beta$status), c("converged", "converged"))
  expect_equal(log10(coef(kw)[["beta"]]), 21, tolerance = 0.1)
  expect_equal(coef(beta)[["gamma"]], 1e6, tolerance = 0.2)
})

test_that("Kumaraswamy inside BKw or KKw is a ridge along beta and delta", {
  x <- seeded(1, rkw(500, 2, 3))
  kw <- gkw_fit(x, "kw")
  for (fit in list(
    gkw_fit(x, "bkw", fixed = c(gamma = 1)), gkw_fit(x, "kkw", fixed = list(lambda = 1))
  )) {
    expect_identical(fit$status, "ridge")
    expect_identical(fit$ridge, c("beta", "delta"))
    expect_equal(fit$loglik, kw$loglik)
    expect_equal(fit$se[1], kw$se[1], tolerance = 1e-5)
    expect_true(all(is.na(fit$se[fit$ridge])))
    expect_equal(quantile(fit), quantile(kw), tolerance = 1e-5)
    expect_output(print(fit), "along\\s+beta,\\s+delta.*usable")
  }
})

test_that("delta = 0 is reached exactly", {
  fit <- gkw_fit(seeded(1, rbeta(200, 0.5, 0.5)), "beta")
  expect_identical(fit$status, "boundary")
  expect_identical(c(coef(fit)[["delta"]], fit$se[["delta"]]), c(0, NA))
})

test_that("fixed values hold, with a closed form to check", {
  fit <- gkw_fit(agriculture, "kw", fixed = c(alpha = 2), start = 1)
  expect_equal(coef(fit), c(alpha = 2, beta = -47 / sum(log1p(-agriculture^2))))
  expect_identical(attr(logLik(fit), "df"), 1L)
  none <- gkw_fit(agriculture, "kw", fixed = c(beta = 1, alpha = 2))
  expect_equal(none$loglik, sum(log(2 * agriculture)))
})

test_that("weights, summaries and na.rm give the fit to the same data", {
  weights <- rep_len(0:2, 47)
  expected <- coef(gkw_fit(rep(agriculture, weights), "kw"))
  expect_equal(coef(gkw_fit(gkw_sample(agriculture, weights), "kw")), expected)
  with_na <- gkw_fit(c(NA, agriculture), "kw", weights = c(5, weights), na.rm = TRUE)
  expect_equal(coef(with_na), expected)
  expect_equal(nobs(with_na), sum(weights))
})

test_that("a large sample with a sharp edge reports its true likelihood", {
  x <- seeded(1, runif(30000, 0, 0.7))
  fit <- expect_silent(gkw_fit(x, "mc"))
  expect_equal(fit$loglik, -llmc(coef(fit), x), tolerance = 1e-11)
})

test_that("objects stored in format version 1 open whole", {
  stored <- readRDS(test_path("stored", "version-1.rds"))
  fresh <- gkw_fit(agriculture, "kw")
  expect_equal(llkw(2:3, stored$sample), llkw(2:3, seeded(1, rbeta(5000, 5, 8))))
  expect_equal(vcov(stored$fit), vcov(fresh), tolerance = 1e-6)
  expect_equal(confint(stored$fit), confint(fresh), tolerance = 1e-6)
  expect_equal(residuals(stored$fit), residuals(fresh), tolerance = 1e-6)
  expect_identical(capture.output(stored$summary), capture.output(summary(fresh)))
  expect_length(drawn_lines(drawing(plot(stored$comparison))), 3)
})

test_that("a newer or damaged fit is refused", {
  fit <- gkw_fit(agriculture, "kw")
  expect_error(coef(replace(fit, "format_version", 4)), class = "gkw_newer_format")
  expect_error(print(replace(fit, "root", NULL)), class = "gkw_damaged")
})

test_that("scaling the weights changes only the errors, even on a ridge", {
  weights <- seeded(1, runif(50, 0.5, 2))
  for (family in c("kw", "ekw", "gkw")) {
    fit <- gkw_fit(urban, family, weights = weights)
    for (scale in c(1e-12, 1 / 3, 1e12)) {
      scaled <- suppressWarnings(update(fit, weights = scale * weights))
      same <- c("coefficients", "status", "ridge", "cut_off")
      expect_identical(scaled[same], fit[same])
      expect_equal(c(scaled$se * sqrt(scale), scaled$loglik / scale), c(fit$se, fit$loglik))
    }
  }
})

test_that("update() keeps what it is not given, from the fit's own data", {
  weights <- rep_len(1:3, 47)
  fit <- local({
    gone <- agriculture
    gkw_fit(gone, "kw", fixed = c(alpha = 2), weights = weights)
  })
  expect_identical(update(fit), fit)
  expect_identical(
    update(fit, family = "ekw", method = "penalised"),
    penalised(agriculture, "ekw", fixed = c(alpha = 2), weights = weights)
  )
  expect_identical(update(fit, x = urban, weights = NULL, fixed = NULL), gkw_fit(urban, "kw"))
  expect_identical(update(gkw_fit(fit$sample, "kw"), "beta"), gkw_fit(fit$sample, "beta"))
  expect_error(update(fit, data = urban), "only family", class = "gkw_bad_argument")
})

test_that("a fixed parameter that the new family lacks is named, and the advice works", {
  y <- swiss$Agriculture / 100
  fit <- gkw_fit(y, "kw", fixed = c(alpha = 2))
  expect_error(update(fit, family = "beta"), "holds alpha fixed.*`fixed = NULL`")
  expect_identical(coef(update(fit, family = "beta", fixed = NULL)), coef(gkw_fit(y, "beta")))
})
