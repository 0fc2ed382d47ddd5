# predict() for insight, ggeffects, marginaleffects and effects.

# nolint start: object_name_linter.

#' @exportS3Method insight::get_predicted
get_predicted.gkw_reg <- function(x, data = NULL, predict = "expectation", ci = NULL, vcov = NULL,
                                  vcov_args = NULL, iterations = NULL,
                                  include_random = "default", ci_type = predict, ci_method = NULL,
                                  ...) {
  check_reg(x)
  if (!is.null(ci_method)) match_choice(ci_method, "wald", "ci_method")
  if (!is.null(iterations)) abort("get_predicted() has no bootstrap for a gkw_reg")
  passed <- list(...)
  if (is.null(data)) data <- passed[["newdata"]]
  type <- passed[["type"]]
  if (is.null(type)) type <- sub("^(expectation|prediction)$", "response", predict)
  if (!uses_groups(x, data, include_random)) passed$re.form <- NA
  found <- prediction_table(
    unpadded(x), data, type, ci, # The rows must be those of get_data().
    if (identical(ci_type, "prediction")) "prediction" else "confidence",
    requested_covariance(unpadded(x), vcov, vcov_args), passed
  )
  structure(
    found$fit,
    class = c("get_predicted", "numeric"), predict = predict, ci = ci,
    data = if (is.null(data)) covariates(x) else data,
    ci_data = if (ncol(found) > 1) stats::setNames(found[-1], c("SE", "CI_low", "CI_high"))
  )
}

get_predictions.gkw_reg <- function(model, data_grid = NULL, ci_level = 0.95, type = "fixed",
                                    vcov = NULL, vcov_args = NULL, interval = "confidence",
                                    bias_correction = FALSE, target = "response", ...) {
  # As for other inflated models in ggeffects, "fixed" leaves out the masses at the ends.
  types <- c(
    fixed = if (is_inflated(model$spec)) "conditional" else "response",
    zero_inflated = "response", zi_prob = "zero"
  )
  grouped <- c(random = types[["fixed"]], zero_inflated_random = "response")
  if (is_mixed(model)) types <- c(types, grouped)
  type <- match_choice(type, names(types), "type")
  if (types[[type]] != "response") refuse_prediction_interval(type, interval)
  passed <- list(...)
  rows <- data_grid
  if (isTRUE(bias_correction)) {
    check_mixed(model, "`bias_correction`")
    if (type %in% names(grouped)) abort("`bias_correction` is for all groups: use type = \"fixed\"")
    rows[setdiff(model$needs, without_groups(model)$needs)] <- NA
    passed$allow.new.levels <- TRUE
    if (types[[type]] == "response") target <- "mean"
  } else if (is_mixed(model) && !type %in% names(grouped)) {
    passed$re.form <- NA
    if (!isFALSE(passed$verbose)) note_typical_group(model)
  }
  type <- targeted_type(model, types[[type]], target, !isFALSE(passed$verbose))
  vcov <- requested_covariance(model, vcov, vcov_args)
  found <- prediction_table(model, rows, type, ci_level, interval, vcov, passed)
  if (ncol(found) == 1) found[c("se", "lwr", "upr")] <- NA_real_
  data_grid[c("predicted", "std.error", "conf.low", "conf.high")] <- found
  data_grid
}

#' @exportS3Method marginaleffects::get_coef
get_coef.gkw_reg <- function(model, ...) {
  check_user_dots(...)
  coef(model, complete = FALSE)
}

#' @exportS3Method marginaleffects::set_coef
set_coef.gkw_reg <- function(model, coefs, ...) {
  check_user_dots(...)
  model$coefficients[!is.na(model$coefficients)] <- coefs
  model
}

#' @exportS3Method marginaleffects::get_vcov
get_vcov.gkw_reg <- function(model, vcov = NULL, ...) {
  check_user_dots(...)
  # Only predictions have a `type`. marginaleffects hides the warnings of get_predict().
  predicting <- "type" %in% ...names()
  if (predicting) warn_of_shifting_terms(model)
  if (isFALSE(vcov)) {
    return(NULL)
  }
  if (is_mixed(model) && predicting && !"re.form" %in% ...names()) warn_of_held_modes()
  if (is_mixture_quantile(model, list(...)[["type"]])) warn_of_steep_quantile()
  covariance_for(model, vcov)
}

#' @exportS3Method marginaleffects::get_predict
get_predict.gkw_reg <- function(model, newdata = insight::get_data(model), type = "response", ...) {
  values <- as.matrix(predict_with(model, newdata, type, list(...)))
  table <- data.frame(estimate = as.vector(values))
  if (ncol(values) > 1) {
    table$group <- factor(rep(colnames(values), each = nrow(values)), unique(colnames(values)))
  }
  if ("rowid" %in% names(newdata)) table$rowid <- rep(newdata$rowid, ncol(values))
  table
}

# ggeffects drops an argument if as.character() gives any "NULL", as for a list with an empty field,
# and so would call marginaleffects without the model.
#' @export
as.character.gkw_reg <- function(x, ...) {
  chkDots(...)
  deparse1(x$call)
}

# nolint end

# predict() refuses this too, but names its own types, which ggeffects does not take.
refuse_prediction_interval <- function(type, interval) {
  if (identical(interval, "prediction")) {
    whole <- if (type == "random") "zero_inflated_random" else "zero_inflated"
    abort(
      "a prediction interval is for a new response, so it does not go with type = \"", type,
      "\" here: use interval = \"confidence\", or type = \"", whole, "\""
    )
  }
}

# Returns predict()'s `type` for the user's `target`. ggeffects chooses its title alone.
targeted_type <- function(fit, type, target, verbose) {
  if (match_choice(target, c("response", "mean"), "target") == "mean") {
    if (type %in% c("conditional", "zero")) abort("`target` goes with type = \"zero_inflated\"")
    return("mean")
  }
  if (is_mixture_quantile(fit, type) && verbose) {
    message(
      "These predictions are the ", describe_centre(fit$spec), " of the response, though ",
      "ggeffects may call them expected values. For those, add target = \"mean\"."
    )
  }
  type
}

# marginaleffects varies the coefficients alone, so it takes each group's modes as exact.
warn_of_held_modes <- function() {
  warn(
    "these standard errors take the random effects as known, and their variances too. For one ",
    "group, or the mean of all, use predict(fit, se.fit = TRUE). Give re.form = NA for a ",
    "typical group, or re.form = NULL to go on without this warning. marginaleffects then warns ",
    "that it does not know `re.form`, which is harmless: it passes the argument on.",
    class = "gkw_held_modes"
  )
}

# ggeffects prints a level for every grouping, whether or not the prediction uses it.
note_typical_group <- function(fit) {
  message(
    "These predictions are for a typical group, whatever level of ", listed(names(fit$random)),
    " is shown. For that level's own, use type = \"random\"."
  )
}

# insight's `include_random`. By default the groups are used if the data name them.
uses_groups <- function(fit, data, include_random) {
  named <- is.null(data) || all(fit$needs %in% names(data))
  if (identical(include_random, "default")) named else check_flag(include_random, "include_random")
}

# Is a prediction of this `type` a quantile of a distribution with a mass at an end?
is_mixture_quantile <- function(fit, type) {
  if (is.null(type) || !is_inflated(fit$spec)) {
    return(FALSE)
  }
  type <- match_choice(type, names(type_table), "type")
  type == "quantile" || (type == "response" && fit$spec$target == "quantile")
}

warn_of_steep_quantile <- function() {
  warn(
    "a quantile of an inflated fit is nearly a step where the mass at an end reaches its level, ",
    "so it has no Wald error on or near that mass, and is no expected value. Its slopes, averages ",
    "and errors can be far off. Give marginaleffects type = \"mean\" for the whole response, or ",
    "type = \"conditional\" for the values inside (0, 1).",
    class = "gkw_steep_quantile"
  )
}

# Calls predict() with `settings`, and with those of another package's `passed` arguments that say
# what to predict, such as `at`.
predict_with <- function(fit, newdata, type, passed, settings = NULL) {
  own <- c("object", "newdata", "type", "se.fit", "interval", "level", "vcov", "terms", "...")
  passed <- passed[intersect(names(passed), setdiff(names(formals(predict.gkw_reg)), own))]
  do.call(predict, c(alist(fit, newdata, type), passed, settings))
}

# Returns a data frame of `fit`, and with a `level` also of `se`, `lwr` and `upr`.
prediction_table <- function(fit, newdata, type, level, interval, covariance, passed) {
  errors <- list(se.fit = TRUE, interval = interval, level = level, vcov = covariance)
  found <- predict_with(fit, newdata, type, passed, if (is_number(level)) errors)
  if (NCOL(if (is_number(level)) found$se.fit else found) > 1) {
    abort("this takes one prediction for each row: use predict() for several")
  }
  if (!is_number(level)) {
    return(data.frame(fit = as.vector(found)))
  }
  data.frame(found$fit, se = c(found$se.fit), row.names = NULL)[c("fit", "se", "lwr", "upr")]
}

# Package effects describes a model through a glm() that it gives the model's estimates.

# nolint start: object_name_linter.

#' @exportS3Method effects::Effect
Effect.gkw_reg <- function(focal.predictors, mod, ..., vcov. = NULL, residuals = FALSE,
                           partial.residuals = FALSE) {
  check_reg(mod)
  if (!has_plain_link(mod$spec)) {
    abort(
      "package effects needs a response that is the inverse link of the first part. With ",
      "inflation or target = \"parameters\", use marginaleffects, ggeffects or emmeans."
    )
  }
  refuse_smooths(mod, "package effects", "Use marginaleffects, ggeffects or emmeans.")
  if (residuals || partial.residuals) abort("a gkw_reg has no partial residuals")
  warn_of_shifting_terms(mod)
  method <- default_method("Effect", "effects")
  found <- method(focal.predictors, mod, ..., sources = effect_sources(mod, vcov.))
  if (is.list(found)) {
    found$response <- names(mod$model)[[1]]
    found$formula <- stats::formula(terms(mod))
  }
  found
}

# nolint end

effect_sources <- function(fit, vcov) {
  response <- quote(.response) # The glm() needs one, but nothing depends on its values.
  data <- covariates(fit)
  data[[as.character(response)]] <- 0.5
  # The fit's own `predvars` keep a basis such as poly()'s as it was.
  own <- terms(fit)
  terms <- terms(new_formula(response, own[[3]], environment(own)))
  attr(terms, "predvars") <- replace(attr(own, "predvars"), 2, list(response))
  estimates <- coef(fit, 1)
  kept <- names(which(!is.na(estimates)))
  covariance <- stats::vcov(fit, 1)
  covariance[kept, kept] <- covariance_for(fit, vcov)[kept, kept]
  list(
    call = call(
      "glm",
      data = data, contrasts = fit$parts[[1]]$contrasts, offset = fit$model[["(offset)"]]
    ),
    formula = terms, family = effect_family(fit), coefficients = estimates, vcov = covariance
  )
}

# effects uses z for a binomial family, and t for others.
effect_family <- function(fit) {
  link <- link_table[[fit$spec$link]]
  family <- stats::quasibinomial()
  family[c("link", "linkfun", "linkinv", "mu.eta")] <-
    list(fit$spec$link, link$link, link$inverse, link$slope)
  if (is.infinite(test_df(fit))) family$family <- "binomial"
  family$initialize <- expression(mustart <- y)
  family
}
