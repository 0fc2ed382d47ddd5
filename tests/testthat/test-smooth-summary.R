d <- bent
fit <- gkw_reg(y ~ w + g + s(x) | s(z), d, "beta")

test_that("a summary lists each smooth, and not its coefficients", {
  found <- summary(fit)
  expect_identical(rownames(coef(found)), c("(Intercept)", "w", "gb", "gc", "(phi)_(Intercept)"))
  expect_identical(found$smooths[c("part", "term")], list2DF(list(
    part = c("mean", "phi"), term = c("s(x)", "s(z)")
  )))
  text <- printed_text(found)
  expect_match(text, "edf Ref.df Chi.sq p-value s[(]x[)] .*Precision.* s[(]z[)] ")
  expect_no_match(text, "s(x).1", fixed = TRUE)
  expect_match(printed_text(fit), paste("smooths: s.x.", signif(fit$smooths$edf[[1]], 4)))
  expect_match(printed_text(summary(gkw_reg(y ~ 0 + s(x), d))), "Median.* s[(]x[)] ")
})

test_that("degrees of freedom are the trace of the covariance times the information", {
  fixed <- gkw_reg(y ~ w + s(x, sp = 0.1) | s(z, sp = 1), d, "beta")
  shrunk <- mapply(function(term, sp, at) {
    penalty <- mgcv::smoothCon(term, d, absorb.cons = TRUE)[[1]]$S[[1]]
    9 - sp * sum(vcov(fixed)[at, at] * penalty)
  }, list(mgcv::s(x), mgcv::s(z)), c(0.1, 1), list(3:11, 13:21))
  expect_equal(fixed$smooths$edf, shrunk, tolerance = 1e-6)
  expect_equal(attr(logLik(fixed), "df"), 3 + sum(shrunk), tolerance = 1e-6)
  expect_equal(unlist(fixed$smooths$sp), c(0.1, 1))
  # The leverages use the expected information, and the covariance the observed.
  expect_equal(sum(hatvalues(fixed)), 2 + shrunk[[1]], tolerance = 0.02)
})

test_that("a summary says when k is too small, and the advice ends it", {
  small <- function(formula, data) summary(gkw_reg(formula, data, "beta"))$smooths$small_k
  waves <- seeded(2, transform(d, y = plogis(sin(30 * x) + rnorm(300, 0, 0.3))))
  # The first is too small to bend at all, and the second bends as far as it can.
  expect_true(small(y ~ s(x, k = 4), waves))
  expect_match(printed_text(summary(gkw_reg(y ~ s(x, k = 12), waves))), "too small for s[(]x[)]")
  expect_false(small(y ~ s(x, k = 48), waves))
  expect_identical(small(y ~ s(x) + s(w) + s(id, bs = "re") | s(z), d), logical(4))
})

test_that("anova() and drop1() take a smooth as one term, in any part", {
  dropped <- drop1(fit, test = "Chisq")
  expect_identical(rownames(dropped), c("<none>", "w", "g", "s(x)", "(phi)_s(z)"))
  constant <- update(fit, . ~ . | 1)
  expect_equal(dropped["(phi)_s(z)", "AIC"], AIC(constant))
  expect_equal(dropped["(phi)_s(z)", "Pr(>Chi)"], anova(constant, fit)[2, "Pr(>Chisq)"])
  expect_equal(anova(fit)["g", "logLik"], c(logLik(update(fit, . ~ w + g))))
  expect_lt(anova(update(fit, . ~ w + g + x), fit)[2, "Pr(>Chisq)"], 1e-10)
  # A smooth that is straight adds no degree of freedom, and no evidence.
  expect_gt(anova(fit, update(fit, . ~ g + s(x) + s(w, sp = 1e6)))[2, "Pr(>Chisq)"], 0.5)
  nested <- gkw_reg(y ~ s(x, k = 5) + te(x, z, k = 3), d, "beta")
  expect_equal(drop1(nested)[2, "AIC"], AIC(update(nested, . ~ te(x, z, k = 3))))
  expect_identical(labels(terms(step(update(fit, . ~ g + s(x)), trace = 0))), "s(x)")
  expect_match(complaint(add1(fit, ~ . + z, test = "Chisq")), "anova")
})

test_that("terms add up to the link, and draws follow the curve", {
  shares <- predict(fit, d[1:5, ], "terms")
  expect_identical(colnames(shares), c("w", "g", "s(x)"))
  expect_equal(rowSums(shares) + attr(shares, "constant"), predict(fit, d[1:5, ], "link"))
  draws <- as.matrix(simulate(fit, 200, seed = 1))
  scores <- (rowMeans(draws) - fitted(fit)) / sqrt(predict(fit, type = "variance") / 200)
  expect_lt(abs(mean(scores^2) - 1), 4 * sqrt(2 / 300))
})

test_that("smooths go with every family, link and kind of response", {
  skip_if_not_installed("survival")
  d$steps <- round(d$y, 2)
  fits <- c(
    lapply(names(free), function(family) gkw_reg(y ~ s(x) | s(z, k = 4), d, family)),
    list(
      gkw_reg(y ~ s(x), d, link = "cloglog", tau = 0.3, reml = TRUE, offset = w / 5),
      gkw_reg(y ~ s(x) | s(x), d, target = "parameters"), gkw_reg(steps ~ s(x), d, rounded = 0.01),
      gkw_reg(survival::Surv(pmin(y, 0.8), y < 0.8) ~ s(x), d), gkw_reg(y ~ s(x) + (1 | id), d)
    )
  )
  for (fit in fits) {
    expect_identical(summary(fit)$status, "converged")
    means <- predict(fit, transform(d, w = 0), "mean", re.form = NA)
    expect_gt(cor(qlogis(means), sin(6 * d$x)), 0.97)
  }
  zeros <- gkw_reg(ends ~ s(x), d, inflation = ~ s(z))
  expect_gt(cor(qlogis(predict(zeros, type = "zero")), sin(5 * d$z)), 0.9)
})

test_that("broom and parameters list a smooth once or not at all", {
  skip_if_not_installed("generics")
  table <- generics::tidy(fit, conf.int = TRUE)
  expect_identical(table$term[5:7], c("s(x)", "(phi)_(Intercept)", "(phi)_s(z)"))
  expect_identical(table$edf[c(5, 7)], fit$smooths$edf)
  expect_identical(generics::tidy(fit, parametric = TRUE)$estimate, unname(coef(summary(fit))[, 1]))
  expect_identical(generics::tidy(fit, parametric = FALSE)$p.value, fit$smooths$p_value)
  skip_if_not_installed("parameters")
  expect_identical(parameters::model_parameters(fit)$Parameter, rownames(coef(summary(fit))))
})

test_that("emmeans and marginaleffects follow the curve", {
  new <- data.frame(x = c(0.2, 0.7), w = 0, g = "b", z = 0.5)
  ours <- predict(fit, new, se.fit = TRUE)
  skip_if_not_installed("emmeans")
  grid <- summary(emmeans::emmeans(fit, ~x, at = lapply(new, unique), type = "response"))
  expect_equal(grid[c("response", "SE")], lapply(ours, unname), ignore_attr = TRUE)
  skip_if_not_installed("marginaleffects")
  found <- marginaleffects::predictions(fit, new)
  expect_equal(found$std.error, unname(ours$se.fit), tolerance = 1e-4)
  step <- (predict(fit, transform(new, x = x + 1e-5)) - ours$fit) / 1e-5
  expect_equal(marginaleffects::slopes(fit, new, "x")$estimate, unname(step), tolerance = 1e-3)
})

test_that("tools that would take a smooth's coefficients as free refuse it", {
  for (package in c("car", "lmtest", "sandwich", "effects")) skip_if_not_installed(package)
  expect_equal(car::Anova(fit)["w", "Chisq"], coef(summary(fit))["w", 3]^2)
  expect_identical(rownames(car::Anova(fit)), c("w", "g"))
  expect_match(complaint(lmtest::waldtest(fit, "s(x)")), "cannot test a smooth")
  for (tool in list(car::vif, lmtest::lrtest, sandwich::sandwich, effects::allEffects)) {
    expect_error(tool(fit), class = "gkw_smooth_unsupported")
  }
  errors <- sqrt(diag(seeded(1, sandwich::vcovBS(fit, R = 40))))
  expect_equal(errors[["w"]] / sqrt(vcov(fit)[["w", "w"]]), 1, tolerance = 0.4)
})

test_that("the printout says when a smooth repeats a plain term", {
  fit <- gkw_reg(y ~ w + s(x, by = w, k = 5), bent, "beta")
  expect_match(printed_text(fit), "^Beta regression.*Partly aliased: s[(]x[)]:w[.] ")
  expect_no_match(printed_text(update(fit, . ~ . - w)), "aliased")
})
