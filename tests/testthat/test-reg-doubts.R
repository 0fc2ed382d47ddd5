far <- seeded(10, {
  x <- rnorm(60)
  data.frame(x = c(40, x[-1]), y = c(0.5, rbeta(60, 60 * plogis(x), 60 * plogis(-x))[-1]))
})

test_that("a row that dominates a fit is named, and the advice works", {
  rownames(far)[[1]] <- "typo"
  expect_warning(fit <- gkw_reg(y ~ x, far, "beta"), "row typo dominates", class = "gkw_leverage")
  expect_match(printed_text(fit), "row typo dominates")
  rest <- expect_silent(gkw_reg(y ~ x, far, "beta", subset = rownames(far) != "typo"))
  expect_equal(coef(rest)[["x"]], 1, tolerance = 0.1)
})

test_that("rows are named as in the data, whatever is dropped or has no weight", {
  d <- rbind(data.frame(x = c(NA, 500), y = 0.4), far[c(2:30, 1, 31:60), ], make.row.names = FALSE)
  expect_warning(gkw_reg(y ~ x, d, weights = as.numeric(x != 500)), "row 32 dominates")
})

test_that("a group of far rows is named, though none has a high leverage", {
  far$x[1:7] <- 99
  far$y[1:7] <- 0.45 + 1:7 / 70
  expect_lt(max(hatvalues(lm(y ~ x, far))), 0.15)
  expect_warning(gkw_reg(y ~ x, far, "beta"), "and 2 more dominate", class = "gkw_leverage")
})

test_that("a far row that agrees with the others, or has its own level, is not named", {
  d <- seeded(1, data.frame(x = c(30, rnorm(59)), g = c("a", "lone", rep(c("a", "b"), 29))))
  d$y <- seeded(2, rbeta(60, 200 * plogis(d$x / 15), 200 * plogis(-d$x / 15)))
  expect_silent(gkw_reg(y ~ x + g, d, "beta"))
})

test_that("a regression says that its penalty was strengthened, and names a tie", {
  d <- seeded(1, data.frame(x = rnorm(400), y = pmin(rbeta(400, 6, 3), 0.75)))
  expect_warning(fit <- gkw_reg(y ~ x, d, "gkw"), "0.75 holds.*rounded.*censor", class = "gkw_ties")
  expect_gt(fit$strength, 1)
  expect_identical(fit$status, "converged")
  expect_false(fit$cut_off)
  expect_match(printed_text(fit), paste0("strength ", fit$strength, ".*0.75 holds"))
  expect_no_match(printed_text(gkw_reg(round(y, 2) ~ x, d, "kw", rounded = 0.01)), "holds")
  rows <- list(lower = d$y, designs = list(cbind(1, d$x), NULL, NULL, NULL, NULL))
  objective <- function(b) {
    loglik <- base_objective(engine_model("gkw"), rows, b, FALSE)
    loglik - fit$strength * (1 + 200 / 400) * sum(b[4:6]^2) / 2
  }
  expect_equal(objective(coef(fit)), fit$objective)
  skip_if_not_installed("numDeriv")
  limit <- confint(fit, "x", method = "profile")[[2]]
  held <- base_maximum(function(b) objective(append(b, limit, 1)), coef(fit)[-2])
  expect_equal(2 * (fit$objective - held$value), qchisq(0.95, 1), tolerance = 1e-5)
})

test_that("a dominating row is named under reml and with random effects, and no other is", {
  far$g <- gl(12, 5)
  named <- function(...) {
    expect_warning(gkw_reg(..., data = far, family = "beta"), "row 1 dom", class = "gkw_leverage")
  }
  named(y ~ x, reml = TRUE)
  named(y ~ x + (1 | g))
  # Pairs, whose modes take up half the spread, and one far row that follows the model.
  for (seed in 1:10) {
    d <- seeded(seed, {
      d <- data.frame(x = c(20, rnorm(59)), g = gl(30, 2))
      m <- plogis(d$x / 10 + 0.5 * rnorm(30)[d$g])
      transform(d, y = rbeta(60, 50 * m, 50 * (1 - m)))
    })
    expect_silent(gkw_reg(y ~ x + (1 | g), d, "beta"))
  }
})
