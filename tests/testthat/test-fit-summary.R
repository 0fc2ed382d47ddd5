test_that("the summary shows estimates, errors, fixed values and status", {
  fit <- gkw_fit(agriculture, "kkw", fixed = c(delta = 0, lambda = 1))
  brief <- summary(fit)
  covariance <- solve(hskw(coef(fit)[1:2], agriculture))
  expect_equal(unname(brief$coefficients[1:2, 2]), sqrt(diag(covariance)))
  expect_equal(brief$correlation[1, 2], cov2cor(covariance)[1, 2])
  expect_equal(unname(vcov(fit)[, "lambda"]), rep(0, 4))
  expect_output(print(brief), "lambda +1 +\\(fixed\\).*Log-likelihood 5.292.*converged")
})

test_that("a maximum that the data barely determines says so", {
  expect_output(print(gkw_fit(rock$shape, "ekw")), "barely determines alpha,\\s+lambda")
})

test_that("a standard error stays finite where its variance overflows", {
  fit <- gkw_fit(seeded(1, rkw(200, 700, 1e200)), "kw")
  expect_true(all(is.finite(fit$se)))
})
