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
  found <- suppressWarnings( # It does not know `at`.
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
