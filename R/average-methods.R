#' Print, tidy and update an average
#'
#' The printout ranks the members by their leave-one-out scores, which
#' [gkw_average()] explains. `summary()` and `tidy()` return that table. An average
#' has no coefficients, so [coef()], [vcov()], [confint()] and [logLik()] are errors
#' that say where its members' are.
#'
#' @inheritParams tidy.gkw_reg
#' @param x,object,formula A `gkw_average`.
#' @param digits Whole number of decimals for the scores.
#' @param formula. A formula: the changes, as for [update.gkw_reg()].
#' @param evaluate Logical: fit the average, or only return the call?
#' @param type.predict,type.residuals Strings: the types for [predict.gkw_average()].
#' @param se_fit Logical, which broom's users may pass. It must be `FALSE`, since an
#'   average has prediction intervals and no standard errors.
#' @param ... For `update()`, arguments of [gkw_average()] to change, by name. For
#'   `augment()`, further arguments of `predict()`, such as `interval`.
#' @return `summary()` and `tidy()` return a data frame with a row for each `member`:
#'   its `weight`, effective `df`, score `loo`, `difference` from the best score, and
#'   the standard errors of those two. `glance()` returns one row, with the `loo`
#'   score of the whole. That is a little flattering, since the weights were chosen
#'   for it. `augment()` adds `.fitted`, and for the fitted rows `.resid`.
#'   `weights()` returns the rows' weights, and not the members'.
#' @examples
#' fit <- gkw_average(Agriculture / 100 ~ 1, swiss)
#' summary(fit)
#' update(fit, . ~ . + Education)
#' @export
print.gkw_average <- function(x, digits = 2, ...) {
  check_average(x, ...)
  digits <- check_count(digits, "digits")
  cat(
    "Average of ", nrow(x$ranking), if (nrow(x$ranking) == 1) " model" else " models", " on ",
    format_count(x$nobs), " observations, with ", x$spec$link, " link\n\nCall:\n",
    sep = ""
  )
  writeLines(deparse(short_call(x$call), nlines = 10))
  cat("\nMembers, by leave-one-out log-likelihood (higher is better):\n")
  fixed <- function(values, digits) formatC(values, digits, format = "f")
  scores <- lapply(x$ranking[c("loo", "loo_se", "difference", "difference_se")], fixed, digits)
  table <- cbind(fixed(x$ranking$weight, 3), fixed(x$ranking$df, 1), do.call(cbind, scores))
  dimnames(table) <- list(x$ranking$member, c("Weight", "Df", "LOO", "SE", "Difference", "SE"))
  print(table, quote = FALSE, right = TRUE)
  cat("\n")
  writeLines(strwrap(c(
    paste(
      "gkw(shape) models the median, and beta the mean. A mirrored family describes 1 - y.",
      if (any(grepl("varying", c(x$ranking$member, names(x$left_out)), fixed = TRUE))) {
        "A varying member has covariates in its spread too."
      },
      "A difference within two standard errors of 0 is no clear evidence."
    ),
    sprintf("Left out: %s %s.", names(x$left_out), x$left_out),
    if (length(x$not_in_spread) > 0) {
      paste0("Too few rows, or too alike, to estimate a spread: ", listed(x$not_in_spread), ".")
    },
    "The members' coefficients are in $members.",
    sprintf("Warning: %s", average_troubles(x))
  )))
  invisible(x)
}

#' @rdname print.gkw_average
#' @export
summary.gkw_average <- function(object, ...) {
  check_average(object, ...)
  object$ranking
}

#' @rdname print.gkw_average
#' @export
update.gkw_average <- function(object, formula., ..., # nolint: object_name_linter.
                               evaluate = TRUE) {
  check_average(object)
  changes <- if (!missing(formula.)) formula.
  refit(object, changes, substitute(list(...)), evaluate, parent.frame(), "gkw_average")
}

#' @rdname print.gkw_average
#' @export
nobs.gkw_average <- function(object, ...) {
  check_average(object)
  check_user_dots(...)
  object$nobs
}

#' @rdname print.gkw_average
#' @export
weights.gkw_average <- function(object, ...) {
  check_average(object)
  stats::weights(widest_member(object), ...)
}

#' @rdname print.gkw_average
#' @export
formula.gkw_average <- function(x, ...) {
  check_average(x)
  check_user_dots(...)
  whole_formula(x)
}

#' @rdname print.gkw_average
#' @export
model.frame.gkw_average <- function(formula, ...) {
  check_average(formula, ...)
  formula$model
}

#' @rdname print.gkw_average
#' @exportS3Method generics::tidy
tidy.gkw_average <- function(x, ...) summary(x, ...) # nolint: object_name_linter.

#' @rdname print.gkw_average
#' @exportS3Method generics::glance
glance.gkw_average <- function(x, ...) { # nolint: object_name_linter.
  check_average(x, ...)
  data.frame(
    members = nrow(x$ranking), left_out = length(x$left_out), best = x$ranking$member[[1]],
    loo = x$loo[["estimate"]], loo_se = x$loo[["se"]], nobs = x$nobs
  )
}

#' @rdname print.gkw_average
#' @exportS3Method generics::augment
augment.gkw_average <- function(x, data = model.frame(x), # nolint: object_name_linter.
                                newdata = NULL, type.predict = "response",
                                type.residuals = "quantile", se_fit = FALSE, ...) {
  augment.gkw_reg(x, data, newdata, type.predict, type.residuals, se_fit, ...)
}

no_coefficients <- function(wanted) {
  paste0(
    "an average has no coefficients of its own, and so no ", wanted, ". Each member's are in ",
    "`fit$members`, as in fit$members[[1]]$coefficients, and summary(fit) has their scores. To ",
    "test or interpret them, fit that member with gkw_reg()."
  )
}

#' @export
coef.gkw_average <- function(object, ...) abort(no_coefficients("coef()"))

#' @export
vcov.gkw_average <- function(object, ...) abort(no_coefficients("vcov()"))

#' @export
confint.gkw_average <- function(object, parm, level, ...) abort(no_coefficients("confint()"))

#' @export
logLik.gkw_average <- function(object, ...) abort(no_coefficients("logLik(), AIC() or BIC()"))

#' @export
df.residual.gkw_average <- function(object, ...) abort(no_coefficients("df.residual()"))

#' @export
anova.gkw_average <- function(object, ...) abort(no_coefficients("anova()"))

# The first thing that each package asks of an average, refused before its defaults fail obscurely.

# nolint start: object_name_linter.

#' @exportS3Method insight::model_info
model_info.gkw_average <- function(x, ...) abort(no_single_model("insight and ggeffects"))

#' @exportS3Method insight::get_predicted
get_predicted.gkw_average <- function(x, ...) abort(no_single_model("insight and ggeffects"))

#' @exportS3Method insight::get_parameters
get_parameters.gkw_average <- function(x, ...) abort(no_coefficients("get_parameters()"))

#' @exportS3Method parameters::model_parameters
model_parameters.gkw_average <- function(model, ...) abort(no_coefficients("model_parameters()"))

#' @exportS3Method DHARMa::getFamily
getFamily.gkw_average <- function(object, ...) abort(no_single_model("DHARMa's methods"))

# nolint end

no_single_model <- function(packages) {
  paste(
    packages, "take one model, not an average of several. It has its own predict(), simulate(),",
    "residuals() and plot()."
  )
}
