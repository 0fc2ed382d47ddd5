#' Confidence intervals for the parameters of a fit
#'
#' * `"profile"` finds where the profile log-likelihood has fallen by
#'   `qchisq(level, 1) / 2`. Where it never does within the search limits of
#'   [gkw_fit()], the interval is open: it ends at 0 or `Inf`, or at -1 for a
#'   penalised fit's delta. A penalised fit's profile includes its penalty. If
#'   the profile is found to come back further out, the confidence set is not an
#'   interval. The limits are then those around the estimate, with a warning of
#'   class `gkw_not_interval` whose element `strays` holds a value outside them.
#' * `"wald"` is symmetric in the log of a parameter, or in `log(delta + 1)`. It
#'   is `NA` where there is no standard error.
#' * `"bootstrap"` refits samples drawn from the fit by the same method, and takes
#'   percentiles. It uses R's random numbers, shows a progress bar when R is
#'   interactive, and is `NA` for parameters on a ridge.
#'
#' If the data press on the bound delta = 0, as U and J shapes do, all the intervals
#' can miss, and a warning of class `gkw_boundary` says so. Use `method = "penalised"`
#' in [gkw_fit()].
#'
#' @param object A `gkw_fit`.
#' @param parm Character or numeric vector: the names or positions of free
#'   parameters. By default all of them.
#' @param level One number between 0 and 1: the confidence level.
#' @param method String: `"profile"`, `"wald"` or `"bootstrap"`.
#' @param nsim Whole number of bootstrap samples.
#' @param ... Unused.
#' @return A matrix with a row for each parameter, and the limits as columns.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' confint(fit)
#' confint(fit, method = "wald")
#' confint(fit, "alpha", method = "bootstrap", nsim = 99)
#' @importFrom stats confint
#' @export
confint.gkw_fit <- function(object, parm = NULL, level = 0.95,
                            method = c("profile", "wald", "bootstrap"),
                            nsim = 999, ...) {
  object <- check_fit(object, ...)
  parm <- match_parameters(object, parm)
  level <- check_level(level)
  method <- match_choice(method[1], c("profile", "wald", "bootstrap"), "method")
  if (!missing(nsim) && method != "bootstrap") {
    warn_no_effect("`nsim` has no effect without method = \"bootstrap\"")
  }
  warn_binding_bound(object, or_ridge = TRUE)
  limits <- switch(method,
    profile = fit_profile_limits(object, parm, level),
    wald = wald_limits(object, parm, level),
    bootstrap = bootstrap_limits(object, parm, level, check_count(nsim, "nsim"))
  )
  dimnames(limits) <- list(parm, limit_names(level))
  limits
}

# The probabilities at which a central interval ends.
level_ends <- function(level) (1 + c(-1, 1) * level) / 2

# What a Wald interval adds to each estimate, with a column for each limit.
wald_reach <- function(errors, level, df = Inf) outer(errors, stats::qt(level_ends(level), df))

limit_names <- function(level) {
  paste(format(100 * level_ends(level), trim = TRUE, scientific = FALSE, digits = 3), "%")
}

fit_profile_limits <- function(fit, parm, level) {
  curves <- lapply(parm, profile_one, fit = fit, level = level, strays = TRUE)
  warn_strays(parm, curves, level)
  t(vapply(curves, function(curve) curve$limits, c(0, 0)))
}

wald_limits <- function(fit, parm, level) {
  units <- fit_units(fit)[parm]
  limits <- units * exp(wald_reach(fit$se[parm] / units, level)) - unit_shift(parm)
  pmax(limits, least_values(fit, parm))
}

bootstrap_limits <- function(fit, parm, level, nsim) {
  n <- simulated_size(fit)
  warn_cut_off(fit)
  if (interactive()) {
    bar <- utils::txtProgressBar(max = nsim, style = 3)
    on.exit(close(bar))
  }
  estimates <- matrix(NA_real_, length(parm), nsim)
  for (i in seq_len(nsim)) {
    refit <- gkw_fit(
      fitted_draws(fit, n), fit$family,
      start = fit$coefficients, fixed = fit$coefficients[fit$fixed], method = fit$method
    )
    estimates[, i] <- refit$coefficients[parm]
    if (interactive()) utils::setTxtProgressBar(bar, i)
  }
  limits <- t(apply(estimates, 1, quantile, level_ends(level), type = 6))
  limits[parm %in% fit$ridge, ] <- NA
  limits
}

#' Profile likelihoods of a fit
#'
#' Holds one parameter at a time at values on both sides of its estimate, and
#' fits the others again. The plot shows the deviance, which is twice the
#' log-likelihood lost, with the cut-off of a confidence interval. For a
#' penalised fit both the deviance and `logLik` include the penalty.
#'
#' It warns, as [confint.gkw_fit()] does, if the deviance falls below the cut-off
#' again further out, or if the data press on delta = 0.
#'
#' @param fitted A `gkw_fit`.
#' @param parm Character or numeric vector: the names or positions of free
#'   parameters. By default all of them.
#' @param level One number between 0 and 1: the level of the cut-off. The
#'   profile goes a little beyond it.
#' @param which,alpha A vector and a number: other names for `parm` and for
#'   `1 - level`, as for a `glm`.
#' @param x A `gkw_profile`.
#' @param ... For `plot()`, graphical parameters. Otherwise unused.
#' @return `profile()` returns a data frame of class `gkw_profile`, with columns
#'   `parameter`, `value`, `logLik` and `deviance`. `plot()` returns `x`
#'   invisibly.
#' @seealso [confint.gkw_fit()] for the limits themselves.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' plot(profile(fit))
#' @importFrom stats profile
#' @export
profile.gkw_fit <- function(fitted, parm = which, level = 1 - alpha, ...,
                            which = NULL, alpha = 0.05) {
  fitted <- check_fit(fitted, ...)
  alpha <- check_level(alpha, "alpha")
  level <- check_level(level)
  parm <- match_parameters(fitted, parm)
  if (length(parm) == 0) abort("there is no free parameter to profile")
  warn_binding_bound(fitted, or_ridge = TRUE)
  curves <- lapply(parm, profile_one, fit = fitted, level = 1 - (1 - level) / 5, strays = TRUE)
  warn_strays(parm, curves, level)
  tables <- Map(parm, curves, USE.NAMES = FALSE, f = function(name, curve) {
    data.frame(
      parameter = name, value = curve$value,
      logLik = fitted$loglik - fitted$penalty - curve$deviance / 2, deviance = curve$deviance
    )
  })
  structure(
    do.call(rbind, tables),
    level = level, estimates = fitted$coefficients,
    class = c("gkw_profile", "data.frame")
  )
}

# Warns of the parameters whose confidence set has a piece outside their curve's limits.
warn_strays <- function(parm, curves, level) {
  field <- function(name) vapply(curves, function(curve) c(curve[[name]], NA_real_)[[1]], 0)
  strays <- data.frame(
    parameter = parm, value = field("stray_value"), deviance = field("stray_deviance"),
    row.names = NULL
  )
  cutoff <- stats::qchisq(level, 1)
  strays <- strays[which(strays$deviance < cutoff), ]
  if (nrow(strays) > 0) {
    warn(
      "the confidence set is not an interval for ", listed(strays$parameter),
      ": only the piece around the estimate is given. The deviance falls below the cut-off of ",
      format(cutoff, digits = 3), " again outside it, to ",
      listed(sprintf("%.3g at %s = %.4g", strays$deviance, strays$parameter, strays$value)), ".",
      class = "gkw_not_interval", data = list(strays = strays)
    )
  }
}
