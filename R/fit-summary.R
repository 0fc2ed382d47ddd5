#' Read a fit
#'
#' The usual accessors for the result of [gkw_fit()]. `logLik()` makes
#' [stats::AIC()] and [stats::BIC()] work.
#'
#' @param object,x A `gkw_fit`, or for `print()` also its summary.
#' @param digits Whole number of significant digits to print.
#' @param ... Unused.
#' @return `coef()` returns all the family's parameters, fixed ones too, ready
#'   for its `ll*` function. `vcov()` returns their covariance matrix, from the
#'   observed information: `NA` for parameters on a ridge and for delta at 0,
#'   and 0 for fixed ones. `nobs()` returns the sum of the weights. `summary()`
#'   returns a list of class `summary.gkw_fit`, whose `coefficients` is a matrix
#'   of estimates and standard errors.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' summary(fit)
#' vcov(fit)
#' AIC(fit)
#' @export
summary.gkw_fit <- function(object, ...) {
  check_fit(object)
  shared <- c("family", "loglik", "status", "ridge", "fixed", "nobs")
  covariance <- tcrossprod(object$root)
  known <- !is.na(object$se)
  structure(
    c(
      list(
        format_version = format_versions[["summary.gkw_fit"]],
        coefficients = cbind(
          "Estimate" = object$coefficients, "Std. Error" = object$se
        ),
        correlation = if (sum(known) > 1) {
          stats::cov2cor(covariance[known, known])
        },
        aic = stats::AIC(object),
        bic = stats::BIC(object)
      ),
      unclass(object)[shared]
    ),
    class = "summary.gkw_fit"
  )
}

#' @rdname summary.gkw_fit
#' @export
print.gkw_fit <- function(x, digits = 4, ...) {
  brief <- summary(x)
  brief$correlation <- NULL
  print(brief, digits = digits)
  invisible(x)
}

#' @rdname summary.gkw_fit
#' @export
print.summary.gkw_fit <- function(x, digits = 4, ...) {
  check_format(x, "summary.gkw_fit", c("family", "coefficients", "status"))
  cat(
    family_table[[x$family]]$title, " (", x$family, ") fit to ",
    format_count(x$nobs), " observations\n\n",
    sep = ""
  )
  shown <- x$coefficients
  shown[] <- vapply(shown, format, "", digits = digits)
  shown[x$fixed, 2] <- "(fixed)"
  print(shown, quote = FALSE, right = TRUE)
  if (!is.null(x$correlation)) {
    cat("\nCorrelation of the estimates:\n")
    print(round(x$correlation, 3))
  }
  cat(sprintf(
    "\nLog-likelihood %.3f, AIC %.3f, BIC %.3f\n", x$loglik, x$aic, x$bic
  ))
  writeLines(strwrap(paste0("Status: ", x$status, ". ", explain_status(x))))
  invisible(x)
}

explain_status <- function(x) {
  estimates <- x$coefficients[, "Estimate"]
  units <- estimates + unit_shift(names(estimates))
  weak <- names(which(x$coefficients[, "Std. Error"] > 2 * units))
  switch(x$status,
    converged = if (length(weak) > 0) {
      paste0("But the data barely determines ", listed(weak), ": see confint().")
    },
    boundary = "The maximum is at delta = 0, where delta has no standard error.",
    ridge = paste0(
      "The likelihood is flat, or still rising, along ", listed(x$ridge),
      ". The fitted distribution is usable, but those estimates are not."
    ),
    failed = "The search stopped short of a maximum. Try a `start`."
  )
}

#' @rdname summary.gkw_fit
#' @importFrom stats coef
#' @export
coef.gkw_fit <- function(object, ...) {
  check_fit(object)
  object$coefficients
}

#' @rdname summary.gkw_fit
#' @importFrom stats vcov
#' @export
vcov.gkw_fit <- function(object, ...) {
  estimates <- coef(object)
  units <- estimates + unit_shift(names(estimates))
  covariance <- tcrossprod(object$root * units)
  unknown <- is.na(object$se) & !names(estimates) %in% object$fixed
  covariance[unknown, ] <- NA
  covariance[, unknown] <- NA
  covariance
}

#' @rdname summary.gkw_fit
#' @importFrom stats logLik
#' @export
logLik.gkw_fit <- function(object, ...) {
  check_fit(object)
  structure(
    object$loglik,
    df = length(free_parameters(object)), nobs = object$nobs, class = "logLik"
  )
}

#' @rdname summary.gkw_fit
#' @export
nobs.gkw_fit <- function(object, ...) {
  check_fit(object)
  object$nobs
}
