test_that("real data gets real advice", {
  expect_error(gkw_fit(c(agriculture, 0, 0, 1)), "2 exactly 0, 1 exactly 1.*inflation.*rounded")
  expect_error(gkw_fit(swiss$Agriculture), "percentages: divide by 100")
  expect_error(gkw_fit(c(agriculture, NA)), "na.rm = TRUE")
  expect_error(gkw_fit(c(-3, 250)), "Rescale")
  expect_error(gkw_fit(NA, na.rm = TRUE), "empty")
  expect_error(gkw_fit(letters), "not text")
  expect_error(gkw_fit(factor(1:9 / 10)), "not a factor")
  expect_error(gkw_fit(rep(0.3, 20)), "constant", class = "gkw_invalid_data")
  expect_error(gkw_fit(1:4 / 5), "fewer observations \\(4\\) than parameters")
  expect_error(gkw_fit(1:9 / 10, weights = rep(0, 9)), "all zero")
})

test_that("wrong settings are named", {
  fit <- function(...) gkw_fit(agriculture, ...)
  expect_error(fit("normal"), "^Invalid family.*gkw, bkw, kkw, ekw, mc, kw, beta")
  expect_error(fit(c("kw", "mc")), "^Invalid family")
  expect_error(fit(NULL), "^Invalid family")
  expect_error(fit("kw", fixed = c(gamma = 1)), "`fixed`.*alpha, beta")
  expect_error(fit("kw", fixed = 1), "`fixed` must be numbers named")
  expect_error(fit("kw", fixed = c(alpha = 0)), "alpha = 0")
  expect_error(fit("kw", start = 1:3), "`start` must have length 2")
  expect_error(gkw_fit(gkw_sample(agriculture), weights = 1), "give them to gkw_sample")
})

test_that("a negative delta is for penalised fits only", {
  held <- function(delta, ...) gkw_fit(agriculture, "beta", fixed = c(delta = delta), ...)
  expect_error(held(-0.5), "method = \"penalised\"")
  expect_identical(coef(held(-0.5, method = "penalised"))[["delta"]], -0.5)
  expect_error(held(-1, method = "penalised"), "above -1")
  started <- gkw_fit(agriculture, "beta", start = c(1, -0.5), method = "penalised")
  expect_equal(started$loglik, gkw_fit(agriculture, "beta")$loglik)
})

test_that("a formula is sent to gkw_reg()", {
  expect_match(complaint(gkw_fit(shape ~ 1, rock)), "gkw_reg")
  expect_match(complaint(gkw_fit(rock$shape ~ 1)), "gkw_reg")
  expect_match(complaint(gkw_compare(shape ~ 1, rock)), "gkw_reg")
})
