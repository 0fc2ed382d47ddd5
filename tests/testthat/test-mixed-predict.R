panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))
panel$y <- plogis(qlogis(panel$y) + c(a = -0.4, b = 0, c = 0.1, d = 0.5)[panel$h])
fit <- gkw_reg(y ~ x + (1 | h) + (x | g), panel, "beta")
new <- data.frame(x = c(-1, 0.5, 2), g = c(3, 12, 3), h = c("d", "a", "b"))
typical <- drop(cbind(1, new$x) %*% fixef(fit))
of_g <- unname(rowSums(cbind(1, new$x) * ranef(fit)$g[new$g, ]))
of_h <- ranef(fit)$h[new$h, ]
link <- function(...) unname(predict(fit, type = "link", ...))
shapes <- function(eta) list(plogis(eta) * exp(coef(fit, 2)), plogis(-eta) * exp(coef(fit, 2)))

test_that("re.form chooses among the modes", {
  expect_equal(link(new), typical + of_g + of_h)
  expect_equal(link(new["x"], re.form = NA), typical)
  expect_equal(link(new["x"], re.form = ~0), typical)
  expect_equal(link(new[c("x", "g")], re.form = ~ (x | g)), typical + of_g)
  expect_equal(link(new, re.form = ~ (1 | g)), typical + ranef(fit)$g[new$g, 1])
  expect_equal(link(transform(new, g = factor(g), h = factor(h))), link(new))
  expect_equal(link(new[2, ]), link(new)[[2]])
  expect_length(link(new[0, ]), 0)
  expect_equal(fitted(fit), predict(fit, panel))
  expect_equal(residuals(fit, "response"), panel$y - fitted(fit))
  expect_error(link(new, re.form = ~ (1 | w)), "does not have")
  expect_error(link(new, re.form = ~x), "`re.form` must be")
  expect_error(link(new["x"]), "lacks the grouping")
})

test_that("a new level is refused, or has effects of 0, and a missing one gives NA", {
  expect_error(link(transform(new, g = 99)), "new level .*99", class = "gkw_new_level")
  expect_equal(link(transform(new, g = 99), allow.new.levels = TRUE), typical + of_h)
  expect_identical(is.na(link(transform(new, g = c(3, NA, 3)))), c(FALSE, TRUE, FALSE))
  nested <- gkw_reg(y ~ (1 | g:h), panel[panel$g != 3 | panel$h != "a", ])
  expect_error(predict(nested, data.frame(g = 3, h = "a")), "3:a", class = "gkw_new_level")
})

test_that("a new group's distribution integrates over its effects", {
  unseen <- transform(new, g = 99)
  deviations <- sqrt(rowSums(cbind(1, new$x) %*% VarCorr(fit)$g * cbind(1, new$x)))
  integral <- function(f) {
    mapply(function(centre, deviation, i) {
      integrate(function(u) f(centre + deviation * u, i) * dnorm(u), -9, 9, rel.tol = 1e-10)$value
    }, typical + of_h, deviations, 1:3)
  }
  found <- function(...) predict(fit, unseen, allow.new.levels = TRUE, ...)
  expect_equal(unname(found("mean")), integral(function(eta, i) plogis(eta)), tolerance = 1e-6)
  density <- integral(function(eta, i) do.call(dbeta, c(0.4, shapes(eta))))
  expect_equal(unname(found("density", 0.4)), density, tolerance = 1e-6)
  upper <- found(interval = "prediction", level = 0.9, uncertainty = FALSE)[, "upr"]
  below <- integral(function(eta, i) do.call(pbeta, c(upper[[i]], shapes(eta))))
  expect_equal(below, rep(0.95, 3), tolerance = 1e-6)
})

test_that("a new group's errors are the delta method's, on base R's integrals and Hessian", {
  rows <- seeded(2, grouped_rows(8, 5))
  rows$y[c(3, 9, 12, 22, 31)] <- 0
  for (ordered in c(FALSE, TRUE)) {
    fit <- gkw_reg(y ~ x + (1 | g), rows, "beta", inflation = if (ordered) "ordered" else ~1)
    estimates <- c(coef(fit), attr(VarCorr(fit)$g, "stddev"))
    covariance <- solve(optimHess(estimates, function(p) {
      -base_laplace(shifted_loglik(fit, p[-5]), outer(rows$g, 1:8, "==") * p[[5]])$value
    }, control = list(ndeps = rep(5e-3, 5))))
    zero <- function(eta, p) plogis(p[[4]] - ordered * eta)
    below <- function(eta, p, y) {
      inside <- pbeta(y, plogis(eta) * exp(p[[3]]), plogis(-eta) * exp(p[[3]]))
      zero(eta, p) + (1 - zero(eta, p)) * inside
    }
    over <- function(p, f, ...) {
      at <- function(u) f(p[[1]] + 2 * p[[2]] + p[[5]] * u, p, ...) * dnorm(u)
      integrate(at, -9, 9, rel.tol = 1e-11)$value
    }
    values <- list(
      mean = function(p) over(p, function(eta, p) (1 - zero(eta, p)) * plogis(eta)),
      zero = function(p) over(p, zero), probability = function(p) over(p, below, 0.8),
      quantile = function(p) uniroot(function(y) over(p, below, y) - 0.8, 0:1, tol = 1e-12)$root
    )
    for (type in names(values)) {
      change <- function(h) (values[[type]](estimates + h) - values[[type]](estimates - h)) / 2e-4
      slopes <- apply(diag(1e-4, 5), 2, change)
      found <- predict(
        fit, data.frame(x = 2, g = NA), type, if (type %in% c("probability", "quantile")) 0.8,
        se.fit = TRUE, interval = "confidence", allow.new.levels = TRUE
      )
      value <- values[[type]](estimates)
      error <- sqrt(drop(slopes %*% covariance %*% slopes))
      expect_each_close(found$se.fit, error, 2e-3)
      limits <- plogis(qlogis(value) + qnorm(c(0.5, 0.025, 0.975)) * error / (value * (1 - value)))
      expect_each_close(found$fit, limits, 2e-3)
    }
  }
})

test_that("a known group's standard error is glmmTMB's, which has that of the variances", {
  # glmmTMB 1.1.5, for the same model and rows.
  errors <- function(...) unname(predict(fit, new, "link", se.fit = TRUE, ...)$se.fit)
  expect_each_close(errors(), c(0.374705, 0.2327349, 0.4833345), 1e-4)
  expect_equal(errors(vcov = vcov(fit)), errors())
  width <- function(...) diff(t(predict(fit, new, interval = "prediction", ...)[, -1]))
  expect_true(all(width(uncertainty = TRUE) > width(uncertainty = FALSE)))
  expect_warning(width(), class = "gkw_undercoverage")
})

test_that("simulate() draws new effects, which a group's rows share", {
  panel$y[[5]] <- NA
  fit <- gkw_reg(y ~ (1 | g), panel, "beta", na.action = na.exclude)
  draws <- as.matrix(simulate(fit, 1500, seed = 1))
  expect_true(all(is.na(draws[5, ])))
  unseen <- function(...) predict(fit, data.frame(g = 0), allow.new.levels = TRUE, ...)
  one_a_group <- c(draws[!duplicated(panel$g), 1:500])
  expect_gt(ks.test(one_a_group, function(y) drop(unseen("probability", y)))$p.value, 0.01)
  mean_square <- integrate(function(u) {
    plogis(fixef(fit) + attr(VarCorr(fit)$g, "stddev") * u)^2 * dnorm(u)
  }, -Inf, Inf)$value
  shared <- (mean_square - unseen("mean")^2) / unseen("variance")
  expect_lt(abs(cor(draws[1, ], draws[6, ]) - shared), 0.08)
  expect_lt(abs(cor(draws[6, ], draws[7, ])), 0.08)
  kept <- as.matrix(simulate(fit, 500, seed = 1, re.form = NULL))
  expect_lt(max(abs(rowMeans(kept) - fitted(fit)), na.rm = TRUE), 0.03)
})
