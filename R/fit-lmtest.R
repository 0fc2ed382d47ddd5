#' @exportS3Method lmtest::lrtest
lrtest.gkw_fit <- function(object, ..., name = NULL) { # nolint: object_name_linter.
  if (...length() == 0) abort("lrtest() compares two or more results of gkw_fit()")
  label <- function(fit) if (inherits(fit, "gkw_fit")) fit_label(fit) else class(fit)[[1]]
  counted_lrtest(list(object, ...), if (is.null(name)) label else name)
}

# lmtest's test, on counts of parameters. It would round effective degrees of freedom, and a
# difference of 0 makes any p-value 0.
counted_lrtest <- function(fits, name) {
  counted <- lapply(fits, function(fit) {
    if (inherits(fit, "gkw_fit")) fit <- replace(check_fit(fit), "df", length(free_parameters(fit)))
    if (inherits(fit, "gkw_reg")) fit$df <- count_estimated(fit)
    fit
  })
  check_reml_comparable(fits, "lrtest()")
  table <- do.call(lmtest::lrtest.default, c(counted, list(name = name)))
  variances <- vapply(Filter(is.list, fits), function(fit) count_variances(fit[["random"]]), 0)
  if (length(unique(variances)) > 1) {
    note <- strwrap(c(conservative_note, "anova() allows for that limit."))
    attr(table, "heading") <- c(attr(table, "heading"), note)
  }
  table
}
