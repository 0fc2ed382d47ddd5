skip_if_not_installed("insight")

fits <- kinds_of_fit()
new <- data.frame(x = c(0.5, 2), z = 0.4, g = factor("b", c("a", "b", "c")), v = 1, w = 2)
held <- list(z = 0.4, g = "b", v = 1, w = 2)

test_that("insight's predictions and intervals are predict()'s", {
  for (fit in fits) {
    for (interval in c("confidence", "prediction")) {
      kind <- if (interval == "confidence") "expectation" else "prediction"
      found <- as.data.frame(insight::get_predicted(fit, new, kind, ci = 0.8, uncertainty = TRUE))
      wanted <- predict(fit, new, interval = interval, level = 0.8, uncertainty = TRUE)
      expect_equal(unname(as.matrix(found[-2])), unname(wanted))
    }
    found <- as.data.frame(insight::get_predicted(fit, new, "link", 0.9, vcov = 4 * vcov(fit)))
    expect_equal(found$SE, 2 * unname(predict(fit, new, "link", se.fit = TRUE)$se.fit))
    expect_equal(as.vector(insight::get_predicted(fit)), unname(predict(fit)))
  }
})

test_that("ggeffects predicts proportions, from a response that is written as percentages", {
  skip_if_not_installed("ggeffects")
  found <- ggeffects::ggpredict(fits$one_part, "x [0.5, 2]", condition = held[1:2])
  expect_equal(found$predicted, unname(predict(fits$one_part, new)))
})

test_that("ggeffects takes a level, a covariance, and the types of an inflated model", {
  skip_if_not_installed("ggeffects", "2.0.0")
  fit <- fits$inflated
  types <- c(fixed = "conditional", zero_inflated = "response", zi_prob = "zero")
  for (type in names(types)) {
    predicted <- function(...) ggeffects::ggpredict(fit, "x [0.5, 2]", 0.8, type, "mean", held, ...)
    found <- predicted()
    wanted <- predict(fit, new, types[[type]], interval = "confidence", level = 0.8)
    expect_equal(cbind(found$predicted, found$conf.low, found$conf.high), unname(wanted))
    expect_equal(predicted(vcov = 4 * vcov(fit))$std.error, 2 * found$std.error)
  }
  expect_error(ggeffects::ggpredict(fit, "x", type = "simulate"), "`type`")
})

test_that("ggeffects is told that a median is no expected value, and has no error on a mass", {
  skip_if_not_installed("ggeffects", "2.0.0")
  skip_if_not_installed("marginaleffects")
  d <- often_one()
  fit <- gkw_reg(y ~ x, d, inflation = ~x)
  predicted <- function(...) ggeffects::ggpredict(fit, "x", type = "zero_inflated", ...)
  expect_message(expect_warning(found <- predicted(), class = "gkw_steep_quantile"), "median")
  expect_identical(is.na(found$conf.low), c(FALSE, TRUE))
  expect_silent(found <- predicted(target = "mean"))
  expect_equal(found$predicted, as.vector(tapply(d$y, d$x, mean)), tolerance = 0.005)
  expect_error(ggeffects::ggpredict(fit, "x", target = "mean"), "zero_inflated")
  expect_warning(ggeffects::ggaverage(fit, "x", type = "zero_inflated"), "no expected value")
  expect_warning(marginaleffects::predictions(fit), class = "gkw_steep_quantile")
})

test_that("average slopes cover the covariates of every part, with the delta method's errors", {
  skip_if_not_installed("marginaleffects")
  skip_if_not_installed("numDeriv")
  for (fit in fits) {
    slopes <- marginaleffects::avg_slopes(fit, type = "mean")
    expect_setequal(slopes$term, intersect(names(new), names(fit$model)))
    for (name in intersect(slopes$term, c("x", "w"))) {
      slope <- function(fit) {
        moved <- function(by) replace(surveyed, name, surveyed[[name]] + by)
        mean(predict(fit, moved(1e-3), "mean") - predict(fit, moved(-1e-3), "mean")) / 2e-3
      }
      row <- slopes$term == name
      expect_equal(slopes$estimate[row], slope(fit), tolerance = 1e-5)
      # marginaleffects takes a forward difference of a difference.
      expect_equal(slopes$std.error[row], delta_errors(fit, slope), tolerance = 1e-3)
    }
  }
})

test_that("marginaleffects takes several quantiles, clusters, and groups from outside the model", {
  skip_if_not_installed("marginaleffects")
  skip_if_not_installed("numDeriv")
  skip_if_not_installed("sandwich")
  fit <- fits$two_parts
  quantiles <- function(fit) c(predict(fit, new, "quantile", at = c(0.2, 0.9)))
  found <- expect_no_warning(
    marginaleffects::predictions(fit, new, vcov = ~canton, type = "quantile", at = c(0.2, 0.9))
  )
  expect_equal(found$estimate, quantiles(fit))
  expect_equal(found$std.error, delta_errors(fit, quantiles, clustered(fit)), tolerance = 1e-4)
  means <- marginaleffects::avg_predictions(fit, by = "canton")$estimate
  expect_equal(means, as.vector(tapply(predict(fit), surveyed$canton, mean)))
  expect_error(marginaleffects::avg_slopes(fit, vcov = "HC3"), "HC1")
})

test_that("marginaleffects keeps offsets, and passes over aliased coefficients", {
  skip_if_not_installed("marginaleffects")
  fit <- gkw_reg(y ~ x + I(2 * x) + factor(w), surveyed, offset = z / 2)
  found <- marginaleffects::predictions(fit, marginaleffects::datagrid(model = fit, x = 1:2))
  wanted <- predict(fit, as.data.frame(found), se.fit = TRUE)
  expect_equal(found$estimate, unname(wanted$fit))
  expect_equal(found$std.error, unname(wanted$se.fit), tolerance = 1e-5)
})

test_that("marginaleffects warns once of a quantile of an inflated fit, and not of its mean", {
  skip_if_not_installed("marginaleffects")
  fit <- gkw_reg(ends ~ x, surveyed, inflation = ~x)
  steep <- "gkw_steep_quantile"
  for (effect in c(marginaleffects::avg_slopes, marginaleffects::avg_predictions)) {
    expect_no_warning(expect_warning(effect(fit), "\"mean\".*\"conditional\"", class = steep))
    expect_warning(effect(fits$inflated, type = "quantile", at = 0.5), class = steep)
    for (type in c("mean", "conditional")) expect_no_warning(effect(fit, type = type))
    for (smooth in fits[c("inflated", "two_parts")]) {
      expect_no_warning(effect(smooth, variables = "x"))
    }
  }
})

test_that("ggeffects' refusal of a prediction interval names a type that has one", {
  skip_if_not_installed("ggeffects", "2.0.0")
  limits <- function(type) {
    ggeffects::ggpredict(
      fits$inflated, "x [0.5, 2]", 0.95, type, "mean", held,
      interval = "prediction", uncertainty = FALSE
    )
  }
  for (type in c("fixed", "zi_prob")) expect_error(limits(type), "or type = \"zero_inflated\"")
  found <- limits("zero_inflated")
  wanted <- predict(fits$inflated, new, interval = "prediction", uncertainty = FALSE)
  expect_equal(cbind(found$predicted, found$conf.low, found$conf.high), unname(wanted))
})

test_that("ggeffects holds factor(k) at its first level, and a number that is cut at its mean", {
  skip_if_not_installed("ggeffects", "2.0.0")
  d <- transform(surveyed, k = rep_len(c(2, 5, 11), 47))
  fit <- gkw_reg(y ~ scale(x) + factor(k) + cut(z, c(-Inf, 0.5, Inf)), d)
  found <- ggeffects::ggpredict(fit, "x [1]")
  expect_equal(attr(found, "constant.values")$z, mean(d$z))
  expect_equal(found$predicted, unname(predict(fit, data.frame(x = 1, k = 2, z = mean(d$z)))))
  found <- ggeffects::ggpredict(fit, "k", condition = c(x = 1, z = 0.4))
  expect_equal(found$predicted, unname(predict(fit, data.frame(x = 1, k = c(2, 5, 11), z = 0.4))))
})

test_that("ggeffects' empirical margin is the average prediction over the fitted rows", {
  skip_if_not_installed("ggeffects", "2.0.0")
  skip_if_not_installed("marginaleffects")
  for (fit in fits) {
    type <- if (is_inflated(fit$spec)) "zero_inflated" else "fixed"
    found <- ggeffects::predict_response(fit, "x [0.5, 2]", margin = "empirical", type = type)
    wanted <- vapply(new$x, function(x) mean(predict(fit, replace(surveyed, "x", x))), 0)
    expect_equal(found$predicted, wanted)
  }
})

test_that("ggemmeans() refuses what it would mislabel", {
  skip_if_not_installed("ggeffects", "2.0.0")
  skip_if_not_installed("emmeans")
  said <- function(fit, ...) {
    printed <- capture.output(found <- ggeffects::ggemmeans(fit, "x [1,2]", ...))
    expect_null(found)
    paste(printed, collapse = " ")
  }
  fit <- gkw_reg(y ~ x, provinces)
  expect_match(said(update(fit, target = "parameters")), "use ggpredict")
  expect_match(said(fit, interval = "prediction"), "no prediction interval")
  found <- ggeffects::ggemmeans(fit, "x [1,2]", vcov = 4 * vcov(fit))
  wanted <- predict(fit, data.frame(x = 1:2), interval = "confidence", vcov = 4 * vcov(fit))
  expect_equal(cbind(found$predicted, found$conf.low, found$conf.high), unname(wanted))
})

skip_if_not_installed("effects")

test_that("effects are predictions at the other covariates' means, under any link and basis", {
  for (link in c("logit", "loglog")) {
    d <- surveyed
    fit <- gkw_reg(
      percent / 100 ~ poly(x, 2) + z | v, d,
      link = link, subset = w > 1, offset = v / 9
    )
    means <- colMeans(d[d$w > 1, c("z", "v")])
    rm(d)
    new <- data.frame(x = c(0.5, 2), as.list(means))
    found <- as.data.frame(effects::Effect("x", fit, xlevels = list(x = new$x)))
    wanted <- predict(fit, new, interval = "confidence")
    expect_equal(unname(as.matrix(found[c("fit", "lower", "upper")])), unname(wanted))
  }
})

test_that("a fit by REML has t intervals", {
  fit <- gkw_reg(y ~ x, surveyed, reml = TRUE)
  found <- as.data.frame(effects::Effect("x", fit, xlevels = list(x = 1:2)))
  link <- predict(fit, found, "link", se.fit = TRUE)
  expect_equal(found$upper, unname(plogis(link$fit + qt(0.975, 45) * link$se.fit)))
})

test_that("effects takes factors and a covariance, and refuses what the link does not give", {
  fits <- kinds_of_fit()
  fit <- fits$two_parts
  found <- effects::allEffects(fit)$g
  expect_equal(c(found$fit[2:3] - found$fit[1]), unname(coef(fit)[c("gb", "gc")]))
  expect_equal(effects::Effect("g", fit, vcov. = function(x) 4 * vcov(x))$se, 2 * found$se)
  expect_equal(effects::predictorEffect("g", fit)$fit, found$fit)
  expect_error(effects::Effect("x", fits$inflated), "use marginaleffects")
  expect_error(effects::Effect("x", fit, residuals = TRUE), "no partial residuals")
})
