#' Tidy summaries of a fit
#'
#' Methods for `tidy()` and `glance()`, which are registered when package broom
#' or generics is loaded.
#'
#' @param x A `gkw_fit`.
#' @param conf.int Logical: add confidence limits?
#' @param conf.level One number between 0 and 1: their level.
#' @param ... For `tidy()`, further arguments of [confint.gkw_fit()].
#' @param vcov `NULL`, or another covariance of the free parameters: a matrix, or a
#'   function of the fit such as `sandwich::vcovHC`. The limits are then Wald's.
#' @return `tidy()` returns a data frame with a row for each parameter: `term`,
#'   `estimate`, `std.error`, and on request `conf.low` and `conf.high`.
#'   `glance()` returns one row: `family`, `df`, `logLik`, `AIC`, `BIC`, `nobs`
#'   and `status`.
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' generics::tidy(fit, conf.int = TRUE)
#' generics::glance(fit)
#' @exportS3Method generics::tidy
tidy.gkw_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                         ..., vcov = NULL) {
  terms <- names(coef(x))
  if (!is.null(vcov)) x <- with_given_errors(check_fit(x), vcov)
  table <- data.frame(term = terms, estimate = unname(coef(x)), std.error = unname(x$se))
  if (check_flag(conf.int, "conf.int")) {
    options <- list(level = check_level(conf.level, "conf.level"), ...)
    if (!is.null(vcov)) {
      if (!all(options$method == "wald")) abort("only method = \"wald\" takes `vcov`")
      options$method <- "wald"
    }
    limits <- do.call(confint, c(list(x), options))
    table[c("conf.low", "conf.high")] <- limits[match(terms, rownames(limits)), ]
  } else {
    chkDots(...)
  }
  table
}

# Returns the fit with the standard errors of a user's `vcov`, where it has any of its own.
with_given_errors <- function(fit, vcov) {
  scored <- names(fit$coefficients) %in% scored_parameters(fit)
  if (is.function(vcov)) vcov <- vcov(fit)
  estimates <- list(coefficients = replace(fit$coefficients, !scored, NA))
  given <- given_covariance(estimates, vcov, "vcov")
  fit$se[scored] <- errors_from(diag(given), fit$se[scored])
  fit
}

#' @rdname tidy.gkw_fit
#' @exportS3Method generics::glance
glance.gkw_fit <- function(x, ...) { # nolint: object_name_linter.
  chkDots(...)
  data.frame(fit_statistics(list(x)), nobs = x$nobs, status = x$status)
}

#' Tidy summaries of a regression
#'
#' Methods for `tidy()`, `glance()` and `augment()`, which are registered when
#' package broom or generics is loaded.
#'
#' @param x A `gkw_reg`.
#' @param conf.int Logical: add confidence limits?
#' @param conf.level One number between 0 and 1: their level.
#' @param exponentiate Logical: give the exponentials of estimates and limits?
#' @param data A data frame: the fitted rows, with or without any that were
#'   dropped for missing values.
#' @param newdata `NULL`, or a data frame to predict for, which gets no residuals.
#' @param type.predict,type.residuals Strings: the types for [predict.gkw_reg()]
#'   and [residuals.gkw_reg()].
#' @param se_fit Logical: add standard errors of the predictions?
#' @param ... Further arguments of [confint.gkw_reg()] for `tidy()`, and of
#'   [predict.gkw_reg()] for `augment()`.
#' @param vcov `NULL`, or another covariance, as in [summary.gkw_reg()].
#' @param effects `NULL`, or a character vector: `"fixed"` for the coefficients and, with
#'   [random effects][gkw_reg-random], `"ran_pars"` for their standard deviations and
#'   correlations and `"ran_vals"` for the modes. By default the first two.
#' @param parametric `NULL`, or with [smooths][gkw_reg-smooths] a logical: `TRUE` for only
#'   the coefficients, and `FALSE` for only the smooths.
#' @return Data frames. `tidy()` has a row for each coefficient, with its part as
#'   `component`. A smooth has one row, with its `edf` and test but no estimate.
#'   `glance()` has one row. `augment()` adds `.fitted` and `.resid`
#'   to the data, and on request `.se.fit`, `.lower` and `.upper`.
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' generics::tidy(fit, conf.int = TRUE)
#' generics::glance(fit)
#' head(generics::augment(fit))
#' @exportS3Method generics::tidy
tidy.gkw_reg <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                         exponentiate = FALSE, ..., vcov = NULL, effects = NULL,
                         parametric = NULL) {
  check_reg(x)
  if (!is.null(parametric)) check_flag(parametric, "parametric")
  kinds <- c("fixed", if (is_mixed(x)) c("ran_pars", "ran_vals"))
  if (is.null(effects)) effects <- setdiff(kinds, "ran_vals")
  effects <- vapply(effects, match_choice, "", kinds, "effects")
  # A function may be slow, or draw random numbers, so it is called once.
  if (!is.null(vcov)) vcov <- given_covariance(x, vcov, "vcov")
  tests <- wald_table(x, vcov)
  table <- data.frame(coefficient_parts(x$parts), rownames(tests), tests, row.names = NULL)
  names(table) <- c("component", "term", "estimate", "std.error", "statistic", "p.value")
  if (check_flag(conf.int, "conf.int")) {
    table[c("conf.low", "conf.high")] <- if ("fixed" %in% effects) {
      unname(confint(x, seq_len(nrow(table)), conf.level, ..., vcov = vcov))
    } else {
      NA_real_
    }
  } else {
    chkDots(...)
  }
  if (check_flag(exponentiate, "exponentiate")) {
    scaled <- intersect(c("estimate", "conf.low", "conf.high"), names(table))
    table[scaled] <- exp(table[scaled])
  }
  if (has_smooths(x)) table <- with_tidy_smooths(table, x, parametric)
  if (is_mixed(x)) with_tidy_effects(table, x, effects, if (conf.int) conf.level, ...) else table
}

#' @rdname tidy.gkw_reg
#' @exportS3Method generics::glance
glance.gkw_reg <- function(x, ...) { # nolint: object_name_linter.
  check_reg(x, ...)
  data.frame(
    family = x$family, df = x$df, logLik = x$loglik, AIC = stats::AIC(x), BIC = stats::BIC(x),
    df.residual = df.residual(x), nobs = x$nobs, status = x$status,
    pseudo.r.squared = pseudo_r_squared(x)
  )
}

#' @rdname tidy.gkw_reg
#' @exportS3Method generics::augment
augment.gkw_reg <- function(x, data = model.frame(x), newdata = NULL, # nolint: object_name_linter.
                            type.predict = "response", type.residuals = "quantile",
                            se_fit = FALSE, ...) {
  se_fit <- check_flag(se_fit, "se_fit")
  table <- if (is.null(newdata)) data else newdata
  if (!is.data.frame(table)) abort("`data` and `newdata` must be data frames")
  if (is.null(newdata)) x <- aligned_with(x, data)
  found <- predict(x, newdata, type.predict, se.fit = se_fit, ...)
  values <- as.matrix(if (se_fit) found$fit else found)
  limits <- identical(colnames(values), c("fit", "lwr", "upr"))
  if (nrow(values) != nrow(table) || ncol(values) > 1 && !limits) {
    abort("augment() takes one prediction for each row: use predict() for several")
  }
  table[if (limits) c(".fitted", ".lower", ".upper") else ".fitted"] <- as.data.frame(values)
  if (se_fit) table$.se.fit <- unname(found$se.fit)
  if (is.null(newdata)) table$.resid <- unname(residuals(x, type.residuals))
  structure(table, terms = NULL)
}

# Returns the fit, set to pad its values only if `data` has the rows that were dropped.
aligned_with <- function(fit, data) {
  dropped <- nrow(data) - nrow(fit$model)
  if (!dropped %in% c(0, length(fit$na.action))) {
    abort("`data` must have the fit's rows: give other rows as `newdata`")
  }
  fit$na.action <- if (dropped > 0) structure(fit$na.action, class = "exclude")
  fit
}

# broom.mixed's rows for the standard deviations and correlations.
tidy_variances <- function(fit, level = NULL, profile = FALSE) {
  table <- variance_table(fit)
  of_pairs <- paste0("cor__", table$var1, ".", table$var2)
  tidied <- data.frame(
    effect = "ran_pars", group = table$grp,
    term = ifelse(is.na(table$var2), paste0("sd__", table$var1), of_pairs),
    estimate = table$sdcor, std.error = replace(table$error, !is.finite(table$error), NA)
  )
  with_limits(tidied, if (!is.null(level)) variance_limits(fit, table, level, profile))
}

# And its rows for the conditional modes.
tidy_modes <- function(fit, level = NULL) {
  modes <- as.data.frame(ranef(fit))
  tidied <- data.frame(
    effect = "ran_vals", group = modes$grpvar, level = modes$grp, term = modes$term,
    estimate = modes$condval, std.error = modes$condsd
  )
  with_limits(tidied, if (!is.null(level)) modes$condval + wald_reach(modes$condsd, level))
}

with_limits <- function(table, limits) {
  if (!is.null(limits)) table[c("conf.low", "conf.high")] <- limits
  table
}

# Joins the rows for these `effects`, where `fixed` has those of the coefficients.
with_tidy_effects <- function(fixed, fit, effects, level, method = "wald", ...) {
  profile <- match_choice(method, c("wald", "profile"), "method") == "profile"
  tables <- list(
    if ("fixed" %in% effects) cbind(effect = "fixed", fixed),
    if ("ran_pars" %in% effects) tidy_variances(fit, level, profile),
    if ("ran_vals" %in% effects) tidy_modes(fit, level)
  )
  columns <- c("effect", "component", "group", if ("ran_vals" %in% effects) "level")
  columns <- union(columns, names(fixed))
  do.call(rbind, lapply(tables[lengths(tables) > 0], function(table) {
    if (is.null(table$component)) table$component <- names(fit$parts)[[1]]
    table[setdiff(c("group", "level"), names(table))] <- NA_character_
    table[setdiff(columns, names(table))] <- NA_real_
    table[columns]
  }))
}
