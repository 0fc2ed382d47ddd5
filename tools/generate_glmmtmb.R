# Writes tests/testthat/reference/glmmtmb.csv, so that the tests need no glmmTMB.
# Usage, from the package's root: Rscript tools/generate_glmmtmb.R
source("tests/testthat/helper-mixed.R")

figures <- function(panel, model, reml) {
  fit <- glmmTMB::glmmTMB(panel[[1]], panel[[2]], glmmTMB::beta_family(), REML = reml)
  values <- list(
    loglik = stats::logLik(fit), coefficient = glmmTMB::fixef(fit)$cond,
    error = sqrt(diag(stats::vcov(fit)$cond)), log_precision = log(stats::sigma(fit)),
    deviation = unlist(lapply(glmmTMB::VarCorr(fit)$cond, attr, "stddev"))
  )
  data.frame(
    model, reml,
    quantity = rep(names(values), lengths(values)), value = signif(unlist(values), 12)
  )
}

panels <- real_panels()
tables <- lapply(c(FALSE, TRUE), function(reml) Map(figures, panels, names(panels), reml))
utils::write.csv(
  do.call(rbind, unlist(tables, recursive = FALSE)), "tests/testthat/reference/glmmtmb.csv",
  row.names = FALSE, quote = FALSE
)
