waves <- seeded(1, local({
  d <- data.frame(x = runif(200), z = runif(200), few = rep_len(1:9, 200))
  mean <- plogis(sin(6 * d$x) + d$z / 2)
  transform(d, y = rbeta(200, 40 * mean, 40 * (1 - mean)))
}))
fit <- gkw_average(y ~ x + z + few, waves, smooth = TRUE)

test_that("a twin is the regression with mgcv's splines in its numeric columns", {
  expect_length(fit$members, 20)
  new <- data.frame(x = c(-0.2, 0.3, 0.9), z = c(0.5, 1.4, 0), few = 2)
  side <- "s(x, bs = 'cr', k = 8) + s(z, bs = 'cr', k = 8) + few"
  twins <- list(
    "beta, smooth" = gkw_reg(reformulate(side, "y"), waves, "beta"),
    "beta, varying, smooth" = gkw_reg(reformulate(paste(side, "|", side), "y"), waves, "beta"),
    "gkw(alpha), smooth" = gkw_reg(reformulate(side, "y"), waves, "gkw", shape = "alpha")
  )
  for (name in names(twins)) {
    alone <- replace(fit, c("members", "ranking"), list(fit$members[name], list(weight = 1)))
    alone$members$beta <- fit$members$beta # It checks the new rows, and has no weight.
    alone$ranking$weight <- c(1, 1e-12)
    expected <- predict(twins[[name]], new, "quantile", c(0.1, 0.9), uncertainty = TRUE)
    expect_each_close(predict(alone, new, "quantile", c(0.1, 0.9)), expected, 2e-3)
  }
})

test_that("the printout says whether curves helped, and by how much", {
  straight <- update(fit, smooth = FALSE)
  expect_equal(fit$gain[["estimate"]], fit$loo[["estimate"]] - straight$loo[["estimate"]])
  expect_match(printed_text(fit), sprintf("Curves help: .* by [+]%.2f", fit$gain[["estimate"]]))
  expect_no_match(printed_text(straight), "Curves|smooth members")
  expect_no_match(printed_text(update(fit, . ~ z | 1)), "Curves help")
  expect_match(printed_text(update(fit, . ~ few | 1)), "no smooth members")
})

test_that("the spread bends only with 25 rows for each coefficient", {
  bent <- function(rows) {
    members <- gkw_average(y ~ x, waves[rows, ], smooth = TRUE)$members
    "(phi)_curve(x).1" %in% names(members[["beta, varying, smooth"]]$coefficients)
  }
  expect_identical(c(bent(1:49), bent(1:50)), c(FALSE, TRUE))
})

test_that("smooths in the formula are used as written, and get no second curve", {
  knots <- list(x = c(0, 1))
  formula <- y ~ s(x, bs = "cc", k = 6) + z
  members <- gkw_average(formula, waves, smooth = TRUE, knots = knots)$members
  expect_equal(members$beta$coefficients, coef(gkw_reg(formula, waves, "beta", knots = knots)))
  both <- gkw_reg(y ~ s(x, bs = "cc", k = 6) + z | s(x, bs = "cc", k = 6) + z, waves, "beta",
    knots = knots
  )
  expect_equal(members[["beta, varying"]]$coefficients, coef(both))
  added <- setdiff(names(members[["beta, smooth"]]$coefficients), names(members$beta$coefficients))
  expect_identical(added, paste0("curve(z).", 1:6))
})

test_that("twins take missing rows, and refuse too many curves", {
  new <- data.frame(x = c(NA, 0.5), z = 0.5, few = 1)
  expect_identical(unname(is.na(predict(fit, new))), c(TRUE, FALSE))
  expect_length(predict(fit, new[0, ]), 0)
  wide <- data.frame(y = waves$y, seeded(2, matrix(rnorm(200 * 41), 200)))
  expect_error(gkw_average(y ~ ., wide, smooth = TRUE), "limit of 40", class = "gkw_error")
  expect_error(gkw_average(y ~ x, waves, smooth = "yes"), "`smooth`")
})
