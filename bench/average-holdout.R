# Five-fold held-out scores on 24 real regressions, beside betareg's.
# Usage, from the package's root: Rscript bench/average-holdout.R
library(gkwjava)
source("bench/harness.R")
source("bench/sets.R")
set.seed(1)

# Without betareg the rival is the same model, from gkw_reg().
fit_rival <- if (has_package("betareg")) {
  getExportedValue("betareg", "betareg")
} else {
  function(formula, data) gkw_reg(formula, data, "beta")
}

# Adds the first part's terms to the precision one at a time, for as long as that lowers the AIC.
rival_by_aic <- function(formula, data) {
  with_precision <- function(terms) {
    formula[[3]] <- call("|", formula[[3]], str2lang(paste(c("1", terms), collapse = " + ")))
    tryCatch(fit_rival(formula, data), error = function(e) NULL, warning = function(w) NULL)
  }
  best <- fit_rival(formula, data)
  chosen <- character()
  repeat {
    left <- setdiff(labels(terms(formula)), chosen)
    fits <- lapply(left, function(term) with_precision(c(chosen, term)))
    scores <- vapply(fits, function(fit) if (is.null(fit)) Inf else AIC(fit), 0)
    if (!any(scores < AIC(best))) {
      return(best)
    }
    best <- fits[[which.min(scores)]]
    chosen <- c(chosen, left[[which.min(scores)]])
  }
}

# The continuous ranked probability score is twice the mean quantile loss. Quantiles are slow, so it
# is taken at 10 levels, on an even sample of at most 20 rows of each fold.
levels <- (1:10 - 0.5) / 10
sampled <- function(y) unique(round(seq(1, length(y), length.out = 20)))

# Each returns the `log_density` and `probability` of the responses, and the sample's `quantiles`.
from_rival <- function(fit, data, y) {
  if (inherits(fit, "gkw_reg")) {
    return(from_ours(fit, data, y, FALSE))
  }
  mean <- predict(fit, data, type = "response")
  precision <- predict(fit, data, type = "precision")
  at <- function(f, x, ...) f(x, mean * precision, (1 - mean) * precision, ...)
  list(
    log_density = at(dbeta, y, log = TRUE), probability = at(pbeta, y),
    quantiles = sapply(levels, at, f = qbeta)[sampled(y), ]
  )
}

from_ours <- function(fit, data, y, uncertainty = TRUE) {
  of <- function(...) predict(fit, ..., uncertainty = uncertainty)
  list(
    log_density = of(data, "density", y, elementwise = TRUE, log = TRUE),
    probability = of(data, "probability", y, elementwise = TRUE),
    quantiles = of(data[sampled(y), ], "quantile", levels)
  )
}

methods <- list(
  betareg = function(formula, data, ...) from_rival(fit_rival(formula, data), ...),
  by_aic = function(formula, data, ...) from_rival(rival_by_aic(formula, data), ...),
  beta = function(formula, data, ...) from_ours(gkw_reg(formula, data, "beta"), ...),
  gkw_plug_in = function(formula, data, ...) from_ours(gkw_reg(formula, data, "gkw"), ..., FALSE),
  gkw = function(formula, data, ...) from_ours(gkw_reg(formula, data, "gkw"), ...),
  average = function(formula, data, ...) from_ours(gkw_average(formula, data), ...)
)

held_out <- function(method, set, folds) {
  colMeans(do.call(rbind, lapply(1:5, function(fold) {
    out <- folds == fold
    y <- set$y[out]
    found <- method(set$formula, set$data[!out, ], set$data[out, ], y)
    misses <- y[sampled(y)] - found$quantiles
    cbind(
      log_density = found$log_density,
      crps = 2 * mean(misses * (levels[col(misses)] - (misses < 0))),
      covered = abs(found$probability - 0.5) <= 0.45
    )
  })))
}

sets <- open_sets()
n <- vapply(sets, function(set) length(set$y), 0)
scores <- simplify2array(lapply(sets, function(set) {
  folds <- sample(rep_len(1:5, length(set$y)))
  sapply(methods, held_out, set, folds)
}))
gains <- t(scores["log_density", , ]) - scores["log_density", "betareg", ]
report(
  "Held-out log density a row, less betareg's. beta and gkw are with uncertainty.",
  list(data.frame(set = names(sets), n, round(gains[, -1], 3))[order(n), ])
)
report("Summary. The CRPS is over betareg's, and coverage is of 90% intervals.", list(data.frame(
  method = names(methods), gain = colMeans(gains),
  under_100 = colMeans(gains[n < 100, ]), from_100 = colMeans(gains[n >= 100, ]),
  worst = apply(gains, 2, min), wins = colSums(gains > 0),
  crps = colMeans(t(scores["crps", , ]) / scores["crps", "betareg", ]),
  coverage = 100 * rowMeans(scores["covered", , ])
)))
found <- c(colMeans(gains)[c("average", "beta", "gkw")], worst = min(gains[, "average"]))
targets <- c(0.055, 0.02, 0, -0.05)
report("Targets", list(data.frame(
  gain_of = c("the average", "beta", "gkw", "the average, on its worst set"),
  found, above = targets, met = found > targets
)))
