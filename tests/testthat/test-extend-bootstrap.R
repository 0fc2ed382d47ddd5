test_that("the bootstraps of sandwich and car resample a fit's observations with their weights", {
  for (package in c("car", "boot", "sandwich")) skip_if_not_installed(package)
  counts <- rep_len(0:2, 50)
  fit <- gkw_fit(urban, "ekw", weights = counts, fixed = c(lambda = 2))
  kept <- which(counts > 0)
  refit <- function(rows) {
    coef(gkw_fit(urban[kept[rows]], "ekw", weights = counts[kept[rows]], fixed = c(lambda = 2)))
  }
  set.seed(1)
  wanted <- cov(t(replicate(10, refit(sample(length(kept), replace = TRUE))[1:2])))
  set.seed(1)
  expect_equal(sandwich::vcovBS(fit, R = 10), wanted, tolerance = 1e-6)
  found <- car::Boot(fit, R = 5, start = TRUE)
  wanted <- apply(boot::boot.array(found, indices = TRUE), 1, refit)
  expect_equal(found$t, t(wanted), tolerance = 1e-6)
  expect_error(sandwich::vcovBS(gkw_fit(fit$sample, "kw")), class = "gkw_needs_data")
})

d <- transform(provinces, cluster = rep_len(1:12, 47))
d$x[4] <- NA
d$w[6] <- 0
own <- d[d$v > 0.9 & !is.na(d$x) & d$w > 0, ]
fit <- gkw_reg(y ~ x | z, d, "beta", weights = w, subset = v > 0.9, offset = z)
refit <- function(rows) {
  suppressWarnings(
    gkw_reg(y ~ x | z, own[rows, ], "beta", weights = w, offset = z), # nolint
    classes = "gkw_leverage"
  )
}

test_that("vcovBS() resamples the fit's own rows and clusters, with their weights", {
  skip_if_not_installed("sandwich")
  by_hand <- function(cluster) {
    set.seed(1)
    groups <- split(seq_len(nrow(own)), cluster)
    cov(t(replicate(12, coef(refit(unlist(sample(groups, replace = TRUE)))))))
  }
  found <- function(...) {
    set.seed(1)
    sandwich::vcovBS(fit, R = 12, ...)
  }
  expect_equal(found(start = TRUE), by_hand(seq_len(nrow(own))), tolerance = 1e-6)
  wanted <- by_hand(own$cluster)
  for (cluster in list(~cluster, d$cluster, d$cluster[d$v > 0.9], factor(d$cluster, 0:20))) {
    expect_equal(found(cluster), wanted, tolerance = 1e-6)
  }
  expect_error(found(1:5), "5 values", class = "gkw_error")
  expect_error(found(colour = 1), "only these", class = "gkw_error")
})

test_that("Boot() gives its function a fit to each sample of the fit's own rows", {
  for (package in c("car", "boot")) skip_if_not_installed(package)
  f <- function(model) c(coef(model), n = nobs(model), at = unname(predict(model, own[1, ])))
  set.seed(1)
  found <- car::Boot(fit, f, R = 5)
  wanted <- apply(boot::boot.array(found, indices = TRUE), 1, function(rows) f(refit(rows)))
  expect_equal(found$t, t(wanted), tolerance = 1e-6)
  expect_equal(found$t0, f(fit), tolerance = 1e-6)
  expect_error(car::Boot(fit, method = "residual"), "simulate", class = "gkw_error")
})

test_that("a sample without the reference level estimates no contrast with it", {
  for (package in c("car", "boot", "sandwich")) skip_if_not_installed(package)
  d$rare <- factor(c("a", rep(c("b", "c"), 23)))
  model <- gkw_reg(y ~ rare + v, d, "beta")
  set.seed(1)
  expect_warning(found <- car::Boot(model, R = 12), class = "gkw_lost_samples")
  absent <- boot::boot.array(found)[, 1] == 0
  expect_identical(unname(is.na(found$t)), outer(absent, 1:5 <= 3, `&`))
  expect_warning(sandwich::vcovBS(model, R = 12), class = "gkw_lost_samples")
})
