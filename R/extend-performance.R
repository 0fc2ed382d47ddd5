# Methods for performance.

# nolint start: object_name_linter.

#' @exportS3Method performance::r2
r2.gkw_reg <- function(model, ci = NULL, ...) {
  check_user_dots(...)
  check_reg(model)
  if (is_number(ci)) abort("the pseudo R-squared has no confidence interval")
  label <- paste0("Pseudo R2", if (is_inflated(model$spec)) " inside (0, 1)")
  structure(
    list(R2 = stats::setNames(pseudo_r_squared(model), label)),
    model_type = family_table[[model$family]]$title, class = c("r2_generic", "list")
  )
}

#' @exportS3Method performance::model_performance
model_performance.gkw_reg <- function(model, metrics = "all", estimator = NULL, ...) {
  check_user_dots(...)
  check_estimator(model, estimator)
  spare <- model$nobs - model$df - 1
  measures <- list(
    AIC = function() stats::AIC(model),
    AICc = function() {
      if (spare > 0) stats::AIC(model) + 2 * model$df * (model$df + 1) / spare else NA_real_
    },
    BIC = function() stats::BIC(model), R2 = function() pseudo_r_squared(model),
    RMSE = function() sqrt(performance_mse.gkw_reg(model))
  )
  if (is_mixed(model)) measures <- append(measures, variance_shares(model), 4)
  if (identical(metrics, "all")) metrics <- names(measures)
  if (identical(metrics, "common")) metrics <- setdiff(names(measures), "AICc")
  chosen <- toupper(names(measures)) %in% toupper(metrics)
  unknown <- metrics[!toupper(metrics) %in% toupper(names(measures))]
  if (!any(chosen)) abort("`metrics` must be among ", listed(names(measures)))
  if (length(unknown) > 0) warn_no_effect("a gkw_reg has no ", listed(unknown))
  table <- as.data.frame(lapply(measures[chosen], function(measure) measure()))
  structure(table, class = c("performance_model", "data.frame"))
}

#' @exportS3Method performance::performance_mse
performance_mse.gkw_reg <- function(model, ...) {
  check_user_dots(...)
  mean_of_residuals(model, function(x) x^2)
}

#' @exportS3Method performance::performance_mae
performance_mae.gkw_reg <- function(model, ...) {
  check_user_dots(...)
  mean_of_residuals(model, abs)
}

#' @exportS3Method performance::check_singularity
check_singularity.gkw_reg <- function(x, check = "model", ...) {
  check_user_dots(...)
  check_reg(x)
  match_choice(check, "model", "check")
  length(boundary_notes(x)) > 0
}

#' @exportS3Method performance::check_collinearity
check_collinearity.gkw_reg <- function(x, component = "conditional", ...) {
  if (!identical(in_component(x, component), in_component(x, "conditional"))) {
    abort("check_collinearity() describes the first part of a gkw_reg alone")
  }
  refuse_smooths(x, "check_collinearity()", "Use it on a fit with plain terms.")
  default_method("check_collinearity", "performance")(x, ...)
}

# nolint end

# The measures that performance gives a mixed model, as functions that share one computation.
variance_shares <- function(fit) {
  delayedAssign("found", variance_components(fit))
  share <- function(part, whole) function() sum(unlist(found[part])) / sum(unlist(found[whole]))
  all <- c("fixed", "random", "residual")
  list(
    R2_conditional = share(all[-3], all), R2_marginal = share("fixed", all),
    ICC = share("random", all[-1])
  )
}

# NA if any row is censored, since the others are no fair sample.
mean_of_residuals <- function(fit, loss) {
  stats::weighted.mean(loss(residuals(unpadded(fit), "response")), weights(unpadded(fit)))
}
