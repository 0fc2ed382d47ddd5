test_that("weights that look like sampling weights get advice, which does not depend on scale", {
  skip_if_not_installed("sandwich")
  expect_no_match(printed_text(summary(gkw_reg(y ~ x, provinces, weights = w))), "sampling")
  tables <- lapply(c(0.7, 700.7), function(scale) {
    fit <- gkw_reg(y ~ x, provinces, weights = scale * w)
    advice <- sub(".*sampling weights, use (.*sandwich\\)).*", "\\1", printed_text(summary(fit)))
    advised <- eval(str2lang(advice))
    expect_no_match(printed_text(advised), "sampling")
    coef(advised)
  })
  expect_equal(tables[[1]], tables[[2]], tolerance = 1e-6)
})

test_that("separation is printed as separation, with a few of its levels", {
  d <- data.frame(y = c(rbind(0, provinces$y[1:4]), provinces$y), g = c(rep(0, 8), 1:47 %% 12 + 1))
  fit <- suppressWarnings(gkw_reg(y ~ 1, d, inflation = ~ factor(g)), classes = "gkw_separation")
  for (text in c(printed_text(fit), printed_text(summary(fit)))) {
    expect_match(text, "Status: separation\\..*factor\\(g\\)5 and 7 more\\.")
    expect_no_match(text, "ridge")
  }
})
