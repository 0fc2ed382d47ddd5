# Methods for parameters, whose table modelsummary also prints. It merges the tables below by
# the coefficients' names, which differ between parts.

# nolint start: object_name_linter.

#' @exportS3Method parameters::model_parameters
model_parameters.gkw_reg <- function(model, ..., component = "all", vcov = NULL, vcov_args = NULL,
                                     standardize = NULL, effects = "all") {
  first <- in_component(model, component)[[1]]
  effects <- match_choice(effects, c("all", "fixed", if (is_mixed(model)) "random"), "effects")
  if (!is.null(standardize)) {
    abort("`standardize` is not available for a gkw_reg: fit it to covariates made by scale()")
  }
  # Found once, and here, where an error in it keeps its message.
  vcov <- requested_covariance(model, vcov, vcov_args)
  method <- utils::getS3method("model_parameters", "default", envir = asNamespace("parameters"))
  table <- method(model, ..., component = component, vcov = vcov)
  components <- coefficient_components(model)[match(table$Parameter, names(model$coefficients))]
  table$Component <- if (length(unique(components)) > 1) components
  if (is_mixed(model) && first && effects != "fixed") {
    table <- with_variance_rows(table, model, effects == "all")
  }
  structure(table, object_name = deparse1(substitute(model), nlines = 1))
}

#' @exportS3Method parameters::standard_error
standard_error.gkw_reg <- function(model, component = "all", vcov = NULL, vcov_args = NULL, ...) {
  check_user_dots(...)
  errors <- chosen_errors(model, requested_covariance(model, vcov, vcov_args))
  component_table(model, component, list(SE = errors))
}

#' @exportS3Method parameters::p_value
p_value.gkw_reg <- function(model, dof = NULL, method = NULL, component = "all", vcov = NULL,
                            vcov_args = NULL, ...) {
  check_user_dots(...)
  ratios <- wald_table(model, requested_covariance(model, vcov, vcov_args))[, 3]
  p <- 2 * stats::pt(-abs(ratios), method_df(model, method, dof))
  component_table(model, component, list(p = p))
}

#' @exportS3Method parameters::ci
ci.gkw_reg <- function(x, ci = 0.95, dof = NULL, method = NULL, component = "all", vcov = NULL,
                       vcov_args = NULL, ...) {
  check_user_dots(...)
  vcov <- requested_covariance(x, vcov, vcov_args)
  df <- method_df(x, method, dof)
  do.call(rbind, lapply(ci, function(level) {
    limits <- if (identical(method, "profile")) {
      confint(x, seq_along(x$coefficients), level, "profile", vcov = vcov)
    } else {
      coefficient_limits(x, check_level(level, "ci"), vcov, df)
    }
    component_table(x, component, list(CI = level, CI_low = limits[, 1], CI_high = limits[, 2]))
  }))
}

# Older releases ask this in place of insight's get_df().
degrees_of_freedom.gkw_reg <- function(model, method = "wald", ...) {
  check_user_dots(...)
  get_df.gkw_reg(model, method)
}

# nolint end

method_df <- function(fit, method, dof) {
  if (!is.null(dof)) {
    return(dof)
  }
  if (is.null(method)) method <- "wald"
  get_df.gkw_reg(fit, match_choice(method, c("wald", "normal", "residual", "profile"), "method"))
}
