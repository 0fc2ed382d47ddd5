# How often a smooth's bands and prediction intervals cover, and its test rejects a true null.
# Usage, from the package's root: Rscript bench/smooth-coverage.R [samples]
source("bench/harness.R")
samples <- as.integer(c(commandArgs(trailingOnly = TRUE), 500)[[1]])

# The mean (beta) or the median (kw, gkw) bends with x, and z has no effect.
draw_curve <- function(n, family) {
  data <- data.frame(x = runif(n), z = runif(n))
  data$eta <- sin(2 * pi * data$x) + data$x - 1
  data$y <- draw_response(data$eta, family)
  data
}

one_sample <- function(n, family) {
  data <- draw_curve(n, family)
  new <- draw_curve(40, family)
  fit <- suppressWarnings(gkwjava::gkw_reg(y ~ s(x, bs = "cr") + s(z, bs = "cr"), data, family))
  band <- predict(fit, data, "link", interval = "confidence")
  range <- suppressWarnings(predict(fit, new, "quantile", c(0.05, 0.95), uncertainty = TRUE))
  100 * c(
    band = mean(band[, "lwr"] < data$eta & data$eta < band[, "upr"]),
    prediction = mean(range[, 1] < new$y & new$y < range[, 2]),
    rejects = fit$smooths$p_value[[2]] < 0.05, failed = fit$status == "failed"
  )
}

set.seed(1)
cases <- expand.grid(family = c("beta", "kw", "gkw"), n = c(100, 1000), stringsAsFactors = FALSE)
title <- "Percent: 95% bands (target 93 to 97), 90% predictions (88 to 92), 5% tests (at most 8)"
report(title, Map(function(n, family) {
  rates <- rowMeans(replicate(samples, one_sample(n, family)), na.rm = TRUE)
  met <- abs(rates[["band"]] - 95) <= 2 && abs(rates[["prediction"]] - 90) <= 2 &&
    rates[["rejects"]] <= 8
  data.frame(n, family, t(rates), target = if (met) "met" else "MISSED")
}, cases$n, cases$family))
