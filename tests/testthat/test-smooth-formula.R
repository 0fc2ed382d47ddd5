d <- bent

test_that("only a smooth loads mgcv, and it needs no library(mgcv)", {
  loaded <- in_new_process(function() {
    fit <- gkwjava::gkw_reg(Agriculture / 100 ~ Education, swiss)
    invisible(list(summary(fit), predict(fit, swiss), drop1(fit)))
    before <- isNamespaceLoaded("mgcv")
    fit <- gkwjava::gkw_reg(Agriculture / 100 ~ s(Education), swiss)
    c(before, isNamespaceLoaded("mgcv"), "package:mgcv" %in% search())
  })
  expect_identical(loaded, c(FALSE, TRUE, FALSE))
})

test_that("another package's s() does not hide a smooth, and the user's own is kept", {
  fit <- gkw_reg(y ~ s(x, k = 5), d)
  local({
    s <- stats::sd
    expect_same_fit(gkw_reg(y ~ s(x, k = 5), d), fit)
  })
  squared <- update(fit, . ~ . + I(w^2))
  s <- function(x) x^2
  expect_same_fit(gkw_reg(y ~ mgcv::s(x, k = 5) + s(w), d), squared)
})

test_that("other terms keep their meaning beside a smooth", {
  fit <- gkw_reg(y ~ 0 + s(x / 10, k = 5, fx = TRUE) + g * w + offset(z) - s(z), d)
  basis <- mgcv::smoothCon(mgcv::s(x, k = 5), d, absorb.cons = TRUE)[[1]]$X
  plain <- gkw_reg(y ~ 0 + g * w + basis + offset(z), d)
  expect_equal(fitted(fit), fitted(plain), tolerance = 1e-6)
  expect_equal(logLik(fit), logLik(plain))
  expect_identical(labels(terms(fit)), c("g", "w", "g:w", "s(x/10, k = 5, fx = TRUE)"))
})

test_that("what is not supported is refused by name", {
  refusals <- list(
    "s(x):g crosses" = y ~ s(x):g, "`id`" = y ~ s(x, id = 1), "`df`" = y ~ s(x, df = 4),
    "bs = \"fs\"" = y ~ s(x, g, bs = "fs"), "bs = \"ad\"" = y ~ 1 | te(x, z, bs = "ad"),
    "must name" = y ~ s(x, 4), "must name" = y ~ s(x, by = 2), "the response" = y ~ s(y),
    "`g`, which is a factor" = y ~ s(g), "2 columns" = y ~ s(cbind(x, z)),
    "logical" = y ~ s(x, by = z > 0.5), "needs 2 in `sp`" = y ~ te(x, z, sp = 1),
    "finite numbers as `sp`" = y ~ s(x, sp = NA), "`fx`" = y ~ s(x, fx = NA),
    "one number as `k`" = y ~ s(x, k = 4:5), "log(month - 1) is infinite" = y ~ s(log(month - 1)),
    "outside any random term" = y ~ (s(x) | g), "k = 12 or less" = y ~ s(month, k = 13)
  )
  for (i in seq_along(refusals)) {
    expect_match(complaint(gkw_reg(refusals[[i]], d)), names(refusals)[[i]], fixed = TRUE)
  }
  expect_s3_class(gkw_reg(y ~ s(month, k = 12), d), "gkw_reg")
  expect_warning(gkw_reg(y ~ s(x, k = 2), d), "k = 2", class = "gkw_smooth_basis")
  expect_error(gkw_reg(y ~ s(x), d, knots = 1:3), "named list", class = "gkw_bad_argument")
  expect_warning(gkw_reg(y ~ s(x), d, knots = list(z = 1:3)), class = "gkw_ignored_argument")
})

test_that("too many coefficients are refused before any basis is built", {
  # mgcv would stop first, for want of distinct values.
  formulas <- c(y ~ s(month, k = 400), y ~ te(month, x, k = 20), y ~ s(month, k = 150, by = g))
  for (formula in formulas) {
    expect_error(gkw_reg(formula, d), "The smooth", class = "gkw_too_many_coefficients")
  }
  many <- data.frame(y = rep_len(d$y, 8000), id = factor(1:4000))
  expect_error(gkw_reg(y ~ 1 | s(id, bs = "re"), many), "4,000 columns")
})

test_that("a refit keeps the settings and knots of its smooths", {
  k <- 5
  places <- list(month = c(0.5, 12.5))
  fit <- gkw_reg(y ~ s(x, k = k) + s(month, bs = "cc", k = 4), d, knots = places)
  wider <- gkw_reg(y ~ s(x, k = 5) + s(month, bs = "cc", k = 4) + w, d, knots = places)
  k <- 8
  places <- NULL
  expect_same_fit(update(fit, . ~ . + w), wider)
  expect_silent(smaller <- update(fit, . ~ . - s(month, bs = "cc", k = 4)))
  expect_same_fit(smaller, gkw_reg(y ~ s(x, k = 5), d))
  ends <- predict(fit, data.frame(x = 0.5, month = c(0.5, 12.5)))
  expect_equal(ends[[1]], ends[[2]])
})
