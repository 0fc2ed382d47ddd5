#' Profile likelihoods of a fit
#'
#' Holds one parameter at a time at values on both sides of its estimate, and
#' fits the others again. The plot shows the deviance, which is twice the
#' log-likelihood lost, with the cut-off of a confidence interval. For a
#' penalised fit both the deviance and `logLik` include the penalty.
#'
#' It warns, as [confint.gkw_fit()] does, if the deviance falls below the cut-off
#' again further out.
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
  fitted <- check_fit(fitted)
  chkDots(...)
  alpha <- check_level(alpha, "alpha")
  level <- check_level(level)
  parm <- match_parameters(fitted, parm)
  if (length(parm) == 0) abort("there is no free parameter to profile")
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
