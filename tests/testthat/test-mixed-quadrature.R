fit_panel <- function(rows, ...) {
  gkw_reg(y ~ x + (1 | g), rows, "beta", rounded = 1 / 60, inflation = ~1, ...)
}

# A fit's log-likelihood on a fine grid, from base R's formulas for its rows.
base_marginal <- function(fit, par = estimates_of(fit), covariate = 1) {
  last <- length(par)
  row_loglik <- shifted_loglik(fit, par[-last])
  at <- function(u) pmax(row_loglik(par[[last]] * covariate * u), -1e4, na.rm = TRUE)
  suppressWarnings(grid_loglik(at, fit$model$g, step = 0.08))
}

hard <- seeded(5, rounded_panel())
exact <- fit_panel(hard, nAGQ = 25)

test_that("quadrature finds the maximum of a fine grid, and its curvature", {
  expect_identical(exact$status, "converged")
  expect_lt(abs(exact$loglik + 905.13), 0.005)
  at <- estimates_of(exact)
  expect_lt(abs(exact$loglik - panel_loglik(hard, at)), 1e-4)
  # Along a column of the covariance, a step of t standard errors loses t^2 / 2.
  covariance <- vcov(exact)
  profile <- function(t) {
    moved <- at[-5] + t * covariance[, 4] / sqrt(covariance[4, 4])
    loglik <- function(deviation) panel_loglik(hard, c(moved, deviation), step = 0.2)
    optimize(loglik, at[[5]] + c(-0.05, 0.05), maximum = TRUE, tol = 1e-5)$objective
  }
  around <- vapply(c(-0.1, 0, 0.1), profile, 0)
  expect_lt(abs(around[[3]] - around[[1]]) / 0.2, 0.005)
  expect_equal(-sum(around * c(1, -2, 1)) / 0.01, 1, tolerance = 0.01)
})

test_that("where Laplace's method fails, the fit goes on by quadrature and says so", {
  expect_message(fit <- fit_panel(hard), "went on by quadrature", class = "gkw_quadrature")
  expect_identical(coef(fit), coef(exact))
  expect_output(print(fit), "adaptive quadrature, with 25 nodes")
  stored <- unserialize(serialize(fit, NULL))
  smaller <- expect_silent(update(stored, . ~ . - x))
  expect_identical(smaller$spec$nodes, 25)
  expect_equal(anova(smaller, fit)[2, "Chisq"], 2 * (fit$loglik - smaller$loglik))
  expect_equal(drop1(fit)["x", "AIC"], AIC(smaller), tolerance = 1e-8)
  plain <- expect_silent(update(fit, . ~ x))
  expect_identical(nrow(anova(plain, fit)), 2L)
})

test_that("a profile is that of the fit's own method", {
  limit <- confint(exact, "x", method = "profile")[[2]]
  there <- gkw_reg(
    y ~ offset(limit * x) + (1 | g), hard, "beta",
    rounded = 1 / 60, inflation = ~1, nAGQ = 25
  )
  expect_equal(2 * (exact$loglik - there$loglik), qchisq(0.95, 1), tolerance = 1e-3)
})

test_that("estimates that quadrature would move are flagged, and others are not", {
  moved <- function(fit) {
    max(abs(coef(expect_silent(update(fit, nAGQ = 25))) - coef(fit)) / sqrt(diag(vcov(fit))))
  }
  expect_warning(poor <- fit_panel(seeded(18, rounded_panel())), "nAGQ = 25", class = "gkw_laplace")
  expect_gt(moved(poor), 0.5)
  expect_output(print(poor), "Laplace's method is poor")
  expect_lt(moved(expect_silent(fit_panel(seeded(2, rounded_panel())))), 0.25)
})

test_that("a nearly singular Hessian of the effects is no better fit", {
  # Quadrature cannot serve with a second grouping. This one is noise, and so can gain nothing.
  with_noise <- function(rows) {
    gkw_reg(y ~ x + (1 | g) + (1 | h), cbind(rows, h = 1:2), "beta",
      rounded = 1 / 60, inflation = ~1
    )
  }
  expect_lt(with_noise(hard)$loglik, exact$loglik)
  rows <- seeded(12, rounded_panel())
  expect_warning(fit <- with_noise(rows), "nearly singular", class = "gkw_laplace")
  expect_lt(fit$loglik, fit_panel(rows, nAGQ = 25)$loglik)
})

test_that("likelihoods of different methods are not compared", {
  rows <- seeded(1, grouped_rows(12, 4))
  laplace <- gkw_reg(y ~ x + (1 | g), rows)
  nodes <- gkw_reg(y ~ x + w + (1 | g), rows, nAGQ = 9)
  for (compare in list(anova, AIC, BIC)) {
    expect_error(compare(laplace, nodes), "nAGQ = 9", class = "gkw_method_comparison")
  }
  expect_identical(nrow(anova(update(laplace, nAGQ = 9), nodes)), 2L)

  # Laplace's method serves for this model of the hard panel, and fails once x is added.
  small <- suppressWarnings(gkw_reg(y ~ (1 | g), hard, "beta", rounded = 1 / 60, inflation = ~1))
  expect_null(small$spec$nodes)
  expect_error(add1(small, ~ . + x), class = "gkw_method_comparison")
})

test_that("quadrature goes with other families, weights, slopes, ordered ends and smooths", {
  rows <- seeded(2, grouped_rows(15, 4))
  rows$count <- rep(c(1, 2, 0, 3), 15)
  rows$ends <- ifelse(rows$y < 0.15, 0, ifelse(rows$y > 0.7, 1, rows$y))
  fits <- list(
    gkw_reg(y ~ x + (1 | g) | x, rows, tau = 0.3, link = "probit", weights = count, nAGQ = 25),
    gkw_reg(y ~ x + (1 | g), rows, "ekw", nAGQ = 25),
    gkw_reg(ends ~ x + (1 | g), rows, "beta", inflation = "ordered", nAGQ = 25),
    gkw_reg(y ~ s(x, k = 5) + (1 | g), rows, "beta", nAGQ = 25)
  )
  for (fit in fits) {
    expect_identical(fit$status, "converged")
    expect_equal(fit$loglik, base_marginal(fit), tolerance = 1e-6)
  }
  sloped <- gkw_reg(y ~ x + (0 + x | g), seeded(3, grouped_rows(15, 6, 0, 0.5)), "beta", nAGQ = 15)
  expect_equal(sloped$loglik, base_marginal(sloped, covariate = sloped$model$x), tolerance = 1e-6)
})

test_that("a few nodes serve large groups, where Laplace's method is all but exact", {
  rows <- seeded(1, grouped_rows(6, 500, intercept = 1.5, precision = 200))
  laplace <- gkw_reg(y ~ x + (1 | g), rows, "beta")
  few <- update(laplace, nAGQ = 2)
  expect_identical(few$spec$nodes, 3)
  expect_equal(estimates_of(few), estimates_of(laplace), tolerance = 1e-4)
  expect_equal(vcov(few), vcov(laplace), tolerance = 1e-3)
})

test_that("what quadrature cannot do is refused by name", {
  rows <- seeded(1, grouped_rows(8, 4))
  expect_error(gkw_reg(y ~ (x | g), rows, nAGQ = 5), "one grouping with one effect.*has 2")
  expect_error(gkw_reg(y ~ (1 | g) + (1 | h), rows, nAGQ = 5), "one grouping with one effect")
  expect_error(gkw_reg(y ~ (1 | g), rows, reml = TRUE, nAGQ = 5), "reml or nAGQ")
  expect_error(gkw_reg(y ~ (1 | g), rows, nAGQ = 101), "from 1 to 100")
  for (bad in list(0, 2.5, NA, "5", 1:2)) {
    expect_error(gkw_reg(y ~ (1 | g), rows, nAGQ = bad), "`nAGQ`", class = "gkw_bad_argument")
  }
  expect_warning(gkw_reg(y ~ x, rows, nAGQ = 5), "`nAGQ`", class = "gkw_ignored_argument")
})
