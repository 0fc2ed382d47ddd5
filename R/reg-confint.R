#' Confidence intervals for the coefficients of a regression
#'
#' `"wald"` is symmetric, and `NA` where there is no standard error. `"profile"`
#' finds where the log-likelihood, less any penalty, has fallen by
#' `qchisq(level, 1) / 2`. Where it never does, the limit is infinite. Under `reml`
#' and with no random effects, `"wald"` uses the t distribution. Under `"ml"`, data that
#' press on the bound delta = 0 give a warning of class `gkw_boundary`.
#'
#' [Random effects][gkw_reg-random] add rows such as `sd_(Intercept)|g` and
#' `cor_x.(Intercept)|g`. A standard deviation's `"wald"` interval is symmetric in its
#' logarithm, and so stays above 0, unless the estimate is 0. Where that would put the
#' upper limit over ten times the estimate, it is the profile's. A `"profile"` interval
#' starts at 0 if the data allow a variance of 0. A correlation always has a Wald
#' interval, on Fisher's z scale.
#'
#' @param object A `gkw_reg`.
#' @param parm Character or numeric vector: the names or positions of
#'   coefficients. By default all of them.
#' @param level One number between 0 and 1: the confidence level.
#' @param method String: `"wald"` or `"profile"`.
#' @param ... Unused.
#' @param vcov `NULL`, or for `"wald"` another covariance, as in [summary.gkw_reg()].
#' @return A matrix with a row for each coefficient, and the limits as columns.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' confint(fit)
#' confint(fit, "Education", method = "profile")
#' @export
confint.gkw_reg <- function(object, parm = NULL, level = 0.95, method = c("wald", "profile"), ...,
                            vcov = NULL) {
  check_reg(object, ...)
  variances <- variance_table(object)
  names <- c(names(coef(object)), variances$name)
  level <- check_level(level)
  at <- if (is.null(parm)) seq_along(names) else match(pick_names(names, parm, "parm"), names)
  if (anyNA(at)) abort("`parm` must be among the coefficients: ", listed(names))
  profile <- match_choice(method, c("wald", "profile"), "method") == "profile"
  if (profile && !is.null(vcov)) abort("a profile takes no `vcov`: use method = \"wald\"")
  warn_binding_floor(object)
  limits <- matrix(NA_real_, length(at), 2, dimnames = list(names[at], limit_names(level)))
  fixed <- at <= length(object$coefficients)
  limits[fixed, ] <- if (profile) {
    pmax(profile_limits(object, at[fixed], level), least_coefficients(object)[at[fixed]])
  } else {
    coefficient_limits(object, level, vcov)[at[fixed], ]
  }
  if (!all(fixed)) {
    chosen <- variances[at[!fixed] - length(object$coefficients), ]
    limits[!fixed, ] <- variance_limits(object, chosen, level, profile)
  }
  limits
}

coefficient_limits <- function(fit, level, vcov = NULL, df = test_df(fit)) {
  pmax(fit$coefficients + wald_reach(chosen_errors(fit, vcov), level, df), least_coefficients(fit))
}

least_coefficients <- function(fit) {
  ifelse(has_delta_floor(fit) & coefficient_parts(fit$parts) == "delta", 0, -Inf)
}

# As warn_binding_bound(), for a regression.
warn_binding_floor <- function(fit) {
  if (has_delta_floor(fit) && (isTRUE(coef(fit, "delta") == 0) || fit$status == "ridge")) {
    freed <- engine_fit(replace(fit$spec, "method", "penalised"), engine_rows(fit))
    warn_of_bound(freed$loglik - fit$loglik)
  }
}

profile_limits <- function(fit, at, level) {
  if (is_reml(fit$spec) && any(at <= length(coef(fit, 1)))) {
    abort(
      "REML integrates the first part's coefficients out, so they have no profile: use ",
      "method = \"wald\", or name other coefficients in `parm`"
    )
  }
  limits <- matrix(NA_real_, length(at), 2)
  wanted <- !is.na(fit$coefficients[at]) & fit$status != "failed"
  if (!any(wanted)) {
    return(limits)
  }
  limits[wanted, ] <- engine_profile(
    fit$spec, engine_rows(fit), unname(fit$coefficients), penalty_strength(fit), at[wanted],
    stats::qchisq(level, 1)
  )
  failed <- names(fit$coefficients)[at][rowSums(is.nan(limits)) > 0]
  if (length(failed) > 0) {
    warn(
      "a limit is NA for ", listed(failed), ": the fit with the coefficient held there did not ",
      "converge",
      class = "gkw_failed"
    )
  }
  replace(limits, is.nan(limits), NA)
}
