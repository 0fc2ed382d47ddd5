test_that("broom finds tidy and glance", {
  skip_if_not_installed("broom")
  fit <- gkw_fit(agriculture, "kw", fixed = c(beta = 1))
  alpha <- -47 / sum(log(agriculture))
  table <- broom::tidy(fit, conf.int = TRUE)
  expect_equal(table$estimate, c(alpha, 1))
  expect_equal(table$std.error, c(alpha / sqrt(47), NA))
  expect_equal(table$conf.high, c(confint(fit)[[2]], NA))
  expect_equal(
    unlist(broom::glance(fit)[c("df", "AIC", "nobs")]),
    c(df = 1, AIC = AIC(fit), nobs = 47)
  )
})

test_that("tidy() uses a covariance that it is given", {
  for (package in c("broom", "sandwich")) skip_if_not_installed(package)
  fit <- gkw_fit(agriculture, "kw", fixed = c(beta = 1))
  alpha <- -47 / sum(log(agriculture))
  robust <- alpha^2 / 47 * sqrt(sum((1 / alpha + log(agriculture))^2))
  table <- broom::tidy(fit, conf.int = TRUE, vcov = sandwich::vcovHC)
  expect_equal(table$std.error, c(robust, NA))
  expect_equal(table$conf.high, c(alpha * exp(qnorm(0.975) * robust / alpha), NA))
  expect_error(broom::tidy(fit, TRUE, vcov = vcov, method = "profile"), "wald")
  expect_warning(broom::tidy(fit, robust = TRUE), "robust")
})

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
