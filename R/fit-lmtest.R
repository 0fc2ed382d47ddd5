# The default rounds effective degrees of freedom, and a difference of 0 makes any p-value 0.
#' @exportS3Method lmtest::lrtest
lrtest.gkw_fit <- function(object, ..., name = NULL) { # nolint: object_name_linter.
  if (...length() == 0) abort("lrtest() compares two or more results of gkw_fit()")
  fits <- lapply(list(object, ...), function(fit) {
    if (!inherits(fit, "gkw_fit")) {
      return(fit)
    }
    replace(check_fit(fit), "df", length(free_parameters(fit)))
  })
  label <- function(fit) if (inherits(fit, "gkw_fit")) fit_label(fit) else class(fit)[[1]]
  do.call(lmtest::lrtest.default, c(fits, list(name = if (is.null(name)) label else name)))
}
