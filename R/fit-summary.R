#' Read a fit
#'
#' The usual accessors for the result of [gkw_fit()]. `logLik()` makes
#' [stats::AIC()] and [stats::BIC()] work.
#'
#' @param object,x A `gkw_fit`, or for `print()` also its summary.
#' @param digits Whole number of significant digits to print.
#' @param ... Unused.
#' @param complete,use.fallback Logical, which other packages pass. No parameter is
#'   aliased and the size is known, so either value gives the same result.
#' @return `coef()` returns all the family's parameters, fixed ones too, ready
#'   for its `ll*` function unless delta is below 0. `vcov()` returns their
#'   covariance matrix, from the observed information plus the penalty's: `NA` for
#'   parameters on a ridge and for delta at its boundary, and 0 for fixed ones.
#'   `logLik()` leaves any penalty out, and has the effective degrees of freedom.
#'   `nobs()` returns the sum of the weights. `summary()`
#'   returns a list of class `summary.gkw_fit`, whose `coefficients` is a matrix
#'   of estimates and standard errors.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' summary(fit)
#' vcov(fit)
#' AIC(fit)
#' @export
summary.gkw_fit <- function(object, ...) {
  object <- check_fit(object, ...)
  object$cut_off <- cut_off_ends(object)
  shared <- c("family", "loglik", "status", "ridge", "fixed", "nobs", added_to_fits)
  known <- !is.na(object$se)
  always <- list(
    format_version = format_versions[["summary.gkw_fit"]],
    coefficients = cbind("Estimate" = object$coefficients, "Std. Error" = object$se),
    correlation = if (sum(known) > 1) stats::cov2cor(tcrossprod(object$root)[known, known]),
    aic = stats::AIC(object), bic = stats::BIC(object)
  )
  if_any <- list(
    strength = if (penalty_strength(object) > 1) object$strength, tie = sample_tie(object),
    coarse_grid = coarse_grid(object)
  )
  structure(c(always, unclass(object)[shared], Filter(length, if_any)), class = "summary.gkw_fit")
}

#' @rdname summary.gkw_fit
#' @export
print.gkw_fit <- function(x, digits = 4, ...) {
  chkDots(...)
  brief <- summary(x)
  brief$correlation <- NULL
  print(brief, digits = digits)
  invisible(x)
}

#' @rdname summary.gkw_fit
#' @export
print.summary.gkw_fit <- function(x, digits = 4, ...) {
  chkDots(...)
  check_format(x, "summary.gkw_fit", c("family", "coefficients", "status"))
  brief <- if (x$format_version == 1) migrate_fit(x, nrow(x$coefficients)) else x
  check_format(brief, "summary.gkw_fit", added_to_fits)
  cat(
    family_heading(x$family), " ", if (is_penalised(x)) "penalised ",
    "fit to ", format_count(x$nobs), " observations\n\n",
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
    "\nLog-likelihood %.3f%s, AIC %.3f, BIC %.3f\n", x$loglik,
    if (is_penalised(x)) sprintf(" on %.2f effective df", x$df) else "", x$aic, x$bic
  ))
  writeLines(wrap_notes(fit_notes(brief)))
  if (!is.null(x$coarse_grid)) {
    note <- paste(wrap_notes(describe_coarse(x, x$coarse_grid)), collapse = "\n")
    writeLines(paste0(note, coarse_call(x, x$coarse_grid)))
  }
  invisible(x)
}

#' @rdname summary.gkw_fit
#' @importFrom stats coef
#' @export
coef.gkw_fit <- function(object, ..., complete = TRUE) {
  check_fit(object, ...)$coefficients
}

#' @rdname summary.gkw_fit
#' @importFrom stats vcov
#' @export
vcov.gkw_fit <- function(object, ..., complete = TRUE) {
  chkDots(...)
  names <- names(coef(object))
  masked_covariance(object$root * fit_units(object), is.na(object$se) & !names %in% object$fixed)
}

# The covariance that has this root, with NA in the rows and columns of `unknown` estimates.
masked_covariance <- function(root, unknown) {
  covariance <- tcrossprod(root)
  covariance[unknown, ] <- NA
  covariance[, unknown] <- NA
  covariance
}

#' @rdname summary.gkw_fit
#' @importFrom stats logLik
#' @export
logLik.gkw_fit <- function(object, ...) {
  object <- check_fit(object, ...)
  structure(object$loglik, df = object$df, nobs = object$nobs, class = "logLik")
}

#' @rdname summary.gkw_fit
#' @export
nobs.gkw_fit <- function(object, ..., use.fallback = FALSE) { # nolint: object_name_linter.
  check_fit(object, ...)$nobs
}
