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
