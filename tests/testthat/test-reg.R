skip_if_not_installed("numDeriv")
d <- provinces

test_that("the formula's parts reach the written objective, for every family and target", {
  for (family in names(free)) {
    for (target in list(NULL, "parameters")) {
      fit <- gkw_reg(y ~ x + offset(v / 9) | z, d, family, target = target, weights = w)
      model <- engine_model(family)
      if (!is.null(target)) model$target <- target
      constants <- vector("list", length(coef(fit)) - 4)
      rows <- list(
        lower = d$y, weights = d$w, offsets = list(d$v / 9),
        designs = c(list(cbind(1, d$x), cbind(1, d$z)), constants)
      )
      along <- function(t) base_objective(model, rows, coef(fit) + t(chol(vcov(fit))) %*% t)
      expect_lt(max(abs(numDeriv::grad(along, 0 * coef(fit)))), 1e-5)
      expect_equal(c(logLik(fit)), base_objective(model, rows, coef(fit), FALSE))
    }
  }
})

test_that("coefficients are named by their parts", {
  expect_named(
    coef(gkw_reg(y ~ x + g | z, d, "beta")),
    c("(Intercept)", "x", "gb", "gc", "(phi)_(Intercept)", "(phi)_z")
  )
  expect_named(coef(gkw_reg(ends ~ 1 | z, d, "kkw", shape = "alpha", inflation = ~ x | 1)), c(
    "(Intercept)", "(alpha)_(Intercept)", "(alpha)_z", "(delta)_(Intercept)",
    "(lambda)_(Intercept)", "(zero)_(Intercept)", "(zero)_x", "(one)_(Intercept)"
  ))
})

test_that("the beta's second part is also called its precision", {
  fit <- gkw_reg(y ~ x | z, d, "beta")
  expect_identical(coef(fit, "precision"), coef(fit)[3:4])
})

test_that("a regression with no covariates is the penalised fit", {
  for (family in names(free)) {
    single <- gkw_fit(d$y, family, method = "penalised")
    for (target in list(NULL, "parameters")) {
      fit <- gkw_reg(y ~ 1, d, family, target = target)
      found <- unlist(predict(fit, d[1, ], "parameters"))[names(coef(single))]
      expect_equal(found, coef(single), tolerance = 1e-6, label = family)
      expect_equal(logLik(fit), logLik(single), tolerance = 1e-6, label = family)
      expect_equal(
        unlist(predict(fit, d[1, ], "mean", se.fit = TRUE), use.names = FALSE),
        unlist(predict(single, type = "mean", se.fit = TRUE), use.names = FALSE),
        tolerance = 1e-5, label = family
      )
    }
  }
})

test_that("inflation is a multinomial logit beside the fit to the values inside", {
  skip_if_not_installed("nnet")
  d$class <- factor((d$ends == 0) + 2 * (d$ends == 1))
  classes <- nnet::multinom(class ~ v, d, weights = w, trace = FALSE, reltol = 1e-14)
  for (family in names(free)) {
    fit <- gkw_reg(ends ~ x, d, family, inflation = ~v, weights = w)
    inside <- gkw_reg(ends ~ x, d, family, weights = w, subset = class == 0)
    expect_equal(c(logLik(fit)), c(logLik(classes) + logLik(inside)), tolerance = 1e-7)
    expect_equal(unname(coef(fit)), unname(c(coef(inside), t(coef(classes)))), tolerance = 1e-5)
  }
})

test_that("a sample's mean is its share of ones, plus its share inside times the mean there", {
  fit <- gkw_reg(ends ~ 1, d, inflation = ~1)
  p <- as.list(coef(gkw_fit(d$ends[!d$ends %in% 0:1], "kw")))
  inside <- p$beta * beta(1 + 1 / p$alpha, p$beta)
  expect_equal(predict(fit, type = "mean")[[1]], 3 / 47 + 40 / 47 * inside, tolerance = 1e-7)
})

test_that("rounded and censored fits equal a maximisation in base R", {
  skip_if_not_installed("survival")
  cdfs <- list(
    kw = function(y, b) kw_cdf(y, kw_shapes(b[1] + b[2] * d$x, b[3])),
    beta = function(y, b) {
      mean <- plogis(b[1] + b[2] * d$x)
      pbeta(y, mean * exp(b[3]), (1 - mean) * exp(b[3]))
    }
  )
  for (family in names(cdfs)) {
    expect_best <- function(fit, lower, upper) {
      cdf <- cdfs[[family]]
      loglik <- function(b) {
        density <- (cdf(d$y + 1e-6, b) - cdf(d$y - 1e-6, b)) / 2e-6
        sum(log(ifelse(lower < upper, cdf(upper, b) - cdf(lower, b), density)))
      }
      expect_lt(abs(logLik(fit) - base_maximum(loglik, c(0, 0, 1))$value), 1e-6)
    }
    coarse <- round(d$y, 1)
    fit <- gkw_reg(coarse ~ x, d, family, rounded = 0.1)
    expect_best(fit, pmax(coarse - 0.05, 0), coarse + 0.05)
    fit <- gkw_reg(survival::Surv(pmax(y, 0.2), y > 0.2, type = "left") ~ x, d, family)
    expect_best(fit, d$y * (d$y > 0.2), pmax(d$y, 0.2))
    fit <- gkw_reg(survival::Surv(pmin(y, 0.7), y < 0.7) ~ x, d, family)
    expect_best(fit, pmin(d$y, 0.7), ifelse(d$y < 0.7, d$y, 1))
    lower <- ifelse(d$y < 0.2, 0, ifelse(d$y > 0.6, floor(d$y * 10) / 10, d$y))
    upper <- ifelse(d$y > 0.8, 1, ifelse(d$y > 0.6, lower + 0.1, pmax(d$y, 0.2)))
    for (open in list(c(0, 1), c(NA, NA), c(-Inf, Inf))) {
      from <- replace(lower, lower == 0, open[1])
      to <- replace(upper, upper == 1, open[2])
      found <- gkw_reg(survival::Surv(from, to, type = "interval2") ~ x, d, family)
      if (identical(open, c(0, 1))) expect_best(fit <- found, lower, upper)
      expect_same_fit(found, fit)
    }
  }
})

test_that("a share with one exact 1 fits as inflated, and as rounded", {
  fit <- gkw_reg(Catholic / 100 ~ Examination, swiss, inflation = ~1)
  expect_identical(fit$status, "converged")
  expect_equal(tail(coef(fit), 2)[-1], c("(one)_(Intercept)" = log(1 / 46)))
  expect_false(any(grepl("zero", names(coef(fit)))))
  expect_identical(unname(predict(fit, type = "zero")), numeric(47))
  fit <- gkw_reg(Catholic / 100 ~ Examination, swiss, rounded = 1e-4)
  b <- coef(fit)
  s <- kw_shapes(b[[1]] + b[[2]] * swiss$Examination, b[[3]])
  expect_identical(fit$status, "converged")
  expect_equal(fit$loglik, sum(log(kw_cdf(pmin(d$z + 5e-5, 1), s) - kw_cdf(d$z - 5e-5, s))))
})

test_that("a start is one more point to search from, and bad arguments are named", {
  fit <- gkw_reg(y ~ x, d)
  expect_same_fit(gkw_reg(y ~ x, d, start = c(9, 9, 9)), fit)
  bad <- list(
    start = 1, tau = 1, tau = 1:2 / 3, link = "log", target = "mean", shape = "gamma", rounded = 2,
    method = "bayes", inflation = y ~ x, family = binomial(), contrasts = "contr.sum", na.action = 1
  )
  for (i in seq_along(bad)) {
    expect_error(do.call(gkw_reg, c(list(y ~ x, d), bad[i])), names(bad)[i], class = "gkw_error")
  }
  expect_error(gkw_reg(y ~ x | z | v, d), "3 parts", class = "gkw_error")
  expect_error(gkw_reg(y ~ x | (1 | g), d), "random effects", class = "gkw_error")
  expect_warning(gkw_reg(y ~ x, d, "beta", tau = 0.9), class = "gkw_ignored_argument")
})

test_that("a fit survives saving, and works in a new process and in its forks", {
  skip_on_os("windows")
  fit <- gkw_reg(ends ~ poly(x, 2) + g, d, "ekw", inflation = ~1)
  file <- withr::local_tempfile()
  saveRDS(fit, file)
  found <- in_new_process(function(file, d) {
    library(gkwjava)
    work <- function(i) {
      fit <- readRDS(file)
      list(predict(fit, d, "mean", se.fit = TRUE), coef(eval(fit$call)))
    }
    c(list(work()), parallel::mclapply(1:2, work, mc.cores = 2))
  }, file, d)
  expect_identical(found, rep(list(list(predict(fit, d, "mean", se.fit = TRUE), coef(fit))), 3))
})

test_that("regressions stored in format version 2 open whole", {
  skip_if_not_installed("survival")
  stored <- readRDS(test_path("stored", "version-2-reg.rds"))
  refits <- lapply(stored[c("plain", "inflated", "censored")], function(fit) eval(fit$call))
  # A stored fit keeps its effective df, though a refit raises it to the 6 unpenalised coefficients.
  expect_equal(attr(logLik(stored$plain), "df"), 5.966003, tolerance = 1e-6)
  expect_equal(attr(logLik(refits$plain), "df"), 6)
  refits$plain$df <- stored$plain$df
  for (name in names(refits)) {
    fit <- stored[[name]]
    fresh <- refits[[name]]
    expect_same_fit(fit, fresh, 1e-6)
    uses <- list(
      function(x) predict(x, swiss[3, ], "mean", interval = "confidence"),
      function(x) seeded(1, residuals(x)), function(x) confint(x, 2, method = "profile"),
      function(x) coef(update(x, . ~ . + Fertility)), drop1, model.matrix, printed_text
    )
    for (use in uses) expect_equal(use(fit), use(fresh), tolerance = 1e-6)
  }
  # A summary of that format has no pseudo R-squared.
  fresh <- replace(summary(refits$plain), "pseudo.r.squared", NULL)
  expect_identical(printed_text(stored$summary), printed_text(fresh))
  expect_error(coef(replace(fit, "format_version", 5)), class = "gkw_newer_format")
  expect_error(predict(replace(fit, "root", NULL)), class = "gkw_damaged")
})
