#' Print, tidy and update an average
#'
#' The printout ranks the members by their leave-one-out scores, which
#' [gkw_average()] explains. `summary()` and `tidy()` return that ranking, with the
#' names that the members have in `$members`. An average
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
  cat("\nMembers, by leave-one-out log-likelihood, or score (higher is better):\n")
  fixed <- function(values, digits) formatC(values, digits, format = "f")
  words <- do.call(rbind, lapply(unname(x$members), member_words))
  if (is.null(x[["gain"]])) words <- words[, -3, drop = FALSE]
  shown <- c(Weight = "weight", Df = "df", Score = "loo", Gap = "difference", SE = "difference_se")
  columns <- Map(fixed, stats::setNames(x$ranking[shown], names(shown)), c(3, 1, rep(digits, 3)))
  writeLines(do.call(paste, c(
    list(format(c("", seq_len(nrow(words))), justify = "right")),
    lapply(colnames(words), function(name) format(c(name, words[, name]))),
    unname(Map(function(x, name) format(c(name, x), justify = "right"), columns, names(columns)))
  )))
  cat("\n")
  writeLines(strwrap(c(
    describe_curves(x, digits),
    paste(collapse = " ", c(
      "Family beta models the mean. Family gkw models the median, and sets the spread by the",
      "shape that is named; mirrored, it describes 1 - y.",
      if ("varying" %in% words[, "Spread"]) "A varying spread depends on the covariates.",
      "A gap to the best within two standard errors (SE) is no clear evidence."
    )),
    sprintf("Left out: %s %s.", names(x$left_out), x$left_out),
    if (length(x$not_in_spread) > 0) {
      paste0("Too few rows, or too alike, to estimate a spread: ", listed(x$not_in_spread), ".")
    },
    "The members' coefficients are in $members, in this order.",
    sprintf("Warning: %s", average_troubles(x))
  )))
  invisible(x)
}

member_words <- function(member) {
  spec <- member$spec
  gkw <- paste0(if (spec$mirrored) "mirrored ", "gkw by ", spec$shape)
  c(
    Family = if (spec$family == "beta") "beta" else gkw,
    Spread = if (member$varying) "varying" else "constant",
    Effects = if (is_curved(member)) "smooth" else "straight"
  )
}

describe_curves <- function(fit, digits) {
  gain <- fit[["gain"]]
  if (is.null(gain)) {
    untried <- isTRUE(fit$call[["smooth"]]) && length(fit$curves) == 0
    return(if (untried) "There are no smooth members: no plain covariate has values enough.")
  }
  clear <- isTRUE(abs(gain[["estimate"]]) > 2 * gain[["se"]])
  sprintf(
    "%s: the smooth members change the average's score by %+.*f (SE %.*f), and have %.0f%% %s",
    if (!clear) "No clear gain" else if (gain[[1]] > 0) "Curves help" else "Curves harm",
    digits, gain[["estimate"]], digits, gain[["se"]],
    100 * sum(fit$ranking$weight[vapply(fit$members, is_curved, NA)]), "of the weight."
  )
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
