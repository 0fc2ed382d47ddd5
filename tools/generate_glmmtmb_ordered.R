# Writes tests/testthat/reference/glmmtmb-ordered.csv, so that the tests need no glmmTMB.
# Usage, from the package's root: Rscript tools/generate_glmmtmb_ordered.R
# It needs a recent glmmTMB, since ordbeta() stops with an error in 1.1.5.
source("bench/sets.R")

figures <- function(set, model) {
  fit <- glmmTMB::glmmTMB(set$formula, set$data, glmmTMB::ordbeta())
  y <- stats::model.response(stats::model.frame(fit))
  # The cutpoint of an end that never occurs runs off to infinity.
  ends <- c(any(y == 0), any(y == 1))
  estimates <- fit$fit$par
  errors <- sqrt(diag(fit$sdr$cov.fixed))
  kept <- c(grep("^beta", names(estimates)), which(names(estimates) == "psi")[ends])
  values <- list(
    loglik = -fit$fit$objective, coefficient = estimates[kept], error = errors[kept],
    deviation = unlist(lapply(glmmTMB::VarCorr(fit)$cond, attr, "stddev"))
  )
  data.frame(
    model,
    quantity = rep(names(values), lengths(values)), value = signif(unlist(values), 12)
  )
}

sets <- c(end_sets(), end_panels())
utils::write.csv(
  do.call(rbind, Map(figures, sets, names(sets))), "tests/testthat/reference/glmmtmb-ordered.csv",
  row.names = FALSE, quote = FALSE
)
