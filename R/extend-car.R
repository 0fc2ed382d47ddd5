# car's tests of a regression. See ?`gkw_reg-packages`.

# nolint start: object_name_linter.

#' @exportS3Method car::Anova
Anova.gkw_reg <- function(mod, type = "II", test.statistic = NULL, vcov. = NULL, singular.ok, ...,
                          error.df = wald_df(mod), component = 1) {
  part <- match_component(mod, component, ...)
  chkDots(...)
  own <- plain_coefficients(mod, part)[!is.na(coef(mod))]
  covariance <- covariance_for(mod, vcov.)[own, own, drop = FALSE]
  one <- one_part(mod, part)
  dimnames(covariance) <- rep(list(names(coef(one, complete = FALSE))), 2)
  second <- as.character(type)[[1]] %in% c("II", "2")
  if (second && length(labels(terms(one))) == 0) {
    abort("the part \"", part, "\" has no terms to test: choose another `component`")
  }
  table <- default_method("Anova", "car")(
    one, type, wald_statistic(mod, test.statistic, "test.statistic"), without_na(covariance),
    singular.ok = if (missing(singular.ok)) second else singular.ok, error.df = error.df
  )
  unknown <- untestable_terms(one, is.na(diag(covariance)), second)
  table[row.names(table) %in% unknown, -1] <- NA
  if (part != names(mod$parts)[[1]] || is_inflated(mod$spec)) {
    attr(table, "heading") <- c(attr(table, "heading"), paste("Component:", part))
  }
  if (length(mod$parts[[part]]$smooths) > 0) {
    attr(table, "heading") <- c(attr(table, "heading"), "summary() has the tests of smooths.")
  }
  table
}

#' @exportS3Method car::vif
vif.gkw_reg <- function(mod, ..., component = 1) {
  part <- match_component(mod, component, ...)
  chkDots(...)
  refuse_smooths(mod, "vif()", "Use it on a fit with plain terms.")
  default_method("vif", "car")(one_part(mod, part))
}

#' @exportS3Method car::linearHypothesis
linearHypothesis.gkw_reg <- function(model, hypothesis.matrix, rhs = NULL, test = NULL,
                                     vcov. = NULL, singular.ok = FALSE, verbose = FALSE,
                                     coef. = coef(model), suppress.vcov.msg = FALSE,
                                     error.df = wald_df(model), ...) {
  chkDots(...)
  covariance <- covariance_for(model, vcov.)
  names <- names(which(!is.na(coef(model))))
  weights <- hypothesis.matrix
  if (is.character(weights)) weights <- rbind(car::makeHypothesis(names, weights, rhs))
  used <- colSums(rbind(weights) != 0)[seq_along(names)] > 0
  unknown <- names[which(used & is.na(diag(covariance)))]
  if (length(unknown) > 0) {
    abort(
      "there is no standard error for ", listed(unknown), ", and so no Wald test: see ",
      "summary(fit). drop1() and anova() give likelihood-ratio tests."
    )
  }
  default_method("linearHypothesis", "car")(
    model, hypothesis.matrix, rhs, wald_statistic(model, test, "test"), without_na(covariance),
    singular.ok, verbose, coef.,
    suppress.vcov.msg = suppress.vcov.msg || is.null(vcov.), error.df = error.df
  )
}

#' @exportS3Method car::deltaMethod
deltaMethod.gkw_reg <- function(object, g., vcov. = NULL, func = g., constants = list(),
                                level = 0.95, rhs = NULL, ...,
                                parameterNames = names(coef(object)), envir = parent.frame()) {
  chkDots(...)
  if (!is.character(g.) || length(g.) != 1) abort("`g.` must be one string, such as \"x / z\"")
  estimates <- coef(object)
  if (length(parameterNames) != length(estimates)) {
    abort("`parameterNames` must name all ", length(estimates), " coefficients")
  }
  # car reads every "(Intercept)" in the expression as "Intercept".
  plain <- function(text) gsub("(Intercept)", "Intercept", text, fixed = TRUE)
  names(estimates) <- plain(parameterNames)
  used <- names(estimates) %in% all.vars(parse(text = plain(g.)))
  if (!any(used)) abort("`g.` names none of the coefficients: ", listed(parameterNames))
  covariance <- matrix(NA_real_, length(used), length(used))
  covariance[!is.na(estimates), !is.na(estimates)] <- covariance_for(object, vcov.)
  table <- default_method("deltaMethod", "car")(
    estimates[used], g., covariance[used, used, drop = FALSE], func, constants, level, rhs,
    envir = envir
  )
  if (is.finite(test_df(object))) with_t_limits(table, level, test_df(object)) else table
}

# nolint end

with_t_limits <- function(table, level, df) {
  table[3:4] <- as.list(table$Estimate + c(-1, 1) * stats::qt((1 + level) / 2, df) * table$SE)
  if ("z value" %in% names(table)) {
    table[["Pr(>|z|)"]] <- 2 * stats::pt(-abs(table[["z value"]]), df)
    names(table)[match(c("z value", "Pr(>|z|)"), names(table))] <- c("t value", "Pr(>|t|)")
  }
  table
}

# The names under which other packages' models choose a part. They are refused, since to pass over
# one would describe the wrong part.
foreign_selectors <- c("part", "what", "model", "dpar", "lin.pred", "which")

# Returns the name of the part.
match_component <- function(fit, component, ...) {
  for (name in intersect(...names(), foreign_selectors)) {
    abort("`", name, "` is not used: choose a part with `component`, of ", listed(names(fit$parts)))
  }
  part <- match_part(fit, component, "component")
  if (part %in% end_parts && is_ordered(fit$spec)) {
    abort(
      "an ordered end has a cutpoint, and no terms of its own: it follows the first part. For its ",
      "probability, give emmeans() mode = \"", part, "\"."
    )
  }
  part
}

plain_coefficients <- function(fit, part) {
  chosen_coefficients(fit, part, TRUE) & !is_smooth_coefficient(fit)
}

# car takes every coefficient to belong to the one model matrix, and none to be penalised.
one_part <- function(fit, part) {
  own <- plain_coefficients(fit, part)
  fit$parts <- lapply(fit$parts[part], without_smooths)
  fit$coefficients <- stats::setNames(fit$coefficients[own], fit$parts[[1]]$columns)
  fit$undetermined <- fit$undetermined[own]
  fit$root <- fit$root[own, , drop = FALSE]
  fit
}

# One NA would spread through car's products to the tests that do not involve it. It is replaced by
# an independent variance of 1, and the callers discard whatever uses that.
without_na <- function(covariance) {
  unknown <- is.na(diag(covariance))
  covariance[unknown, ] <- 0
  covariance[, unknown] <- 0
  diag(covariance)[unknown] <- 1
  covariance
}

# The terms that have an `unknown` estimate. A test of type II also uses the terms that contain its
# own, which are its `relatives`.
untestable_terms <- function(one, unknown, relatives) {
  terms <- terms(one)
  at <- unique(one$parts[[1]]$assign[!is.na(one$coefficients)][unknown])
  if (relatives && any(at > 0)) {
    has <- attr(terms, "factors") > 0
    shared <- crossprod(has, has[, at[at > 0], drop = FALSE])
    at <- which(rowSums(shared == colSums(has)) > 0)
  }
  c("(Intercept)", labels(terms))[at + 1]
}
