skip_if_not_installed("MuMIn")

test_that("dredge() fits every subset of the first part, and keeps the other parts", {
  fits <- kinds_of_fit()
  expect_error(suppressMessages(MuMIn::dredge(fits$reml)), "reml = FALSE")
  for (fit in fits[names(fits) != "reml"]) {
    table <- suppressMessages(MuMIn::dredge(fit, rank = "AIC"))
    expect_identical(nrow(table), 8L)
    for (i in 1:8) {
      dropped <- c("x", "z", "g")[is.na(c(table$x[[i]], table$z[[i]], table$g[[i]]))]
      smaller <- update(fit, reformulate(paste(c(".", dropped), collapse = " - ")))
      expect_equal(table$AIC[[i]], AIC(smaller), tolerance = 1e-7)
      expect_equal(table$x[[i]], unname(coef(smaller)["x"]), tolerance = 1e-5)
    }
  }
})

test_that("dredge() respects interactions and offsets, and its models can be averaged", {
  fit <- gkw_reg(y ~ x * z + offset(w / 9) | v, surveyed, na.action = na.fail)
  table <- suppressMessages(MuMIn::dredge(fit, fixed = "offset(w/9)"))
  expect_identical(nrow(table), 5L)
  expect_equal(max(table$logLik), as.numeric(logLik(fit)), tolerance = 1e-7)
  slopes <- replace(table$x, is.na(table$x), 0)
  expect_equal(coef(MuMIn::model.avg(table), full = TRUE)[["x"]], sum(table$weight * slopes))
})

test_that("model.sel() and model.avg() rank only likelihoods that can be compared", {
  whole <- gkw_reg(y ~ x + z, surveyed, "beta")
  part <- update(whole, . ~ x)
  table <- MuMIn::model.sel(whole, part, rank = AIC)
  expect_equal(table[c("whole", "part"), "AIC"], c(AIC(whole), AIC(part)), ignore_attr = TRUE)
  expect_s3_class(MuMIn::model.avg(whole, part), "averaging")
  restricted <- lapply(list(whole, part), update, reml = TRUE)
  rounded <- update(whole, rounded = 0.001)
  for (rank in c(MuMIn::model.sel, MuMIn::model.avg)) {
    expect_error(rank(restricted[[1]], restricted[[2]]), class = "gkw_reml_comparison")
    expect_warning(rank(part, rounded), class = "gkw_incomparable")
  }
})
