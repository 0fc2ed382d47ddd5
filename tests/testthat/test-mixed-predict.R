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
  expect_error(found("mean", se.fit = TRUE), "no standard error")
  density <- integral(function(eta, i) do.call(dbeta, c(0.4, shapes(eta))))
  expect_equal(unname(found("density", 0.4)), density, tolerance = 1e-6)
  upper <- found(interval = "prediction", level = 0.9, uncertainty = FALSE)[, "upr"]
  below <- integral(function(eta, i) do.call(pbeta, c(upper[[i]], shapes(eta))))
  expect_equal(below, rep(0.95, 3), tolerance = 1e-6)
})

test_that("a known group's standard error has that of its effects, and their covariances", {
  skip_if_not_installed("Matrix")
  factors <- lapply(VarCorr(fit), function(covariance) t(chol(covariance)))
  lambda <- as.matrix(Matrix::bdiag(c(rep(factors["h"], 4), rep(factors["g"], 12))))
  loadings <- function(rows) {
    slopes <- lapply(1:12, function(j) cbind(1, rows$x) * (rows$g == j))
    cbind(outer(rows$h, letters[1:4], "=="), do.call(cbind, slopes)) %*% lambda
  }
  at <- function(change) {
    base_laplace(shifted_loglik(fit, coef(fit) + c(change, 0)), loadings(panel))
  }
  moves <- apply(diag(1e-3, 2), 2, function(step) (at(step)$mode - at(-step)$mode) / 2e-3)
  slopes <- cbind(1, new$x) + loadings(new) %*% moves
  given <- rowSums(loadings(new) %*% solve(at(c(0, 0))$hessian) * loadings(new))
  expected <- sqrt(given + rowSums(slopes %*% vcov(fit, 1) * slopes))
  expect_equal(unname(predict(fit, new, "link", se.fit = TRUE)$se.fit), expected, tolerance = 1e-4)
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
