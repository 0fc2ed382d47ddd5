# A seeded simulation of gkw_fit(): interval coverage, and the share of each status.
# Usage, from the package's root: Rscript bench/coverage.R [samples for each cell]
library(gkwjava)
source("bench/harness.R")
set.seed(1)
samples <- as.integer(c(commandArgs(trailingOnly = TRUE), 500)[[1]])

at_truth <- function(prefix, family, first) {
  f <- ours(paste0(prefix, sub("beta", "beta_", family)))
  do.call(f, c(list(first), as.list(truth[families[[family]]])))
}

probs <- c(median = 0.5, q99 = 0.99)

# Whether a fit's intervals hold the true quantiles, and what kind of fit it is.
outcome <- function(fit, true) {
  limits <- suppressWarnings(quantile(fit, probs), classes = "gkw_cut_off")
  covered <- (limits[, "lower"] <= true & true <= limits[, "upper"]) %in% TRUE
  kinds <- c("boundary", "ridge", "failed")
  c(setNames(c(covered, fit$status == kinds), c(names(probs), kinds)), cut_off = any(fit$cut_off))
}

cell <- function(family, n) {
  true <- at_truth("q", family, probs)
  data <- replicate(samples, at_truth("r", family, n), simplify = FALSE)
  do.call(rbind, lapply(c("penalised", "ml"), function(method) {
    found <- sapply(data, function(x) outcome(gkw_fit(x, family, method = method), true))
    data.frame(family, n, method, as.list(100 * rowMeans(found)))
  }))
}
shares <- do.call(rbind, Map(cell, rep(names(families), each = 2), c(50, 200)))
report(
  paste("Percent of", samples, "own samples: 95% intervals that cover, and kinds of fit"),
  list(shares)
)

coverage <- do.call(rbind, lapply(c("kw", "beta"), function(family) {
  true <- truth[families[[family]]]
  covered <- replicate(8 * samples, {
    limits <- confint(gkw_fit(at_truth("r", family, 200), family))
    limits[, 1] <= true & true <= limits[, 2]
  })
  data.frame(family, parameter = names(true), percent = 100 * rowMeans(covered))
}))
report(paste("Coverage of 95% profile intervals,", 8 * samples, "samples of 200"), list(coverage))

stopifnot(
  coverage$percent >= 93, coverage$percent <= 97,
  shares$failed == 0, shares$ridge[shares$method == "penalised"] == 0
)
