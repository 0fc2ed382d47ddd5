test_that("mice pools every part by Rubin's rules", {
  skip_if_not_installed("mice")
  gaps <- surveyed[c("ends", "x", "v", "w")]
  gaps$x[c(3, 11, 30, 41)] <- NA
  imputed <- seeded(1, mice::mice(gaps, m = 3, maxit = 1, printFlag = FALSE))
  fits <- with(imputed, gkw_reg(ends ~ x | v, inflation = ~w))
  pooled <- expect_no_warning(mice::pool(fits))$pooled
  estimates <- sapply(fits$analyses, coef)
  within <- rowMeans(sapply(fits$analyses, function(fit) diag(vcov(fit))))
  expect_identical(as.character(pooled$term), rownames(estimates))
  expect_equal(pooled$estimate, unname(rowMeans(estimates)))
  expect_equal(pooled$t, unname(within + 4 / 3 * apply(estimates, 1, var)))
})
