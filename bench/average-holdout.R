# Five-fold held-out scores on 24 real regressions, beside betareg's; then the average's coverage.
# Usage, from the package's root: Rscript bench/average-holdout.R [method ...]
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

# Each returns the `log_density`, `probability` and `mean` of the responses, and the sample's
# `quantiles`.
from_rival <- function(fit, data, y) {
  if (inherits(fit, "gkw_reg")) {
    return(from_ours(fit, data, y, FALSE))
  }
  from_beta(predict(fit, data, type = "response"), predict(fit, data, type = "precision"), y)
}

from_beta <- function(mean, precision, y) {
  at <- function(f, x, ...) f(x, mean * precision, (1 - mean) * precision, ...)
  list(
    log_density = at(dbeta, y, log = TRUE), probability = at(pbeta, y), mean = mean,
    quantiles = sapply(levels, at, f = qbeta)[sampled(y), ]
  )
}

# mgcv gets the splines that the average's twins have, or smaller ones if it would run out of rows.
from_mgcv <- function(formula, data, new, y) {
  frame <- model.frame(formula, rbind(data, new))
  all <- data.frame(y = c(model.response(frame)), model.matrix(formula, frame)[, -1])
  fitted <- seq_len(nrow(data))
  curved <- vapply(all[fitted, -1], function(x) length(unique(x)) >= 10, NA)
  k <- min(8, (nrow(data) - ncol(all) - 1) %/% sum(curved) + 2)
  terms <- ifelse(curved, sprintf("s(%s, bs = 'cr', k = %d)", names(curved), k), names(curved))
  fit <- mgcv::gam(reformulate(terms, "y"), mgcv::betar(), all[fitted, ], method = "REML")
  from_beta(c(predict(fit, all[-fitted, ], type = "response")), fit$family$getTheta(TRUE), y)
}

from_ours <- function(fit, data, y, uncertainty = TRUE) {
  of <- function(...) predict(fit, ..., uncertainty = uncertainty)
  list(
    log_density = of(data, "density", y, elementwise = TRUE, log = TRUE),
    probability = of(data, "probability", y, elementwise = TRUE),
    mean = of(data, "mean"), quantiles = of(data[sampled(y), ], "quantile", levels)
  )
}

methods <- list(
  betareg = function(formula, data, ...) from_rival(fit_rival(formula, data), ...),
  by_aic = function(formula, data, ...) from_rival(rival_by_aic(formula, data), ...),
  beta = function(formula, data, ...) from_ours(gkw_reg(formula, data, "beta"), ...),
  gkw_plug_in = function(formula, data, ...) from_ours(gkw_reg(formula, data, "gkw"), ..., FALSE),
  gkw = function(formula, data, ...) from_ours(gkw_reg(formula, data, "gkw"), ...),
  mgcv = from_mgcv,
  average = function(formula, data, ...) from_ours(gkw_average(formula, data), ...),
  smooth = function(formula, data, ...) from_ours(gkw_average(formula, data, smooth = TRUE), ...)
)
chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen) > 0) methods <- methods[union("betareg", chosen)]

held_out <- function(method, set, folds) {
  colMeans(do.call(rbind, lapply(1:5, function(fold) {
    out <- folds == fold
    y <- set$y[out]
    found <- method(set$formula, set$data[!out, ], set$data[out, ], y)
    misses <- y[sampled(y)] - found$quantiles
    cbind(
      log_density = found$log_density,
      crps = 2 * mean(misses * (levels[col(misses)] - (misses < 0))),
      squared_error = (y - found$mean)^2,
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
  list(data.frame(set = names(sets), n, round(gains[, -1, drop = FALSE], 3))[order(n), ])
)
over_betareg <- function(score) t(scores[score, , ]) / scores[score, "betareg", ]
errors <- sqrt(over_betareg("squared_error"))
report(
  "Summary. The CRPS and the mean's RMSE are over betareg's, and coverage is of 90% intervals.",
  list(data.frame(
    method = names(methods), gain = colMeans(gains),
    under_100 = colMeans(gains[n < 100, ]), from_100 = colMeans(gains[n >= 100, ]),
    worst = apply(gains, 2, min), wins = colSums(gains > 0), crps = colMeans(over_betareg("crps")),
    rmse = colMeans(errors), worst_rmse = apply(errors, 2, max),
    coverage = 100 * rowMeans(scores["covered", , ])
  ))
)
targets <- data.frame(
  method = c("smooth", "smooth", "average", "average", "beta", "gkw"),
  gain = c("mean", "min", "mean", "min", "mean", "mean"),
  above = c(0.09, -0.06, 0.06, -0.05, 0.02, 0)
)
targets <- targets[targets$method %in% names(methods), ]
targets$found <- mapply(function(of, f) match.fun(f)(gains[, of]), targets$method, targets$gain)
report("Targets", list(cbind(targets, met = targets$found > targets$above)))

# The precision grows 180-fold along x, so a constant spread is wrong at both ends.
steep_shapes <- function(x) lapply(c(0.3, -0.3), function(b) plogis(b * x) * exp(3.5 + 1.3 * x))
x <- c(-2, 0, 2)
report(
  "The coverage of 90% intervals where the spread varies, over 12 samples. The target is 86 to 95.",
  lapply(intersect(c("average", "smooth"), names(methods)), function(method) {
    covered <- rowMeans(sapply(1:12, function(seed) {
      set.seed(seed)
      data <- data.frame(x = runif(300, -2, 2))
      data$y <- do.call(rbeta, c(300, steep_shapes(data$x)))
      fit <- gkw_average(y ~ x, data, smooth = method == "smooth")
      ends <- predict(fit, data.frame(x), "quantile", c(0.05, 0.95))
      100 * do.call(pbeta, c(list(ends), steep_shapes(x))) %*% c(-1, 1)
    }))
    data.frame(method, x, covered, met = covered >= 86 & covered <= 95)
  })
)
