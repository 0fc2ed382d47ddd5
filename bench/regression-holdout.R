# Five-fold held-out log density of median regressions on real data, less that of betareg.
# Usage, from the package's root: Rscript bench/regression-holdout.R
library(gkwjava)
source("bench/harness.R")
source("bench/models.R")
set.seed(1)

# Without betareg the rival is the same model, from gkw_reg().
fit_rival <- if (has_package("betareg")) {
  getExportedValue("betareg", "betareg")
} else {
  function(formula, data) gkw_reg(formula, data, "beta")
}

held_out <- function(fitter, model, folds) {
  y <- as.double(model.response(model.frame(model$formula, model$data)))
  mean(unlist(lapply(1:5, function(fold) {
    fit <- fitter(model$formula, model$data[folds != fold, ])
    out <- folds == fold
    density <- predict(fit, model$data[out, ], type = "density", at = y[out])
    log(if (is.matrix(density)) diag(density) else density) # betareg pairs rows with values.
  })))
}

tried <- c("beta", "kw", "ekw", "mc", "bkw", "kkw", "gkw")
scores <- do.call(rbind, Map(function(name, model) {
  folds <- sample(rep_len(1:5, nrow(model$data)))
  ours <- vapply(tried, function(family) {
    held_out(function(formula, data) gkw_reg(formula, data, family), model, folds)
  }, 0)
  data.frame(name, n = length(folds), t(round(ours - held_out(fit_rival, model, folds), 3)))
}, names(real_models), real_models))
report("Held-out log density a row, less betareg's", list(scores[order(scores$n), ]))

over <- function(label, rows, statistic) {
  data.frame(label, sets = sum(rows), lapply(scores[rows, tried], statistic))
}
report("Summary", list(
  over("mean, 100 rows or more", scores$n >= 100, mean),
  over("mean, fewer", scores$n < 100, mean),
  over("wins", scores$n > 0, function(gain) sum(gain > 0)),
  over("worst", scores$n > 0, min)
))
