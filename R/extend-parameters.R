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
  method <- default_method("model_parameters", "parameters")
  table <- method(model, ..., component = component, vcov = vcov)
  if (has_smooths(model)) {
    table <- table[!table$Parameter %in% names(coef(model))[is_smooth_coefficient(model)], ]
  }
  components <- coefficient_components(model)[match(table$Parameter, names(model$coefficients))]
  table$Component <- if (length(unique(components)) > 1) components
  if (is_mixed(model) && first && effects != "fixed") {
    table <- with_variance_rows(table, model, effects == "all")
  }
  if (is_inflated(model$spec)) class(table) <- c("gkw_parameters", class(table))
  structure(table, object_name = deparse1(substitute(model), nlines = 1))
}

# Given a component "zero_inflated", parameters would head the first part "Count Model", and a mass
# at 1 or a cutpoint "Zero-Inflation". Of the headings that it has, "Extra Parameters" is true.
#' @export
format.gkw_parameters <- function(x, ...) {
  if ("zero_inflated" %in% x$Component) x$Component[x$Component == "zero_inflated"] <- "extra"
  NextMethod()
}

#' @exportS3Method parameters::standard_error
standard_error.gkw_reg <- function(model, component = "all", vcov = NULL, vcov_args = NULL, ...,
                                   effects = "fixed") {
  check_user_dots(...)
  if (identical(effects, "random")) {
    abort("for the errors of the random effects, use as.data.frame(ranef(fit))")
  }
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

# Random effects, in the forms that parameters and insight have for lme4.

# The random terms as they were written, such as (x | g), without their parentheses.
random_bars <- function(fit) written_bars(terms(new_formula(NULL, fit$sides$model[[1]], baseenv())))

# insight has one formula for one random term, and a list for several.
random_formulas <- function(fit, env) {
  formulas <- lapply(random_bars(fit), function(bar) new_formula(NULL, bar, env))
  if (length(formulas) == 1) formulas[[1]] else if (length(formulas) > 1) formulas
}

# Adds rows for the standard deviations and correlations to a table of package parameters.
with_variance_rows <- function(table, fit, keep_fixed) {
  level <- attr(table, "ci")
  if (length(level) > 1) abort("several levels in `ci` need effects = \"fixed\"")
  profile <- identical(tolower(attr(table, "ci_method")), "profile")
  found <- tidy_variances(fit, if (is_number(level)) level, profile)
  described <- as.data.frame(VarCorr(fit))
  effects <- lapply(described[c("var1", "var2")], function(name) sub("^[(](.*)[)]$", "\\1", name))
  labels <- ifelse(
    is.na(effects$var2), sprintf("SD (%s)", effects$var1),
    sprintf("Cor (%s~%s)", effects$var1, effects$var2)
  )
  rows <- list(
    Parameter = labels, Coefficient = found$estimate, SE = found$std.error, CI = level,
    CI_low = found$conf.low, CI_high = found$conf.high, Component = "conditional",
    Effects = "random", Group = found$group
  )
  table[c("Effects", "Group")] <- list("fixed", "")
  rows[setdiff(names(table), names(Filter(length, rows)))] <- NA
  joined <- rbind(if (keep_fixed) as.data.frame(table), as.data.frame(rows[names(table)]))
  kept <- attributes(table)[setdiff(names(attributes(table)), c("names", "row.names"))]
  attributes(joined) <- utils::modifyList(kept, attributes(joined)[c("names", "row.names")])
  joined
}
