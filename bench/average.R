# gkw_average() beside one betareg fit and one gam(), and the cost of each kind of prediction.

report(
  "The average: ms, and its time over one fit's. The target is at most 3 of betareg's.",
  lapply(c(1e3, 1e5), function(n) {
    data <- draw_regression(n)
    fits <- list(
      average = function(i) gkwjava::gkw_average(one_part, data),
      gkw = function(i) gkwjava::gkw_reg(one_part, data, "gkw"),
      betareg = function(i) getExportedValue("betareg", "betareg")(one_part, data)
    )[c(TRUE, TRUE, has_package("betareg"))]
    times <- time_each(fits, warm_up = 2, round = 0.2, rounds = if (n > 1000) 3 else 9)
    ratios <- times[[1]] / times
    data.frame(n, ms = 1000 * times[[1]], gkw = ratios[2], betareg = ratios[3])
  })
)

report(
  "With twins of three curves: ms, and the time over one gam()'s. The target is at most 5.",
  lapply(c(1e3, 1e5), function(n) {
    data <- draw_curves(n)
    curves <- reformulate(sprintf("s(x%d, bs = 'cr', k = 8)", 1:3), "y")
    fits <- list(
      function(i) gkwjava::gkw_average(y ~ x1 + x2 + x3, data, smooth = TRUE),
      function(i) mgcv::gam(curves, mgcv::betar(), data, method = "REML")
    )
    times <- if (n > 1000) {
      vapply(fits, function(fit) elapsed(fit()), 0)
    } else {
      time_each(fits, warm_up = 5, round = 0.2, rounds = 5)
    }
    ratio <- times[[1]] / times[[2]]
    data.frame(n, ms = 1000 * times[[1]], gam = ratio, target = if (ratio <= 5) "met" else "MISSED")
  })
)

report("Prediction with uncertainty: ms a row, for 100 new rows", lapply(c(100, 1e4), function(n) {
  data <- draw_regression(n)
  new <- draw_regression(100)
  tried <- c(beta = "beta", kw = "kw", gkw = "gkw")
  fits <- lapply(tried, function(family) gkwjava::gkw_reg(one_part, data, family))
  fits$average <- gkwjava::gkw_average(one_part, data)
  fits$twins <- gkwjava::gkw_average(one_part, data, smooth = TRUE)
  costs <- sapply(fits, function(fit) {
    of <- function(...) function(i) predict(fit, new, uncertainty = TRUE, ...)
    kinds <- list(density = of("density", 0.3), quantile = of("quantile", 0.9), mean = of("mean"))
    1000 * time_each(kinds, warm_up = 0.3, rounds = 3) / nrow(new)
  })
  data.frame(fitted_rows = n, type = c("density", "quantile", "mean"), costs)
}))
