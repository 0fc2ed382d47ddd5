# Quadrature on panels whose rounded zeros may come from a mass or from the inside, beside a fine
# grid in base R.

source("tests/testthat/helper-quadrature.R", local = TRUE)

fit_panel <- function(rows, ...) {
  gkwjava::gkw_reg(y ~ x + (1 | g), rows, "beta", rounded = 1 / 60, inflation = ~1, ...)
}

seeds <- do.call(rbind, lapply(1:25, function(seed) {
  set.seed(seed)
  rows <- rounded_panel()
  usual <- suppressWarnings(suppressMessages(fit_panel(rows)))
  exact <- suppressWarnings(fit_panel(rows, nAGQ = 25))
  errors <- sqrt(diag(vcov(usual)))
  data.frame(
    seed,
    default = if (is.null(usual$call$nAGQ)) "Laplace" else "quadrature",
    failed = "failed" %in% c(usual$status, exact$status),
    moved = max(abs(coef(usual) - coef(exact)) / errors, na.rm = TRUE),
    warned = !is.null(usual$poor_laplace),
    loglik = exact$loglik, less_grid = exact$loglik - panel_loglik(rows, estimates_of(exact))
  )
}))
report("25 panels: the default fit, its distance from nAGQ = 25 in SEs, and that fit", list(seeds))
cat(sprintf(
  "%d failed; nAGQ = 25 is within %.2g of the grid. The targets, 0 and 0.01, are %s.\n",
  sum(seeds$failed), max(abs(seeds$less_grid)),
  if (!any(seeds$failed) && max(abs(seeds$less_grid)) < 0.01) "met" else "MISSED"
))
