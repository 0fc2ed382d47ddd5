tenths <- rep(2:6 / 10, c(6, 120, 245, 120, 9))

test_that("coarse data is reported where it misleads, with a call that works", {
  fit <- expect_silent(penalised(tenths))
  expect_output(print(fit), "gkw_reg(x ~ 1, family = \"gkw\", rounded = 0.1)", fixed = TRUE)
  expect_warning(predict(fit), class = "gkw_coarse")
  w <- c(6, 120, 245, 120, 9)
  for (case in list(fit, gkw_fit(2:6 / 10, "beta", weights = w))) {
    said <- conditionMessage(expect_warning(quantile(case, 0.999), class = "gkw_coarse"))
    cured <- expect_silent(eval(str2lang(sub(".*\n", "", said)), list(x = case$x, w = w)))
    expect_equal(list(cured$family, nobs(cured)), list(case$family, 500))
  }
  expect_warning(quantile(gkw_fit(tenths, "kw", fixed = c(alpha = 5))), "no `fixed`")
})

test_that("data that is recorded finely enough is silent", {
  x <- qbeta(ppoints(500), 20, 30)
  for (fine in list(x, round(x, 2), round(x * 20) / 20, rep(round(x, 2), 200), 2:4 / 10, urban)) {
    expect_silent(quantile(gkw_fit(fine, "beta")))
  }
})

test_that("a bound on delta warns only where it binds", {
  stuck <- gkw_fit(u_shaped, "beta")
  loss <- expect_warning(quantile(stuck, 0.9), "penalised", class = "gkw_boundary")$loss
  expect_equal(loss, sum(dbeta(u_shaped, 0.5, 0.5, log = TRUE)) - stuck$loglik, tolerance = 1e-3)
  expect_warning(predict(stuck), class = "gkw_boundary")
  expect_warning(simulate(gkw_fit(stuck$sample, "beta")), class = "gkw_boundary")
  expect_silent(quantile(update(stuck, method = "penalised")))
  expect_silent(quantile(update(stuck, fixed = c(delta = 0))))
  slight <- gkw_fit(qbeta(ppoints(100), 2, 0.95), "beta")
  expect_identical(slight$status, "boundary")
  expect_silent(quantile(slight))
  expect_silent(confint(slight))
})

test_that("every interval warns, once, where the data press on the bound", {
  warns_once <- function(code) expect_no_warning(expect_warning(code, class = "gkw_boundary"))
  stuck <- gkw_fit(u_shaped, "beta")
  warns_once(confint(stuck))
  warns_once(confint(stuck, method = "wald"))
  warns_once(confint(stuck, method = "bootstrap", nsim = 3))
  warns_once(profile(stuck))
  warns_once(confint(gkw_fit(u_shaped, "mc"), method = "wald"))
  expect_equal(findInterval(-0.5, confint(update(stuck, method = "penalised"))["delta", ]), 1)
  model <- gkw_reg(u_shaped ~ 1, family = "beta", target = "parameters", method = "ml")
  warns_once(confint(model))
  expect_silent(confint(update(model, method = "penalised")))
})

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

fit <- gkw_fit(urban)

test_that("a density that is cut off is reported wherever it is used", {
  expect_identical(fit$cut_off, c(below = FALSE, above = TRUE))
  expect_lt(apply_family("p", "gkw", 0.92, coef(fit), lower.tail = FALSE), 1e-100)
  printed <- paste(capture.output(fit), collapse = " ")
  expect_match(printed, "cut off.*method = \"penalised\"")
  expect_false(grepl("usable", printed))
  expect_warning(quantile(fit, 0.999), "penalised", class = "gkw_cut_off")
  expect_warning(simulate(fit), class = "gkw_cut_off")
  expect_warning(predict(fit, type = "density", at = 0.5), class = "gkw_cut_off")
  expect_identical(gkw_fit(gkw_sample(urban))$cut_off, fit$cut_off)
})

test_that("the remedy works", {
  cured <- update(fit, method = "penalised")
  expect_gt(expect_silent(quantile(cured, 0.999))[[1]], 0.95)
})

test_that("it does not depend on the status, or on an exact summary", {
  held <- gkw_fit(urban, fixed = coef(fit)[-1], start = coef(fit)[1])
  expect_identical(held$status, "converged")
  expect_true(held$cut_off[["above"]])
  expect_true(gkw_fit(seeded(1, runif(30000, 0, 0.7)), "mc")$cut_off[["above"]])
})

test_that("a wall at the lower end is found", {
  beta <- log(1e30) / -log(0.7) # This is uniform from 0.3 to 1.
  shape <- c(beta = beta, gamma = 1e30, delta = 1 / beta - 1)
  wall <- penalised(qunif(ppoints(50), 0.3, 1), "bkw", fixed = c(alpha = 1, shape))
  expect_identical(wall$cut_off, c(below = TRUE, above = FALSE))
  expect_output(print(wall), "below\\s+the\\s+smallest")
})

test_that("a comparison flags the rows", {
  table <- gkw_compare(urban, c("gkw", "kw", "beta"))
  expect_identical(table$family[table$cut_off], "gkw")
  expect_output(print(table), "Distrust gkw.*cut off")
  expect_false(any(grepl("Distrust", capture.output(table[!table$cut_off, ]))))
})
