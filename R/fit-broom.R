#' Tidy summaries of a fit
#'
#' Methods for `tidy()` and `glance()`, which are registered when package broom
#' or generics is loaded.
#'
#' @param x A `gkw_fit`.
#' @param conf.int Logical: add confidence limits?
#' @param conf.level One number between 0 and 1: their level.
#' @param ... For `tidy()`, further arguments of [confint.gkw_fit()].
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
                         ...) {
  terms <- names(coef(x))
  table <- data.frame(
    term = terms, estimate = unname(coef(x)), std.error = unname(x$se)
  )
  if (check_flag(conf.int, "conf.int")) {
    limits <- confint(x, level = check_level(conf.level, "conf.level"), ...)
    table[c("conf.low", "conf.high")] <- limits[match(terms, rownames(limits)), ]
  }
  table
}

#' @rdname tidy.gkw_fit
#' @exportS3Method generics::glance
glance.gkw_fit <- function(x, ...) { # nolint: object_name_linter.
  chkDots(...)
  data.frame(fit_statistics(list(x)), nobs = x$nobs, status = x$status)
}
