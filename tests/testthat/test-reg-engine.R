skip_if_not_installed("numDeriv")

first <- cbind(1, scale(as.matrix(swiss[c("Education", "Fertility")])))
second <- cbind(1, scale(swiss$Catholic))

rows_for <- function(model, y = agriculture, ...) {
  parts <- if (model$target == "mean") 2 else length(free[[model$family]])
  designs <- c(list(first, second), vector("list", parts - 2))
  if (model$target == "parameters") designs[[parts]] <- second
  list(lower = y, designs = c(designs, rep(list(second), model$zero + model$one)), ...)
}

# The fit is a maximum of the base-R objective, and has its value and curvature.
expect_maximum <- function(model, rows = rows_for(model)) {
  label <- paste(unlist(model), collapse = " ")
  fit <- engine_fit(model, rows)
  expect_identical(fit$status, "converged", label = label)
  # In these coordinates the Hessian should be minus the identity.
  along <- function(t, ...) base_objective(model, rows, fit$coefficients + fit$root %*% t, ...)
  origin <- numeric(length(fit$coefficients))
  steps <- list(eps = 0.05, r = 3)
  expect_equal(fit$objective, along(origin), tolerance = 1e-10, label = label)
  expect_equal(fit$loglik, along(origin, FALSE), tolerance = 1e-10, label = label)
  expect_lt(max(abs(numDeriv::grad(along, origin))), 1e-5, label = label)
  curvature <- -numDeriv::hessian(along, origin, method.args = steps)
  expect_lt(max(abs(curvature - diag(length(origin)))), 1e-5, label = label)
  invisible(list(fit = fit, along = along, origin = origin, steps = steps))
}

test_that("every family and target reaches a maximum of the written objective", {
  for (family in names(free)) {
    expect_maximum(engine_model(family))
    expect_maximum(engine_model(family, "parameters"))
  }
})

test_that("so does every link, quantile, shape and method", {
  for (link in names(inverse_links)) {
    expect_maximum(engine_model("beta", link = link, method = "ml"))
    expect_maximum(engine_model("kw", link = link, tau = 0.9, method = "ml"))
  }
  for (family in c("kw", "ekw", "kkw", "bkw", "gkw", "mc")) {
    expect_maximum(engine_model(family, tau = 0.2, shape = "alpha"))
  }
  expect_maximum(engine_model("gkw", tau = 0.95))
})

test_that("weights and offsets enter the objective, and the degrees of freedom are a trace", {
  model <- engine_model("kkw", "parameters")
  offsets <- list(swiss$Examination / 100, NULL, swiss$Education / 200)
  found <- expect_maximum(model, rows_for(model, weights = rep_len(0:3, 47), offsets = offsets))
  plain <- numDeriv::hessian(found$along, found$origin, "Richardson", found$steps, FALSE)
  expect_equal(found$fit$df, -sum(diag(plain)), tolerance = 1e-6)
})

test_that("rounded, censored and inflated responses reach theirs", {
  rounded <- round(agriculture, 1)
  ends <- replace(agriculture, c(1, 9, 20, 33, 5, 14, 40), c(0, 0, 0, 0, 1, 1, 1))
  lower <- ifelse(ends < 0.2, 0, pmin(ends, 0.8))
  upper <- ifelse(ends > 0.8, 1, ifelse(ends > 0.6, ends + 0.1, pmax(ends, 0.2)))
  upper[1] <- 0
  for (family in names(free)) {
    model <- engine_model(family, step = 0.1)
    expect_maximum(model, rows_for(model, rounded))
    model <- engine_model(family, zero = TRUE, one = TRUE)
    expect_maximum(model, rows_for(model, ends))
    model <- engine_model(family, "parameters")
    expect_maximum(model, rows_for(model, lower, upper = replace(upper, 1, 0.2)))
  }
  model <- engine_model("beta", zero = TRUE)
  expect_maximum(model, rows_for(model, lower, upper = upper))
})

test_that("a very fine rounding gives the density's fit", {
  for (family in names(free)) {
    model <- engine_model(family)
    exact <- engine_fit(model, rows_for(model))
    for (step in c(1e-12, 1e-20)) {
      fine <- engine_fit(engine_model(family, step = step), rows_for(model))
      expect_equal(fine$coefficients, exact$coefficients, tolerance = 1e-9)
      expect_equal(tcrossprod(fine$root), tcrossprod(exact$root), tolerance = 1e-9)
      expect_equal(fine$loglik - 47 * log(step), exact$loglik, tolerance = 1e-11)
    }
  }
})

test_that("an interval keeps its digits far out in either tail, at any width", {
  model <- engine_model("beta", "parameters")
  for (width in 10^-(1:9)) {
    lower <- c(1e-30, 0.01, 0.3, 0.5, 0.85)
    upper <- lower * (1 + width)
    log_mass <- mapply(function(from, to) {
      top <- max(dbeta(c(from, to), 400, 900, log = TRUE))
      scaled <- function(t) exp(dbeta(from + t * (to - from), 400, 900, log = TRUE) - top)
      top + log(integrate(scaled, 0, 1, rel.tol = 1e-10)$value * (to - from))
    }, lower, upper)
    eta <- matrix(log(c(400, 900)), 5, 2, byrow = TRUE)
    found <- engine_scores(model, list(lower = lower, upper = upper), eta)
    expect_lt(max(abs(found$loglik - log_mass) / (1000 + abs(log_mass))), 1e-12)
  }
})

test_that("scale, origin, the size of weights and threads change nothing", {
  model <- engine_model("ekw", method = "ml")
  x <- seeded(1, runif(9000))
  y <- seeded(2, rekw(9000, exp(x), 3, 2))
  fit <- function(x, ...) {
    engine_fit(model, list(lower = y, designs = list(cbind(1, x), NULL, NULL), ...))
  }
  plain <- fit(x)
  for (scale in c(1e-200, 1e200)) {
    expect_equal(fit(x * scale)$coefficients * c(1, scale, 1, 1), plain$coefficients)
    expect_equal(fit(x, weights = rep(1e50 * scale^0.25, 9000))$coefficients, plain$coefficients)
  }
  expect_equal(fit(x + 1e7)$coefficients[-1], plain$coefficients[-1], tolerance = 1e-7)
  expect_identical(withr::with_options(list(gkwjava.threads = 1), fit(x)), plain)
})

test_that("rows larger than the heap go by file, with the same bits", {
  work <- function(heap) {
    options(java.parameters = heap)
    set.seed(1)
    x <- cbind(1, matrix(rnorm(4e5 * 11), ncol = 11))
    rows <- list(lower = plogis(x[, 2] + rnorm(4e5)), designs = list(x, NULL))
    model <- list(
      family = "kw", target = "quantile", link = "logit", tau = 0.5, shape = "beta",
      method = "ml", zero = FALSE, one = FALSE, step = 0
    )
    list(asNamespace("gkwjava")$engine_fit(model, rows), list.files(tempdir(), "^gkwjava"))
  }
  small <- in_new_process(work, "-Xmx32m")
  expect_identical(small, in_new_process(work, "-Xmx1g"))
  expect_identical(small[[2]], character())
})

test_that("held coefficients, aliased columns and separation are handled", {
  model <- engine_model("kw")
  whole <- engine_fit(model, rows_for(model))
  held <- engine_fit(model, rows_for(model), whole$coefficients, c(NA, 0.3, NA, NA, NA), FALSE)
  rows <- list(lower = agriculture, designs = list(first[, -2], second))
  rows$offsets <- list(0.3 * first[, 2])
  expect_equal(held$coefficients, append(engine_fit(model, rows)$coefficients, 0.3, 1))
  rows <- list(lower = agriculture, designs = list(cbind(first, first %*% 1:3, 0), second))
  expect_equal(engine_fit(model, rows)$coefficients, append(whole$coefficients, c(NA, NA), 3))
  group <- rep(0:1, c(40, 7))
  rows <- list(lower = replace(agriculture, 1:5, 0), designs = list(first, NULL, cbind(1, group)))
  apart <- engine_fit(engine_model("kw", zero = TRUE), rows)
  expect_identical(apart$status, "ridge")
  expect_identical(which(apart$undetermined), 6L)
  expect_equal(apart$coefficients[[5]], qlogis(5 / 40))
})

test_that("rates near either end converge under every link", {
  y <- plogis(-12 + first[, 2] / 2 + seeded(1, rnorm(47, sd = 0.1)))
  for (link in names(inverse_links)) {
    for (response in list(y, 1 - y)) {
      model <- engine_model("beta", link = link)
      rows <- rows_for(model, response)
      fit <- engine_fit(model, rows)
      expect_identical(fit$status, "converged", label = link)
      expect_equal(fit$loglik, base_objective(model, rows, fit$coefficients), label = link)
    }
  }
})
