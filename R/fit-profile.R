#' Profile likelihoods of a fit
#'
#' Holds one parameter at a time at values on both sides of its estimate, and
#' fits the others again. The plot shows the deviance, which is twice the
#' log-likelihood lost, with the cut-off of a confidence interval.
#'
#' @param fitted A `gkw_fit`.
#' @param parm Character or numeric vector: the names or positions of free
#'   parameters. By default all of them.
#' @param level One number between 0 and 1: the level of the cut-off. The
#'   profile goes a little beyond it.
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
profile.gkw_fit <- function(fitted, parm = NULL, level = 0.95, ...) {
  chkDots(...)
  beyond <- 1 - (1 - check_level(level)) / 5
  curves <- lapply(match_parameters(fitted, parm), function(name) {
    curve <- profile_one(fitted, name, beyond)
    data.frame(
      parameter = name, value = curve$value,
      logLik = fitted$loglik - curve$deviance / 2, deviance = curve$deviance
    )
  })
  if (length(curves) == 0) abort("there is no free parameter to profile")
  structure(
    do.call(rbind, curves),
    level = level, estimates = fitted$coefficients,
    class = c("gkw_profile", "data.frame")
  )
}

profile_one <- function(fit, name, level) {
  pairs <- matrix(nrow = 2, call_on_fit(
    "profile", fit, match(name, parameter_names) - 1, stats::qchisq(level, 1)
  ))
  list(limits = pairs[, 1], value = pairs[1, -1], deviance = pairs[2, -1])
}
