# Methods for insight, through which parameters, performance, marginaleffects, modelsummary and
# ggeffects read a model and its data. See check_user_dots() for what becomes of `...`.

# insight's name for each part. It has one name for both ends, and one for all shapes.
part_components <- function(fit) {
  components <- ifelse(names(fit$parts) %in% end_parts, "zero_inflated", "dispersion")
  stats::setNames(replace(components, 1, "conditional"), names(fit$parts))
}

coefficient_components <- function(fit) unname(part_components(fit)[coefficient_parts(fit$parts)])

# Which coefficients belong to a `component`: one of insight's, or a part as coef() takes it.
in_component <- function(fit, component) {
  check_reg(fit)
  groups <- list(
    all = c("conditional", "dispersion", "zero_inflated"), conditional = "conditional",
    location = c("conditional", "zero_inflated"), zero_inflated = "zero_inflated",
    zi = "zero_inflated", dispersion = "dispersion", distributional = "dispersion",
    auxiliary = "dispersion"
  )
  component <- if (is.null(component)) "all" else component[[1]]
  if (component %in% names(groups)) {
    coefficient_components(fit) %in% groups[[component]]
  } else {
    chosen_coefficients(fit, component, TRUE)
  }
}

# A table of `columns`, with a row for each coefficient of a component that is not aliased.
component_table <- function(fit, component, columns) {
  rows <- in_component(fit, component) & !is.na(fit$coefficients)
  table <- data.frame(Parameter = names(fit$coefficients), columns)[rows, , drop = FALSE]
  `row.names<-`(table, NULL)
}

# nolint start: object_name_linter.

#' @exportS3Method insight::find_formula
find_formula.gkw_reg <- function(x, verbose = TRUE, ...) {
  check_user_dots(...)
  check_reg(x)
  sides <- lapply(x$parts, part_side)
  env <- environment(formula(x))
  joined <- function(component) {
    own <- unique(sides[part_components(x) == component])
    if (component == "dispersion") own <- Filter(is.language, own)
    if (length(own) > 0) new_formula(NULL, join_calls(own, "+"), env)
  }
  # Grids of new data take their variables from the formula, so an `offset` argument joins it.
  if (any(all.vars(x$offset_call) %in% x$needs)) {
    sides[[1]] <- call("+", sides[[1]], call("offset", x$offset_call))
  }
  formulas <- list(
    conditional = with_response(x, sides[[1]]), random = random_formulas(x, env),
    dispersion = joined("dispersion"), zero_inflated = joined("zero_inflated")
  )
  structure(Filter(Negate(is.null), formulas), class = c("insight_formula", "list"))
}

# Of insight's names for a second part, marginaleffects looks for covariates under `scale` alone.
#' @exportS3Method insight::find_predictors
find_predictors.gkw_reg <- function(x, ...) {
  found <- NextMethod()
  if (is.list(found)) names(found) <- sub("^dispersion$", "scale", names(found))
  found
}

#' @exportS3Method insight::find_parameters
find_parameters.gkw_reg <- function(x, effects = "all", component = "all", flatten = FALSE, ...) {
  check_user_dots(...)
  table <- get_parameters.gkw_reg(x, component = component)
  effects <- match_choice(effects, c("all", "fixed", "random"), "effects")
  found <- if (effects != "random") split(table$Parameter, table$Component)
  if (effects != "fixed" && is_mixed(x) && in_component(x, component)[[1]]) {
    found$random <- lapply(x$random, `[[`, "columns")
  }
  if (flatten) unique(unlist(found, use.names = FALSE)) else found
}

#' @exportS3Method insight::get_parameters
get_parameters.gkw_reg <- function(x, component = "all", effects = "fixed", ...) {
  check_user_dots(...)
  if (match_choice(effects, c("fixed", "all", "random"), "effects") == "random") {
    return(if (is_mixed(x)) unclass(ranef(x, condVar = FALSE)))
  }
  columns <- list(Estimate = wald_table(x)[, 1], Component = coefficient_components(x))
  component_table(x, component, columns)
}

#' @exportS3Method insight::get_statistic
get_statistic.gkw_reg <- function(x, component = "all", ...) {
  check_user_dots(...)
  columns <- list(Statistic = wald_table(x)[, 3], Component = coefficient_components(x))
  structure(component_table(x, component, columns), statistic = find_statistic.gkw_reg(x))
}

find_statistic.gkw_reg <- function(x, ...) {
  check_user_dots(...)
  paste0(statistic_name(x), "-statistic")
}

#' @exportS3Method insight::get_varcov
get_varcov.gkw_reg <- function(x, component = "all", vcov = NULL, vcov_args = NULL, ...) {
  check_user_dots(...)
  chosen <- in_component(x, component)
  rows <- chosen[!is.na(x$coefficients)]
  covariance <- covariance_for(x, vcov, vcov_args)[rows, rows, drop = FALSE]
  aliased <- which(is.na(x$coefficients[chosen]))
  if (length(aliased) == 0) {
    return(covariance)
  }
  structure(
    covariance,
    rank_deficient = TRUE, na_columns_index = unname(aliased), na_columns_name = aliased
  )
}

#' @exportS3Method insight::get_df
get_df.gkw_reg <- function(x, type = "residual", ...) {
  check_user_dots(...)
  types <- c("residual", "analytical", "model", "wald", "any", "normal", "profile")
  switch(match_choice(type, types, "type"),
    residual = ,
    analytical = df.residual(x),
    model = x$df,
    wald = ,
    any = test_df(x),
    Inf
  )
}

#' @exportS3Method insight::n_parameters
n_parameters.gkw_reg <- function(x, component = "all", effects = "fixed", ...) {
  check_user_dots(...)
  length(unlist(find_parameters.gkw_reg(x, effects, component)))
}

# The default may add a Jacobian for a response such as I(y / 100), which is not transformed:
# it is the proportion itself. `REML = FALSE` is what performance passes when nothing is asked.
#' @exportS3Method insight::get_loglikelihood
get_loglikelihood.gkw_reg <- function(x, estimator = NULL, REML = FALSE, ...) {
  check_user_dots(...)
  check_estimator(x, if (isTRUE(REML)) "REML" else estimator)
  logLik(x)
}

# insight's fields change between releases, so they are taken from its answer for a tiny model.
#' @exportS3Method insight::model_info
model_info.gkw_reg <- function(x, ...) {
  check_user_dots(...)
  check_reg(x)
  info <- insight::model_info(stats::lm(y ~ 1, data.frame(y = 1:3)), verbose = FALSE)
  link <- if (x$spec$target == "parameters") "log" else x$spec$link
  inflated <- is_inflated(x$spec)
  utils::modifyList(info, list(
    is_linear = FALSE, is_beta = x$family == "beta", is_dispersion = TRUE,
    is_logit = link == "logit", is_probit = link == "probit",
    is_censored = !is.null(reg_response(x)$upper), is_mixed = is_mixed(x),
    is_zeroinf = inflated, is_zero_inflated = inflated, is_hurdle = inflated,
    is_orderedbeta = x$family == "beta" && is_ordered(x$spec),
    link_function = link, family = x$family, n_obs = x$nobs
  ))
}

# With inflation, or under "parameters", no link leads to the response, and these are NULL.
#' @exportS3Method insight::link_function
link_function.gkw_reg <- function(x, what = "mean", ...) {
  check_user_dots(...)
  match_choice(what, "mean", "what")
  if (has_plain_link(x$spec)) link_table[[x$spec$link]]$link
}

#' @exportS3Method insight::link_inverse
link_inverse.gkw_reg <- function(x, what = "mean", ...) {
  check_user_dots(...)
  match_choice(what, "mean", "what")
  if (has_plain_link(x$spec)) link_table[[x$spec$link]]$inverse
}

# insight's own search would use whatever now has the data's name, and guess which rows were fitted.
#' @exportS3Method insight::get_data
get_data.gkw_reg <- function(x, additional_variables = NULL, effects = "all", component = "all",
                             ...) {
  check_user_dots(...)
  check_reg(x)
  check_no_row_bootstrap()
  effects <- match_choice(effects, c("all", "fixed", "random"), "effects")
  data <- covariates(x)
  if (effects == "random") {
    groups <- lapply(x$random, function(grouping) lapply(grouping$variables, all.vars))
    return(if (is_mixed(x)) data[intersect(unlist(groups), names(data))])
  }
  data <- data[names(data) %in% component_variables(x, component, effects == "all")]
  response <- formula(x)[[2]]
  if (is.name(response)) data[[as.character(response)]] <- x$model[[1]]
  if (is.name(x$call$weights)) data[[as.character(x$call$weights)]] <- frame_weights(x$model)
  source <- source_rows(x)
  wanted <- if (isTRUE(additional_variables)) {
    names(source)
  } else {
    c(all.vars(response), names(data), additional_variables)
  }
  others <- setdiff(intersect(wanted, names(source)), names(data))
  data[others] <- source[others]
  data <- data[union(intersect(wanted, names(data)), names(data))]
  # insight marks the numbers that the formula turns into factors.
  coerced <- function(name) is.numeric(data[[name]]) && enters_as_factor(x, name)
  factors <- Filter(coerced, intersect(x$needs, names(data)))
  # ggeffects holds a column with this mark at its first level, and any other number at its mean.
  for (name in intersect(factors, factor_arguments(x))) attr(data[[name]], "factor") <- TRUE
  structure(data, factors = if (length(factors) > 0) factors)
}

# The variables that the parts of a component use, with or without those of the `random` terms.
component_variables <- function(fit, component, random) {
  chosen <- in_component(fit, component)
  terms <- lapply(fit$parts[unique(coefficient_parts(fit$parts)[chosen])], part_side)
  if (chosen[[1]]) terms <- c(terms, fit$offset_call, if (random) random_terms(fit$random))
  if (all(chosen) && random) fit$needs else unlist(lapply(terms, all.vars))
}

# The variables whose own values are levels, as in factor(k) but not in cut(x, 3).
factor_arguments <- function(fit) {
  makers <- c("factor", "as.factor", "ordered", "as.ordered")
  is_maker <- function(x) is.call(x) && deparse1(x[[1]]) %in% makers && is.name(x[[2]])
  calls <- Filter(is_maker, term_variables(attr(fit$model, "terms")))
  vapply(calls, function(x) as.character(x[[2]]), "")
}

# The fitted rows of the data frame in the call, or NULL if it is gone or has changed.
source_rows <- function(fit) {
  found <- find_data(fit)
  if (isTRUE(found$same) && is.data.frame(found$data)) {
    as.data.frame(found$data)[rows_in(fit, found$data)$rows, , drop = FALSE]
  }
}

# The proportions, where the default would give the percentages in y / 100.
get_response.gkw_reg <- function(x, select = NULL, ...) {
  check_user_dots(...)
  if (!is.null(select)) abort("`select` is not used: a gkw_reg has one response")
  model.frame(x)[[1]]
}

#' @exportS3Method insight::get_modelmatrix
get_modelmatrix.gkw_reg <- function(x, data = NULL, ...) {
  check_user_dots(...)
  check_reg(x)
  if (!is.null(data)) x$model <- new_frame(x, data)
  model.matrix(x)
}

# nolint end

# Refuses an `estimator` other than the fit's own, whose likelihood is the only one it has.
check_estimator <- function(fit, estimator) {
  check_reg(fit)
  reml <- is_reml(fit$spec)
  asked <- if (!is.null(estimator)) match_choice(estimator, c("ML", "REML"), "estimator") == "REML"
  if (isTRUE(asked != reml)) {
    abort("the fit is not by ", estimator, ": first use update(fit, reml = ", !reml, ")")
  }
}
