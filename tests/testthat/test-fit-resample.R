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
