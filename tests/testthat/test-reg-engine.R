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

panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))

test_that("beta fits equal glmmTMB's on real panels, with and without REML", {
  skip_if_not_installed("AER")
  skip_if_not_installed("carData")
  reference <- utils::read.csv(test_path("reference", "glmmtmb.csv"))
  panels <- real_panels()
  expect_setequal(reference$model, names(panels))
  for (case in split(reference, reference[c("model", "reml")])) {
    model <- panels[[case$model[[1]]]]
    fit <- gkw_reg(model[[1]], model[[2]], "beta", reml = case$reml[[1]])
    theirs <- split(case$value, case$quantity)
    expect_identical(fit$status, "converged")
    expect_lt(abs(fit$loglik - theirs$loglik), 1e-4)
    expect_lt(max(abs(fixef(fit) - theirs$coefficient) / theirs$error), 0.01)
    expect_lt(max(abs(sqrt(diag(vcov(fit, 1))) / theirs$error - 1)), 0.01)
    expect_lt(abs(coef(fit, "phi") - theirs$log_precision), 1e-4)
    if (!is.null(theirs$deviation)) {
      ours <- unlist(lapply(VarCorr(fit), attr, "stddev"), use.names = FALSE)
      expect_equal(sort(ours), sort(theirs$deviation), tolerance = 1e-3)
    }
  }
})

test_that("the log-likelihood is Laplace's, for every family, link and kind of response", {
  skip_if_not_installed("survival")
  panel$ends <- replace(panel$y, c(3, 14, 30, 41, 8, 60), c(0, 0, 0, 0, 1, 1))
  panel$coarse <- round(panel$y, 1)
  panel$limited <- survival::Surv(pmax(panel$y, 0.2), panel$y > 0.2, type = "left")
  panel$count <- rep(c(1, 2, 0.5), 24)
  both <- y ~ x + (x | g) + (1 | h)
  cases <- c(
    lapply(names(free), function(family) list(both, family = family)),
    lapply(names(inverse_links), function(link) list(both, link = link, tau = 0.3)),
    list(
      list(y ~ x + (x | g) + (1 | h) | w, family = "gkw", shape = "alpha"),
      list(update(both, ends ~ .), family = "gkw", inflation = ~x),
      list(update(both, coarse ~ .), family = "gkw", rounded = 0.1),
      list(update(both, coarse ~ .), family = "beta", rounded = 0.1),
      list(update(both, limited ~ .)),
      list(both, weights = quote(count), offset = quote(w / 3)),
      list(both, family = "gkw", reml = TRUE),
      list(update(both, ends ~ .), inflation = ~1, reml = TRUE)
    )
  )
  for (case in cases) {
    fit <- do.call(gkw_reg, c(case, list(data = panel)))
    loadings <- cbind(
      base_loadings(panel$g, cbind(1, panel$x), VarCorr(fit)$g),
      base_loadings(panel$h, matrix(1, 72), VarCorr(fit)$h)
    )
    flat <- if (isTRUE(case$reml)) model.matrix(fit)
    near <- gkwjava:::linear_predictors(fit)[, 1] - gkwjava:::linear_predictors(fit, fit$model)[, 1]
    expected <- base_laplace(shifted_loglik(fit), loadings, flat, near)$value
    expect_lt(abs(fit$loglik - expected), 1e-6, label = deparse1(case))
    expect_true(fit$status %in% c("converged", "boundary"))
  }
})

test_that("the estimate maximises that approximation, whose Hessian gives the covariance", {
  skip_if_not_installed("numDeriv")
  fit <- gkw_reg(y ~ x + (1 | g), panel)
  loglik <- function(par) {
    loadings <- base_loadings(panel$g, matrix(1, 72), matrix(par[[4]]^2))
    base_laplace(shifted_loglik(fit, par[1:3]), loadings)$value
  }
  best <- c(coef(fit), attr(VarCorr(fit)$g, "stddev"))
  steps <- list(d = 0.02, r = 2)
  covariance <- solve(-numDeriv::hessian(loglik, best, method.args = steps))
  slope <- numDeriv::grad(loglik, best, method.args = steps)
  expect_lt(drop(slope %*% covariance %*% slope), 1e-6)
  expect_equal(unname(vcov(fit)), covariance[1:3, 1:3], tolerance = 1e-3)
  expect_equal(fit$random$g$errors[[1]], sqrt(covariance[[4, 4]]), tolerance = 1e-3)
  expect_identical(fit$df, 4)
})

test_that("REML's covariance adds the second part's to that of the first", {
  skip_if_not_installed("numDeriv")
  small <- panel[1:20, ]
  fit <- gkw_reg(y ~ x + w, small, reml = TRUE)
  at <- function(shape) {
    base_laplace(shifted_loglik(fit, c(0, 0, 0, shape)), matrix(0, 20, 0), model.matrix(fit))
  }
  shape <- coef(fit)[[4]]
  best <- optimize(function(s) at(s)$value, shape + c(-1, 1), maximum = TRUE)$maximum
  expect_lt(abs(best - shape), 1e-3)
  expect_equal(unname(fixef(fit)), unname(at(shape)$mode), tolerance = 1e-6)
  variance <- -1 / numDeriv::hessian(function(s) at(s)$value, shape, method.args = list(r = 2))[[1]]
  moves <- c((at(shape + 1e-3)$mode - at(shape - 1e-3)$mode) / 2e-3, 1)
  expected <- variance * tcrossprod(moves)
  expected[1:3, 1:3] <- expected[1:3, 1:3] + solve(at(shape)$hessian)
  expect_equal(unname(vcov(fit)), expected, tolerance = 1e-3)
  expect_equal(coef(summary(fit))[, 4], 2 * pt(-abs(coef(fit)) / sqrt(diag(vcov(fit))), 17))
})

test_that("a fit does not depend on the order of rows or terms, on units, or on threads", {
  fit <- gkw_reg(y ~ x + (x | g) + (1 | h), panel)
  shuffled <- seeded(2, panel[sample(72), ])
  expect_same_fit(gkw_reg(y ~ x + (1 | h) + (x | g), shuffled), fit, 1e-4)
  expect_same_fit(gkw_reg(y ~ x + (I(1e6 + 1e3 * x) | g) + (1 | h), panel), fit, 1e-4)
  large <- seeded(3, grouped_rows(1000, 10))
  fits <- lapply(1:2, function(threads) {
    withr::with_options(list(gkwjava.threads = threads), gkw_reg(y ~ x + (1 | g), large))
  })
  expect_identical(fits[[1]][c("coefficients", "root")], fits[[2]][c("coefficients", "root")])
})

test_that("a weight of 2 is two rows of the same group, and a weight of 0 none", {
  panel$count <- rep(c(2, 1, 0, 1), 18) * (panel$g != 5)
  weighted <- gkw_reg(y ~ x + (x | g), panel, weights = count)
  expect_same_fit(weighted, gkw_reg(y ~ x + (x | g), panel[rep(1:72, panel$count), ]), 1e-4)
  expect_error(predict(weighted, panel[25, ]), class = "gkw_new_level")
  expect_equal(fitted(weighted)[25], predict(weighted, panel[25, ], re.form = NA))
  expect_identical(drop1(weighted)$Df, c(NA, 1))
  expect_identical(summary(weighted)$ngrps, c(g = 11L))
})

test_that("the limit is on crossed effects, and not on nested ones", {
  rows <- seeded(1, grouped_rows(4200, 2))
  rows$outer <- (rows$g + 1) %/% 2
  rows$region <- rows$outer %% 2
  nested <- gkw_reg(y ~ (1 | region / outer / g), rows)
  expect_identical(sort(unname(summary(nested)$ngrps)), c(2L, 2100L, 4200L))
  expect_equal(logLik(gkw_reg(y ~ (1 | outer) + (1 | region) + (1 | g), rows)), logLik(nested))
  rows$other <- rep_len(rep(1:2100, each = 2), 8401)[-1]
  expect_error(gkw_reg(y ~ (1 | g) + (1 | other), rows), "2100 effects .* limit is 2000")
})

test_that("a model too large for the heap is refused, with a size that serves", {
  work <- function(heap) {
    options(java.parameters = heap)
    set.seed(1)
    rows <- data.frame(g = gl(1e4, 10), x = rnorm(1e5))
    rows$y <- plogis(rnorm(1e4)[rows$g] + rnorm(1e4)[rows$g] * rows$x + rnorm(1e5))
    tryCatch(gkwjava::gkw_reg(y ~ x + (x | g), rows)$status, gkw_heap = conditionMessage)
  }
  refusal <- in_new_process(work, "-Xmx24m")
  expect_match(refusal, "no room for this model.*limit of 2. MB")
  expect_identical(in_new_process(work, sub(".*(-Xmx[0-9]+m).*", "\\1", refusal)), "converged")
})

test_that("a penalty is strengthened until a mixed or REML fit is not cut off", {
  rows <- data.frame(y = LifeCycleSavings$pop15 / 100, g = rep(1:10, 5))
  for (reml in c(FALSE, TRUE)) {
    fit <- expect_silent(gkw_reg(if (reml) y ~ 1 else y ~ (1 | g), rows, "gkw", reml = reml))
    expect_gt(fit$strength, 1)
    expect_gt(predict(fit, rows[1, ], "quantile", 0.999, re.form = NA), max(rows$y) + 0.02)
  }
})

test_that("groups far apart do not pass for one wide distribution", {
  # From the usual start alone, each of these ends 4 to 17 lower.
  for (seed in c(65, 130, 139, 244, 262, 319)) {
    d <- seeded(seed, {
      d <- data.frame(g = gl(8, 3), x = rnorm(24))
      m <- plogis(0.5 * d$x + rnorm(8, 0, 2.5)[d$g])
      transform(d, y = pmin(pmax(rbeta(24, 20 * m, 20 * (1 - m)), 1e-12), 1 - 1e-12))
    })
    small <- gkw_reg(y ~ x + (1 | g), d)
    expect_gt(gkw_reg(y ~ x + (x || g), d)$loglik, small$loglik - 1e-3)
  }
})
