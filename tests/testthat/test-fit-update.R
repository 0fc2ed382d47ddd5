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
