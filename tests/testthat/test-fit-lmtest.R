test_that("lrtest() counts the parameters of penalised fits", {
  skip_if_not_installed("lmtest")
  fits <- lapply(c("kw", "ekw"), function(family) penalised(rock$shape, family))
  statistic <- 2 * (fits[[2]]$loglik - fits[[1]]$loglik)
  table <- do.call(lmtest::lrtest, fits)
  expect_equal(table[2, "Pr(>Chisq)"], pchisq(statistic, 1, lower.tail = FALSE))
  expect_error(lmtest::lrtest(fits[[1]]), "two or more", class = "gkw_error")
})
