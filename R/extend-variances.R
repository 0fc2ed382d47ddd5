# insight's variances of a mixed model, from which performance takes the ICC and R-squared.

# Java's VarianceComponents, over the fit's own rows.
variance_components <- function(fit) {
  member <- list(
    model = fit$spec, eta = linear_predictors(fit, fit$model), groupings = own_groupings(fit),
    counts = frame_weights(fit$model)
  )
  call_predictions("variances", list(member), list())
}

# nolint start: object_name_linter.

# A variance of 0 is an ordinary result here, so no `tolerance` marks a fit as singular. The
# residual variance needs no `null_model`.
#' @exportS3Method insight::get_variance
get_variance.gkw_reg <- function(x, component = "all", verbose = TRUE, approximation = "lognormal",
                                 model_component = NULL, ...) {
  check_user_dots(...)
  check_mixed(x, "get_variance()")
  if (!identical(approximation, "lognormal")) {
    abort("a gkw_reg has one residual variance, with no choice of `approximation`")
  }
  if (is_inflated(x$spec) && !all(model_component %in% "conditional")) {
    abort("the link of 0 or 1 is infinite, so `model_component` can only be \"conditional\"")
  }
  kinds <- c(
    "fixed", "random", "residual", "distribution", "dispersion", "intercept", "slope",
    "rho01", "rho00"
  )
  component <- match_choice(component, c("all", kinds), "component")
  found <- variance_components(x)
  values <- c(
    list(
      var.fixed = found$fixed, var.random = found$random, var.residual = found$residual,
      var.distribution = found$residual, var.dispersion = 0
    ),
    effect_variances(x)
  )
  Filter(length, values[component == "all" | kinds == component])
}

# nolint end

# The entries of VarCorr(), in insight's four kinds and under its names.
effect_variances <- function(fit) {
  table <- as.data.frame(VarCorr(fit))
  own <- is.na(table$var2)
  intercept <- table$var1 == "(Intercept)"
  slope <- paste0(table$grp, ".", table$var1)
  list(
    var.intercept = stats::setNames(table$vcov, table$grp)[own & intercept],
    var.slope = stats::setNames(table$vcov, slope)[own & !intercept],
    cor.slope_intercept = stats::setNames(table$sdcor, table$grp)[!own & intercept],
    cor.slopes = stats::setNames(table$sdcor, paste0(slope, "-", table$var2))[!own & !intercept]
  )
}
