step_offered <- function(x) {
  steps <- lapply(offered(gkw_fit(x)), function(call) eval(call$rounded))
  unlist(steps)
}

test_that("the step is guessed from the data", {
  x <- seeded(1, rbeta(200, 2, 3))
  for (step in c(0.1, 0.05, 0.01, 0.001, 1e-6, 1 / 7, 1 / 24)) {
    expect_equal(step_offered(c(0, round(x / step) * step)), step)
  }
  expect_equal(step_offered(swiss$Catholic / 100), 1e-4)
  expect_null(step_offered(c(0, x)))
  expect_null(step_offered(c(0, x * 1e-18)))
  expect_null(step_offered(c(0, round(x, 2), pi / 4)))
})

test_that("binary data is sent to glm()", {
  expect_match(complaint(gkw_fit(mtcars$am)), "19 exactly 0, 13 exactly 1.*binomial")
  expect_length(offered(gkw_fit(mtcars$am)), 0)
})

test_that("squeezing is offered only where the fit survives it", {
  rates <- seeded(1, c(0, rbeta(500, 2, 2e5)))
  many <- seeded(1, c(rep(0, 100), rbeta(900, 1.5, 3)))
  apart <- seeded(1, c(0, rbeta(900, 500, 500)))
  for (x in list(rates, many, apart)) expect_false(grepl("squeeze", complaint(gkw_fit(x))))
  x <- seeded(1, c(0, rbeta(2000, 1.5, 3)))
  calls <- offered(gkw_fit(x, "kw"))
  squeezed <- eval(calls[[length(calls)]])
  inside <- gkw_fit(x[-1], "kw")
  expect_lt(max(abs(coef(squeezed) - coef(inside)) / inside$se), 0.5)
})

test_that("the calls offered for exact ends fit, without a warning", {
  w <- rep(1:2, length.out = 47)
  tenths <- round(agriculture, 1)
  calls <- c(
    offered(gkw_fit(swiss$Catholic / 100, "beta", weights = w)),
    offered(gkw_compare(swiss["Catholic"])),
    offered(gkw_fit(paste0(swiss$Catholic, "%"))),
    offered(gkw_fit(c(tenths, NA, 1 + 1e-15), "kw")),
    offered(gkw_sample(round(agriculture * 7) / 7)),
    offered(gkw_reg(Catholic / 100 ~ Education, swiss, "beta")),
    offered(gkw_reg(Catholic ~ Education | Fertility, swiss, weights = w))
  )
  expect_length(calls, 16)
  fits <- lapply(calls, function(call) expect_silent(eval(call)))
  for (fit in fits) expect_s3_class(fit, "gkw_reg")
  masses <- lapply(calls[c(1, 11, 12)], `[[`, "inflation")
  expect_identical(masses, list(quote(~1), "ordered", quote(~1)))
  for (fit in fits[1:2]) expect_equal(list(fit$family, nobs(fit)), list("beta", sum(w)))
})

test_that("the calls offered keep the family, and say that `fixed` is lost", {
  for (call in offered(gkw_fit(swiss$Catholic / 100))) expect_identical(eval(call)$family, "gkw")
  expect_match(complaint(gkw_fit(c(urban, 1), fixed = c(alpha = 2))), "no `fixed`")
  expect_false(grepl("fixed", complaint(gkw_fit(c(urban, 1)))))
})

test_that("an end far from finely recorded data is not put down to rounding", {
  for (end in 0:1) {
    expect_match(complaint(gkw_fit(c(rock$shape, end))), paste("unlikely.*nearer to", end))
    expect_null(step_offered(c(rock$shape, end)))
  }
  expect_equal(step_offered(c(round(rock$shape, 3), 1)), 0.001)
  for (x in list(swiss$Catholic / 100, c(round(rock$shape, 2), 1))) {
    expect_false(grepl("unlikely", complaint(gkw_fit(x))))
  }
})
