# The memory of long predictions, each in a new process: how far its peak grows during the call.

long_prediction <- function(rows, quantiles, levels, errors) {
  callr::r(args = list(rows, quantiles, levels, errors), function(rows, quantiles, levels, errors) {
    source("bench/harness.R")
    set.seed(1)
    data <- draw_regression(rows)
    data$g <- factor(sample(levels, rows, TRUE))
    fit <- gkwjava::gkw_reg(y ~ x1 + g, data[1:2000, ])
    before <- peak_mb()
    seconds <- elapsed(predict(fit, data, "quantile", ppoints(quantiles), errors))
    data.frame(
      rows, quantiles, levels, errors, seconds,
      result_mb = 8 * rows * quantiles * (1 + errors) / 2^20, growth_mb = peak_mb() - before
    )
  })
}

report("Long predictions. The target is a growth of the result plus a constant.", Map(
  long_prediction,
  rows = c(1e5, 4e5, 2e4), quantiles = c(200, 200, 50), levels = c(2, 2, 100),
  errors = c(FALSE, FALSE, TRUE)
))
