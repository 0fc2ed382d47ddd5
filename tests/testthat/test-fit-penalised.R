extra_shapes <- list(
  gkw = c("gamma", "delta", "lambda"), bkw = c("gamma", "delta"), kkw = c("delta", "lambda"),
  ekw = "lambda", mc = "lambda", kw = NULL, beta = NULL
)

test_that("the estimates, covariance and degrees of freedom follow their definitions", {
  skip_if_not_installed("numDeriv")
  for (family in names(free)) {
    fit <- penalised(agriculture, family)
    units <- log_units(fit)
    extra <- names(units) %in% extra_shapes[[family]]
    loss <- function(u) -sum(textbook_log_density(setNames(u, names(units)), agriculture))
    objective <- function(u) loss(u) + sum(u[extra]^2) / 2
    other <- optim(0 * units, objective, method = "BFGS", control = list(reltol = 1e-14))
    expect_identical(fit$status, "converged")
    expect_equal(units, other$par, tolerance = 1e-4)
    expect_equal(c(fit$loglik, fit$penalty), c(-loss(units), sum(units[extra]^2) / 2))
    hessian <- numDeriv::hessian(function(u) loss(units + u - 1), 0 * units + 1)
    covariance <- solve(hessian + diag(extra))
    expect_equal(unname(vcov(fit) / tcrossprod(exp(units))), covariance, tolerance = 1e-5)
    df <- max(sum(covariance * hessian), sum(!extra))
    expect_equal(AIC(fit), 2 * loss(units) + 2 * df, tolerance = 1e-5)
  }
})

test_that("beta is the whole beta family, as the boundary fit's printout promises", {
  expect_output(print(gkw_fit(u_shaped, "beta")), "below\\s+0.*method = \"penalised\"")
  fit <- penalised(u_shaped, "beta")
  shape <- optimise(function(a) -sum(dbeta(u_shaped, a, a, log = TRUE)), 0:1, tol = 1e-10)$minimum
  expect_figures(fit$loglik, "47.6212")
  expect_equal(unname(coef(fit)), shape - 0:1, tolerance = 1e-6)
  expect_equal(residuals(fit, "uniform"), pbeta(u_shaped, shape, shape), tolerance = 1e-6)
  shapes <- coef(fit) + 0:1
  expect_equal(simulate(fit, seed = 1)$sim_1, seeded(1, rbeta(200, shapes[1], shapes[2])))
  expect_output(print(fit), "penalised fit.*effective df.*predict")
  drawn <- seeded(1, confint(fit, "delta", method = "bootstrap", nsim = 99))
  for (limits in list(confint(fit, "delta"), confint(fit, "delta", method = "wald"), drawn)) {
    expect_true(-0.65 < limits[1] && limits[1] < -0.5 && -0.5 < limits[2] && limits[2] < -0.3)
  }
})

test_that("fixed values, weights and summaries work", {
  weights <- rep_len(c(0, 1, 5), 47)
  expected <- penalised(rep(agriculture, weights), fixed = c(delta = -0.5))
  for (fit in list(
    penalised(agriculture, weights = weights, fixed = c(delta = -0.5)),
    penalised(gkw_sample(agriculture, weights), fixed = c(delta = -0.5))
  )) {
    expect_equal(fit[c("coefficients", "se", "df")], expected[c("coefficients", "se", "df")])
  }
  light <- penalised(agriculture, "ekw", weights = rep(0.2, 47))
  objective <- function(u) -0.2 * sum(textbook_log_density(u, agriculture)) + u[["lambda"]]^2 / 2
  other <- optim(log_units(light) + 0.1, objective, hessian = TRUE, control = list(reltol = 1e-15))
  expect_equal(log_units(light), other$par, tolerance = 1e-5)
  expect_equal(tcrossprod(light$root), solve(other$hessian), tolerance = 1e-4)
  expect_equal(light$penalty - light$loglik, other$value)
})

test_that("profiles and contours are of the penalised objective", {
  fit <- penalised(urban, "kkw")
  for (limit in confint(fit, "delta")) {
    held <- update(fit, fixed = c(delta = limit))
    lost <- (fit$loglik - fit$penalty) - (held$loglik - held$penalty - log1p(limit)^2 / 2)
    expect_equal(2 * lost, qchisq(0.95, 1), tolerance = 1e-5)
  }
  curve <- profile(fit, "delta")
  expect_equal(max(curve$logLik), fit$loglik - fit$penalty)
  expect_lt(min(curve$value), -0.5)
  expect_equal(
    profile_surface(fit, c("delta", "lambda"), as.list(coef(fit)[3:4])), matrix(0),
    tolerance = 1e-7
  )
})

test_that("tests count whole parameters, with no boundary, and say that they are approximate", {
  fits <- attr(gkw_compare(agriculture, c("kw", "kkw"), method = "Penalized"), "fits")
  table <- anova(fits$kkw, fits$kw)
  expect_equal(table$Parameters, c(2, fits$kkw$df))
  expect_equal(table[2, "Pr(>Chisq)"], exp(fits$kw$loglik - fits$kkw$loglik))
  expect_output(print(table), "approximate")
  expect_error(anova(gkw_fit(agriculture, "kw"), fits$kkw), "update")
  expect_error(gkw_fit(agriculture, method = "ridge"), "`method`", class = "gkw_bad_argument")
})

test_that("extra shapes never count as fewer than none, though the trace is then below 2", {
  samples <- list(gkw = LifeCycleSavings$pop15[-32] / 100, mc = swiss$Agriculture / 100)
  for (family in names(samples)) {
    y <- samples[[family]]
    expect_identical(gkw_fit(y, family, method = "penalised")$df, 2)
    expect_identical(gkw_reg(y ~ 1, family = family)$df, 2)
  }
})
