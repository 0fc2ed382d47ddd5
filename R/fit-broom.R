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
  table <- data.frame(
    term = terms, estimate = unname(coef(x)), std.error = unname(x$se)
  )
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
