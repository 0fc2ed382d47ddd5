young <- LifeCycleSavings$pop15 / 100
capped <- seeded(1, pmin(rbeta(150, 6, 3), 0.75))

test_that("a penalty is strengthened until the fit is not cut off, and no further", {
  fit <- expect_silent(penalised(young))
  expect_identical(fit[c("strength", "status")], list(strength = 4, status = "converged"))
  expect_false(any(fit$cut_off))
  expect_gt(expect_silent(quantile(fit, 0.999))[[1]], max(young) + 0.02)
  expect_match(printed_text(fit), "strength 4")
  expect_identical(penalised(urban)$strength, 1)
  expect_no_match(printed_text(penalised(urban)), "strength")
  # A quarter of the weight does what 4 times the penalty does.
  light <- penalised(young, weights = rep(1 / 4, 50))
  expect_identical(light$strength, 1)
  expect_equal(coef(light), coef(fit), tolerance = 1e-6)
})

test_that("the estimates, profiles and scores are those of the strengthened objective", {
  skip_if_not_installed("numDeriv")
  skip_if_not_installed("sandwich")
  fit <- penalised(young)
  units <- log_units(fit)
  objective <- function(u) {
    sum(textbook_log_density(setNames(u, names(units)), young)) - 4 * sum(u[3:5]^2) / 2
  }
  expect_equal(objective(units), fit$loglik - fit$penalty)
  expect_lt(max(abs(numDeriv::grad(objective, units))), 1e-5)
  expect_lt(max(abs(colSums(sandwich::estfun(fit)))), 1e-5)
  limit <- log(suppressWarnings(confint(fit, "lambda"))[[2]])
  held <- base_maximum(function(u) objective(c(u, limit)), units[1:4])
  expect_equal(2 * (objective(units) - held$value), qchisq(0.95, 1), tolerance = 1e-5)
})

test_that("no family collapses on sharp edges or ties, and a regression on 1 is the same fit", {
  samples <- list(young, capped, seeded(2, runif(400, 0.2, 0.7)), seeded(3, 1 - rbeta(300, 1, 9)))
  samples[[4]] <- pmin(round(samples[[4]], 2), 0.99)
  for (x in samples) {
    for (family in c("gkw", "bkw", "kkw", "ekw", "mc")) {
      fit <- suppressWarnings(penalised(x, family), classes = "gkw_ties")
      expect_false(any(fit$cut_off))
      expect_identical(fit$status, "converged")
      reg <- suppressWarnings(gkw_reg(x ~ 1, family = family), classes = "gkw_ties")
      expect_equal(
        unclass(reg)[c("loglik", "df", "strength", "status")],
        unclass(fit)[c("loglik", "df", "strength", "status")],
        tolerance = 1e-7
      )
    }
  }
})

test_that("each family of a comparison has the strength that it needs", {
  table <- gkw_compare(young, c("gkw", "ekw", "kw"), method = "penalised")
  expect_false(any(table$cut_off))
  alone <- vapply(table$family, function(family) penalised(young, family)$loglik, 0)
  expect_equal(table$logLik, unname(alone))
})

test_that("a value that many observations hold is named, and the advice works", {
  skip_if_not_installed("survival")
  expect_warning(fit <- penalised(capped), "0.75 holds 3.%.*rounded.*censor", class = "gkw_ties")
  expect_match(printed_text(fit), "0.75 holds")
  expect_match(printed_text(gkw_fit(capped, "kw")), "0.75 holds")
  counts <- table(capped)
  weighted <- gkw_fit(as.numeric(names(counts)), "kw", weights = c(counts))
  expect_equal(summary(weighted)$tie, list(value = 0.75, share = mean(capped == 0.75)))
  expect_no_match(printed_text(penalised(young)), "holds")
  censored <- expect_silent(gkw_reg(survival::Surv(capped, capped < 0.75) ~ 1, family = "gkw"))
  expect_identical(censored$strength, 1)
  expect_equal(fitted(censored)[[1]], qbeta(0.5, 6, 3), tolerance = 0.03)
})

test_that("a fit stored without a strength has the usual one", {
  fit <- penalised(urban, "ekw")
  old <- replace(fit, "strength", NULL)
  expect_identical(confint(old), confint(fit))
  expect_identical(printed_text(old), printed_text(fit))
})
