tenths <- rep(2:6 / 10, c(6, 120, 245, 120, 9))

test_that("coarse data is reported where it misleads, with a call that works", {
  fit <- expect_silent(penalised(tenths))
  expect_output(print(fit), "gkw_reg(x ~ 1, family = \"gkw\", rounded = 0.1)", fixed = TRUE)
  expect_warning(predict(fit), class = "gkw_coarse")
  w <- c(6, 120, 245, 120, 9)
  for (case in list(fit, gkw_fit(2:6 / 10, "beta", weights = w))) {
    said <- conditionMessage(expect_warning(quantile(case, 0.999), class = "gkw_coarse"))
    cured <- expect_silent(eval(str2lang(sub(".*\n", "", said)), list(x = case$x, w = w)))
    expect_equal(list(cured$family, nobs(cured)), list(case$family, 500))
  }
  expect_warning(quantile(gkw_fit(tenths, "kw", fixed = c(alpha = 5))), "no `fixed`")
})

test_that("data that is recorded finely enough is silent", {
  x <- qbeta(ppoints(500), 20, 30)
  for (fine in list(x, round(x, 2), round(x * 20) / 20, rep(round(x, 2), 200), 2:4 / 10, urban)) {
    expect_silent(quantile(gkw_fit(fine, "beta")))
  }
})

test_that("a bound on delta warns only where it binds", {
  stuck <- gkw_fit(u_shaped, "beta")
  loss <- expect_warning(quantile(stuck, 0.9), "penalised", class = "gkw_boundary")$loss
  expect_equal(loss, sum(dbeta(u_shaped, 0.5, 0.5, log = TRUE)) - stuck$loglik, tolerance = 1e-3)
  expect_warning(predict(stuck), class = "gkw_boundary")
  expect_warning(simulate(gkw_fit(stuck$sample, "beta")), class = "gkw_boundary")
  expect_silent(quantile(update(stuck, method = "penalised")))
  expect_silent(quantile(update(stuck, fixed = c(delta = 0))))
  slight <- gkw_fit(qbeta(ppoints(100), 2, 0.95), "beta")
  expect_identical(slight$status, "boundary")
  expect_silent(quantile(slight))
})
