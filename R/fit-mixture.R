# A fit's error, in the coordinates of the regression with no covariate. The valley between the
# logs of the parameters is curved, so a normal error in those would soon leave it.

# `member` is the fit in its log units. Returns it as a regression's member, for `size` rows.
fit_for_mixture <- function(fit, member, size) {
  units <- log(fit_units(fit))
  root <- held_root(fit$root, member$undetermined)
  member$undetermined <- NULL
  spec <- reg_spec(fit$family, 0.5, "logit", NULL, mixture_shape(units, root), fit$method, NULL)
  parts <- interior_parts(spec)
  # A fixed parameter stays fixed only if it is a coordinate.
  if (all(fit$fixed %in% parts)) {
    at <- function(move) regression_predictors(fit$family, units + move, parts)
    moved <- apply(root, 2, function(column) {
      step <- unit_move / max(abs(column), unit_move)
      (at(step * column) - at(-step * column)) / (2 * step)
    })
    if (all(is.finite(moved))) {
      units <- at(0)
      root <- moved
      member$model <- spec
    }
  }
  member$root <- root
  member$eta <- matrix(units, size, length(units), byrow = TRUE)
  member
}

# Differences must be short, because the data can tie log(beta) to several hundred times log(alpha).
unit_move <- 1e-5

mixture_shape <- function(units, root) {
  skewed <- "beta" %in% names(units) &&
    has_skewed_error(units[["beta"]], sqrt(sum(root["beta", ]^2)))
  if (skewed) "alpha" else "beta"
}

regression_predictors <- function(family, units, parts) {
  if (family == "beta") {
    return(c(units[["gamma"]] - units[["delta"]], log(sum(exp(units)))))
  }
  parameters <- as.list(exp(units) - unit_shift(names(units)))
  median <- evaluate_family(family, parameters, "quantile", 0.5, TRUE, FALSE)
  unname(c(stats::qlogis(median), units[parts[-1]]))
}
