# Writes tests/testthat/reference/glmmtmb-small.csv: small data sets of R with glmmTMB's fits to
# them, for the Java tests. Usage, from the package's root: Rscript tools/generate_glmmtmb_small.R
chicks <- with(
  subset(ChickWeight, as.integer(as.character(Chick)) <= 14 & Time %% 4 == 0),
  data.frame(y = weight / 400, x = Time / 8, a = as.integer(as.character(Chick)), b = 1)
)
plants <- with(CO2, data.frame(
  y = uptake / 50, x = round(log(conc), 2), a = as.integer(Type:Treatment), b = as.integer(Plant)
))
cases <- list(
  intercept = list(y ~ x + (1 | a), chicks),
  slope = list(y ~ x + (x | a), chicks),
  independent = list(y ~ x + (1 | a) + (0 + x | a), chicks),
  crossed = list(y ~ x + (1 | a) + (1 | b), transform(chicks, b = 2 * x)),
  nested = list(y ~ x + (1 | a) + (1 | b), plants),
  none = list(y ~ x, plants)
)

figures <- function(case, model, reml) {
  fit <- glmmTMB::glmmTMB(case[[1]], case[[2]], glmmTMB::beta_family(), REML = reml)
  at <- fit$obj$env$last.par.best
  effects <- names(at)[fit$obj$env$random] == "b"
  # The effects' own block of the Hessian gives their spread at known coefficients.
  hessian <- if (any(effects)) fit$obj$env$spHess(at, random = TRUE)[effects, effects]
  values <- c(case[[2]], list(
    loglik = stats::logLik(fit), df = attr(stats::logLik(fit), "df"),
    coefficients = c(glmmTMB::fixef(fit)$cond, log(stats::sigma(fit))),
    errors = sqrt(diag(stats::vcov(fit)$cond)), link = stats::predict(fit),
    link_errors = stats::predict(fit, se.fit = TRUE)$se.fit,
    covariances = unlist(glmmTMB::VarCorr(fit)$cond), modes = at[names(at) == "b"],
    deviations = if (any(effects)) sqrt(diag(solve(as.matrix(hessian))))
  ))
  cells <- lapply(values, function(x) {
    if (length(x) > 0) paste(signif(x, 8), collapse = " ") else "-"
  })
  data.frame(model, reml, cells)
}

tables <- lapply(c(FALSE, TRUE), function(reml) Map(figures, cases, names(cases), reml))
utils::write.csv(
  do.call(rbind, unlist(tables, recursive = FALSE)), "tests/testthat/reference/glmmtmb-small.csv",
  row.names = FALSE, quote = FALSE
)
