# Ordered ends: how well they predict real data, and their speed beside glmmTMB's ordbeta().
source("bench/sets.R", local = TRUE)

# The mean log density of rows that a fit has not seen, over five folds. A fold that holds all of an
# end leaves no mass there, under any of the models: those rows are left out.
held_out <- function(set, fold, inflation) {
  y <- stats::model.response(stats::model.frame(set$formula, set$data))
  scores <- lapply(1:5, function(k) {
    fit <- suppressWarnings(
      gkwjava::gkw_reg(set$formula, set$data[fold != k, ], "beta", inflation = inflation)
    )
    new <- fold == k & (!y %in% 0:1 | y %in% y[fold != k])
    predict(fit, set$data[new, ], "density", at = y[new], elementwise = TRUE, log = TRUE)
  })
  mean(unlist(scores))
}

sets <- end_sets()
gains <- t(vapply(sets, function(set) {
  rowMeans(replicate(5, {
    fold <- sample(rep_len(1:5, nrow(set$data)))
    masses <- list(constant = ~1, ordered = "ordered", covariates = set$formula[-2])
    scores <- vapply(masses, held_out, 0, set = set, fold = fold)
    scores[-1] - scores[[1]]
  }))
}, c(ordered = 0, covariates = 0)))
report("Ordered ends: held-out log density less that of inflation = ~ 1, over five splits", list(
  data.frame(set = names(sets), gains, goal = NA, met = NA),
  data.frame(set = "mean", t(colMeans(gains)), goal = 0.06, met = mean(gains[, "ordered"]) > 0.06)
))

# About a tenth of the rows are at each end.
draw_sliders <- function(n) {
  data <- draw_groups(n, "intercept")
  latent <- attr(data, "eta") + rlogis(n)
  data$y[latent < -2.8] <- 0
  data$y[latent > 1.8] <- 1
  data
}

# glmmTMB 1.1.5 has ordbeta(), but it stops with an error.
has_rival <- has_package("glmmTMB") && packageVersion("glmmTMB") > "1.1.5"
formula <- y ~ x1 + x2 + x3 + x4 + (1 | g)
report("With random intercepts, in groups of 10: ms, and glmmTMB's time over beta's", lapply(
  c(1000, 20000), function(n) {
    data <- draw_sliders(n)
    fits <- lapply(c(beta = "beta", kw = "kw", gkw = "gkw"), function(family) {
      function(i) gkwjava::gkw_reg(formula, data, family, inflation = "ordered")
    })
    ours <- time_each(fits, warm_up = 1, rounds = 3, pick = min)
    theirs <- if (has_rival) glmmtmb_seconds(formula, data, glmmTMB::ordbeta()) else NA
    ratio <- theirs / ours[["beta"]]
    data.frame(n, t(1000 * ours), glmmTMB = 1000 * theirs, ratio, goal = 10, met = ratio >= 10)
  }
))
