# Ordered ends.

# Sliders in groups of 6, with cutpoints of -2 and 1.5.
draw_sliders <- function(groups, deviation = 0) {
  g <- rep(seq_len(groups), each = 6)
  n <- length(g)
  rows <- data.frame(g, x = rnorm(n), z = runif(n), k = gl(3, 1, n), w = rep_len(c(1, 2, 0.5), n))
  eta <- -0.3 + 0.8 * rows$x + deviation * rnorm(groups)[g]
  latent <- eta + rlogis(n)
  rows$y <- rbeta(n, 8 * plogis(eta), 8 * plogis(-eta))
  rows$y[latent < -2] <- 0
  rows$y[latent > 1.5] <- 1
  rows
}

quietly_misfit <- function(code) suppressWarnings(code, "gkw_misfit")

sliders <- seeded(1, draw_sliders(20))
panel <- seeded(2, draw_sliders(15, 0.7))
fit <- gkw_reg(y ~ x, sliders, inflation = "ordered")

test_that("ordered beta equals glmmTMB's ordbeta() on real data", {
  skip_if_not_installed("AER")
  skip_if_not_installed("carData")
  file <- source_files("bench", "^sets[.]R$")
  skip_if(length(file) == 0, "a built package has no bench/")
  source(file, local = TRUE)
  sets <- c(end_sets(), end_panels())
  reference <- utils::read.csv(test_path("reference", "glmmtmb-ordered.csv"))
  expect_setequal(reference$model, names(sets))
  for (case in split(reference, reference$model)) {
    name <- case$model[[1]]
    ours <- quietly_misfit(
      gkw_reg(sets[[name]]$formula, sets[[name]]$data, "beta", inflation = "ordered")
    )
    theirs <- split(case$value, case$quantity)
    expect_identical(ours$status, "converged", label = name)
    expect_lt(abs(ours$loglik - theirs$loglik), 1e-3, label = name)
    expect_lt(max(abs(coef(ours) - theirs$coefficient) / theirs$error), 0.01, label = name)
    expect_each_close(sqrt(diag(vcov(ours))), theirs$error, 0.01, name)
    if (!is.null(theirs$deviation)) {
      deviations <- unlist(lapply(VarCorr(ours), attr, "stddev"), use.names = FALSE)
      expect_each_close(sort(deviations), sort(theirs$deviation), 0.01, name)
    }
  }
})

test_that("every family, link and kind of response maximises the likelihood written in base R", {
  skip_if_not_installed("numDeriv")
  skip_if_not_installed("survival")
  sliders$limited <- with(sliders, survival::Surv(pmax(y, 0.15), y > 0.15, type = "left"))
  cases <- c(
    lapply(names(free), function(family) list(y ~ x | z, family = family)),
    lapply(names(inverse_links)[-1], function(link) list(y ~ x, link = link, tau = 0.3)),
    list(
      list(pmin(y, 0.99) ~ x), list(pmax(y, 0.01) ~ x, family = "gkw"), list(limited ~ x),
      list(round(y, 1) ~ x, rounded = 0.1), list(y ~ 1, family = "ekw"),
      list(y ~ 0 + x, weights = quote(w), offset = quote(z - 1))
    )
  )
  for (case in cases) {
    found <- quietly_misfit(do.call(gkw_reg, c(case, list(data = sliders, inflation = "ordered"))))
    label <- deparse1(case)
    rows <- engine_rows(found)
    # In these coordinates the Hessian should be minus the identity.
    along <- function(t) base_objective(found$spec, rows, coef(found) + found$root %*% t)
    origin <- numeric(length(coef(found)))
    expect_equal(found$objective, along(origin), tolerance = 1e-10, label = label)
    slopes <- numDeriv::genD(along, origin, method.args = list(eps = 0.05, r = 3))$D
    identity <- diag(length(origin))
    expected <- c(origin, -identity[upper.tri(identity, TRUE)])
    expect_lt(max(abs(slopes - expected)), 1e-5, label = label)
  }
})

test_that("random effects reach the masses, at the maximum of Laplace's approximation", {
  skip_if_not_installed("numDeriv")
  for (case in list(list(y ~ x + (1 | g)), list(y ~ x + (1 | g), family = "beta", reml = TRUE))) {
    found <- do.call(gkw_reg, c(case, list(data = panel, inflation = "ordered")))
    flat <- if (isTRUE(case$reml)) model.matrix(found)
    loglik <- function(par) {
      loadings <- base_loadings(panel$g, matrix(1, 90), matrix(par[[6]]^2))
      base_laplace(shifted_loglik(found, par[1:5]), loadings, flat)$value
    }
    best <- c(coef(found), attr(VarCorr(found)$g, "stddev"))
    expect_lt(abs(found$loglik - loglik(best)), 1e-6)
    expect_lt(max(abs(numDeriv::grad(loglik, best, method.args = list(d = 0.02, r = 2)))), 1e-3)
  }
})

test_that("a new group's masses are averaged over its effect", {
  found <- gkw_reg(y ~ x + (1 | g), panel, "beta", inflation = "ordered")
  b <- unname(coef(found))
  deviation <- attr(VarCorr(found)$g, "stddev")[[1]]
  over_groups <- function(f) {
    weighted <- function(u) f(b[[1]] + b[[2]] + deviation * u) * dnorm(u)
    integrate(weighted, -9, 9, rel.tol = 1e-12)$value
  }
  zero <- function(eta) plogis(b[[4]] - eta)
  one <- function(eta) plogis(eta - b[[5]])
  mean <- function(eta) one(eta) + (1 - zero(eta) - one(eta)) * plogis(eta)
  of <- function(type) predict(found, data.frame(x = 1, g = NA), type, allow.new.levels = TRUE)
  expect_each_close(
    c(of("zero"), of("one"), of("mean")), sapply(c(zero, one, mean), over_groups), 1e-5
  )
  # The error is that of the average, to which the deviation's own error adds little.
  slope <- over_groups(function(eta) dlogis(eta - b[[5]])) * c(1, 1, 0, 0, -1)
  ones <- predict(found, data.frame(x = 1, g = NA), "one", se.fit = TRUE, allow.new.levels = TRUE)
  expect_each_close(ones$se.fit, sqrt(slope %*% vcov(found) %*% slope), 0.1)
})

test_that("predictions, their errors and their uncertainty follow the cutpoints", {
  new <- data.frame(x = 1.5)
  b <- unname(coef(fit))
  slope <- c(1, 1.5, 0, 0, -1)
  one <- plogis(sum(slope * b))
  found <- predict(fit, new, "one", se.fit = TRUE)
  expect_each_close(found$fit, one, 1e-12)
  expect_each_close(found$se.fit, one * (1 - one) * sqrt(slope %*% vcov(fit) %*% slope), 1e-6)
  mixture <- base_mixture(fit$spec, base_grid(base_predictors(fit, new), c(0.4, 0.8, 1, 1)))
  unsure <- function(...) predict(fit, new, ..., uncertainty = TRUE)
  expect_each_close(c(unsure("zero"), unsure("one")), mixture$masses[-2], 1e-4)
  expect_each_close(unsure("density", at = c(0.2, 0.9)), mixture$density(c(0.2, 0.9)), 1e-3)
})

test_that("cutpoints that may cross within their error still give a distribution", {
  few <- sliders[sliders$y %in% 0:1 | seq_len(120) <= 6, ]
  found <- gkw_reg(y ~ 1, few, "beta", inflation = "ordered")
  unsure <- function(...) predict(found, few[1, ], ..., uncertainty = TRUE)
  inside <- diff(c(unsure("probability", at = c(0, 1 - 1e-16))))
  expect_equal(unname(unsure("zero") + inside + unsure("one")), 1, tolerance = 1e-6)
  expect_equal(inside, mean(few$y > 0 & few$y < 1), tolerance = 0.05)
})

test_that("draws and quantile residuals follow the fitted distribution", {
  draws <- as.matrix(simulate(fit, 200, seed = 1))
  eta <- drop(model.matrix(fit) %*% coef(fit, 1))
  high <- eta > 0
  expect_lt(abs(mean(draws[high, ] == 1) - mean(plogis(eta[high] - coef(fit, "one")))), 0.015)
  expect_lt(abs(mean(draws[!high, ] == 0) - mean(plogis(coef(fit, "zero") - eta[!high]))), 0.015)
  large <- gkw_reg(y ~ x, seeded(3, draw_sliders(500)), "beta", inflation = "ordered")
  expect_gt(ks.test(seeded(1, residuals(large)), pnorm)$p.value, 0.05)
  expect_lt(max(abs(coef(large) - c(-0.3, 0.8, log(8), -2, 1.5)) / sqrt(diag(vcov(large)))), 3)
})

test_that("the ends tell about the first part", {
  sliders$binary <- sliders$k == 1 & sliders$y %in% 0:1
  found <- expect_silent(gkw_reg(y ~ x + binary, sliders, inflation = "ordered"))
  expect_false(anyNA(vcov(found)))
  sliders$empty <- sliders$k == 1 & sliders$y == 0
  expect_warning(
    found <- gkw_reg(y ~ x + empty, sliders, inflation = "ordered"),
    "first part.*emptyTRUE",
    class = "gkw_separation"
  )
  new <- data.frame(x = 0, empty = c(FALSE, TRUE))
  expect_identical(unname(is.na(predict(found, new, "zero", se.fit = TRUE)$se.fit)), new$empty)
})

test_that("leverages weigh the information of the ends too", {
  found <- update(fit, family = "beta")
  eta <- drop(model.matrix(found) %*% coef(found, 1))
  zero <- plogis(coef(found, "zero") - eta)
  one <- plogis(eta - coef(found, "one"))
  phi <- exp(coef(found, "phi"))
  within <- (phi * dlogis(eta))^2 * (trigamma(phi * plogis(eta)) + trigamma(phi * plogis(-eta)))
  information <- zero * (1 - zero)^2 + one * (1 - one)^2 +
    (1 - zero - one) * ((zero - one)^2 + within)
  expected <- hat(sqrt(information) * model.matrix(found), intercept = FALSE)
  expect_each_close(hatvalues(found), expected, 1e-5)
})

test_that("refits keep ordered ends, and the printout says what they are", {
  kind <- "ordered"
  named <- gkw_reg(y ~ x + z, sliders, inflation = kind)
  kind <- ~x
  expect_same_fit(update(named, . ~ . - z), fit)
  expect_same_fit(update(fit, inflation = ~ . + x), gkw_reg(y ~ x, sliders, inflation = ~x))
  expect_same_fit(update(gkw_reg(y ~ x, sliders, inflation = ~z), inflation = "ordered"), fit)
  expect_identical(names(coef(fit))[4:5], c("(zero)_(Cutpoint)", "(one)_(Cutpoint)"))
  expect_match(printed_text(summary(fit)), "P(0) = plogis(cutpoint - first part)", fixed = TRUE)
  expect_error(update(fit, target = "parameters"), "a formula", class = "gkw_bad_argument")
})

test_that("ordered ends nest only where other masses can follow them", {
  expect_equal(anova(update(fit, . ~ 1), fit)$Chisq[[2]], drop1(fit, test = "Chisq")$LRT[[2]])
  flat <- gkw_reg(y ~ 1, sliders, inflation = ~1)
  expect_equal(anova(flat, fit)$Chisq[[2]], drop1(fit, test = "Chisq")$LRT[[2]], tolerance = 1e-7)
  free_ends <- gkw_reg(y ~ x, sliders, inflation = ~x)
  expect_error(anova(fit, free_ends), "not nested.*ordered ends")
  expect_error(anova(gkw_reg(y ~ x, sliders, inflation = ~1), update(fit, . ~ . + z)), "not nested")
  lone <- update(fit, pmin(y, 0.99) ~ .)
  expect_gt(anova(lone, update(lone, inflation = ~x))$Chisq[[2]], 0)
  expect_error(anova(lone, update(lone, inflation = ~z)), "not nested")
})

test_that("each member of an average has ordered ends", {
  average <- gkw_average(y ~ x, sliders, inflation = "ordered")
  alone <- list(beta = update(fit, family = "beta"), "gkw(beta)" = update(fit, family = "gkw"))
  for (name in names(alone)) {
    expect_equal(average$members[[name]]$coefficients, coef(alone[[name]]), tolerance = 1e-5)
  }
  new <- data.frame(x = c(-2, 2))
  expect_each_close(
    predict(average, new, "one"), predict(alone$beta, new, "one", uncertainty = TRUE), 0.15
  )
})

test_that("other packages see the masses follow the first part", {
  for (package in c("car", "emmeans", "sandwich")) skip_if_not_installed(package)
  grid <- summary(emmeans::emmeans(fit, ~x, at = list(x = c(-1, 1)), mode = "zero"))
  expected <- predict(fit, data.frame(x = c(-1, 1)), "zero", se.fit = TRUE)
  expect_each_close(c(grid$emmean, grid$SE), c(expected$fit, expected$se.fit), 1e-5)
  expect_error(car::Anova(fit, 3, component = "one"), "cutpoint", class = "gkw_bad_argument")
  rows <- engine_rows(fit)
  loglik <- function(b) base_row_loglik(fit$spec, rows, base_eta(rows, b))
  slopes <- apply(diag(1e-5, 5), 1, function(h) loglik(coef(fit) + h) - loglik(coef(fit) - h))
  expect_equal(unname(sandwich::estfun(fit)), slopes / 2e-5, tolerance = 1e-7, ignore_attr = TRUE)
})

test_that("a smooth reaches the masses too", {
  rows <- transform(seeded(4, draw_sliders(200)), u = exp(x / 2))
  found <- gkw_reg(y ~ s(u), rows, "beta", inflation = "ordered")
  expect_equal(found$loglik, base_objective(found$spec, engine_rows(found), coef(found)))
  new <- data.frame(u = exp(-2:2 / 2))
  expect_lt(max(abs(predict(found, new, "one") - plogis(-0.3 + 0.8 * -2:2 - 1.5))), 0.05)
})
