d <- provinces
fit <- gkw_reg(y ~ x + g | z, d)
twice_gain <- function(large, small) 2 * c(logLik(large) - logLik(small))

test_that("anova() tests nested fits, and the terms of one in turn", {
  small <- gkw_reg(y ~ x | z, d)
  table <- anova(fit, small)
  expect_equal(table[2, "Pr(>Chisq)"], pchisq(twice_gain(fit, small), 2, lower.tail = FALSE))
  table <- anova(fit)
  expect_identical(row.names(table), c("NULL", "x", "g"))
  null <- gkw_reg(y ~ 1 | z, d)
  expect_equal(table$Chisq[-1], c(twice_gain(small, null), twice_gain(fit, small)))
  expect_match(printed_text(anova(fit, update(fit, family = "ekw"))), "approximate")
  expect_identical(nrow(anova(gkw_reg(y ~ 1, d))), 1L)
  expect_error(anova(fit, gkw_reg(y ~ v, d)), "not nested", class = "gkw_error")
  expect_error(anova(fit, update(small, tau = 0.9)), "not nested", class = "gkw_error")
  expect_error(anova(fit, update(small, tau = 0.9)), "in `tau` (0.9 against 0.5).", fixed = TRUE)
  expect_error(anova(fit, update(small, link = "probit", shape = "alpha")), "`link`.*`shape`")
  expect_error(anova(fit, update(small, target = "parameters")), "in `target`")
  expect_error(anova(fit, update(small, subset = -1)), "different data", class = "gkw_error")
  expect_error(anova(fit, update(small, rounded = 0.001)), "same `rounded`", class = "gkw_error")
})

test_that("drop1() refits without each term of every part, on the same rows", {
  d$v[3] <- NA
  fit <- gkw_reg(ends ~ x + g | z, d, inflation = ~v)
  table <- drop1(fit, test = "Chisq")
  expect_identical(row.names(table), c("<none>", "x", "g", "(beta)_z", "(zero)_v", "(one)_v"))
  smaller <- list(
    gkw_reg(ends ~ g | z, d, inflation = ~v), gkw_reg(ends ~ x | z, d, inflation = ~v),
    gkw_reg(ends ~ x + g, d, inflation = ~v), gkw_reg(ends ~ x + g | z, d, inflation = ~ 1 | v),
    gkw_reg(ends ~ x + g | z, d, inflation = ~ v | 1)
  )
  expect_equal(table$LRT[-1], vapply(smaller, twice_gain, 0, large = fit))
  expect_equal(table$AIC[-1], vapply(smaller, AIC, 0))
  expect_identical(table$Df, c(NA, 1, 2, 1, 1, 1))
  expect_identical(row.names(drop1(gkw_reg(y ~ x * g, d))), c("<none>", "x:g"))
})

test_that("add1() and step() select terms of the first part", {
  added <- add1(fit, ~ . + v, test = "Chisq")
  expect_equal(added["v", "LRT"], twice_gain(gkw_reg(y ~ x + g + v | z, d), fit))
  expect_equal(coef(step(fit, trace = 0)), coef(gkw_reg(y ~ x | z, d)))
  expect_equal(coef(step(gkw_reg(y ~ 1 | z, d), ~ x + g, trace = 0)), coef(gkw_reg(y ~ x | z, d)))
})

test_that("profile limits are where the objective has fallen by the cut-off", {
  expect_equal(confint(fit), confint.default(fit))
  for (family in c("kw", "beta")) {
    whole <- gkw_reg(y ~ x | z, d, family)
    limits <- confint(whole, c(2, 4), level = 0.9, method = "profile")
    for (side in 1:2) {
      held <- list(
        gkw_reg(y ~ offset(limits[1, side] * x) | z, d, family),
        gkw_reg(y ~ x | offset(limits[2, side] * z), d, family)
      )
      falls <- vapply(held, twice_gain, 0, large = whole)
      expect_equal(falls, rep(qchisq(0.9, 1), 2), tolerance = 1e-6)
    }
  }
})

test_that("a penalised profile is of the penalised objective, and a separated one is open", {
  skip_if_not_installed("numDeriv")
  fit <- gkw_reg(y ~ x, d, "ekw")
  limit <- confint(fit, "x", method = "profile")[[2]]
  rows <- list(lower = d$y, designs = list(cbind(1, d$x), NULL, NULL))
  objective <- function(b) base_objective(engine_model("ekw"), rows, append(b, limit, 1))
  fall <- fit$objective - base_maximum(objective, coef(fit)[-2])$value
  expect_equal(2 * fall, qchisq(0.95, 1), tolerance = 1e-6)
  d$y[which(d$g != "c")[1:8]] <- 0
  fit <- suppressWarnings(gkw_reg(y ~ x, d, inflation = ~g))
  limits <- confint(fit, "(zero)_gc", method = "profile")
  expect_identical(limits[[1]], -Inf)
  held <- glm(y == 0 ~ I(g == "b"), binomial, d, offset = limits[[2]] * (g == "c"))
  free <- glm(y == 0 ~ g, binomial, d)
  expect_equal(twice_gain(free, held), qchisq(0.95, 1), tolerance = 1e-5)
})

test_that("a larger model with a lower likelihood is not tested in silence", {
  small <- gkw_reg(y ~ x, provinces)
  large <- gkw_reg(y ~ x + z, provinces)
  expect_silent(anova(small, large))
  large$loglik <- small$loglik - 1
  expect_warning(anova(small, large), "lower likelihood", class = "gkw_local_maximum")
})
