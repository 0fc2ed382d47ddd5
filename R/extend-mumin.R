# Methods for MuMIn. Its dredge() chooses among the terms of the first part. Every model keeps the
# other parts, and the random effects.

# nolint start: object_name_linter.

#' @exportS3Method MuMIn::getAllTerms
getAllTerms.gkw_reg <- function(x, ...) MuMIn::getAllTerms(terms(x), ...)

makeArgs.gkw_reg <- function(obj, termNames, opt, ...) {
  check_user_dots(...)
  check_not_reml(obj, "dredge()")
  labels <- c(if (opt$intercept > 0) "1" else "0", setdiff(termNames, opt$interceptLabel))
  random <- lapply(random_bars(obj), function(bar) call("(", bar))
  first <- join_calls(c(lapply(labels, str2lang), random), "+")
  side <- join_calls(c(first, obj$sides$model[-1]), "|")
  c(list(formula = with_response(obj, side)), if (!is.null(obj$call$start)) list(start = NULL))
}

#' @exportS3Method MuMIn::coefTable
coefTable.gkw_reg <- function(model, ...) {
  chkDots(...)
  table <- wald_table(model)[, 1:2, drop = FALSE]
  df <- if (is.finite(test_df(model))) test_df(model) else NA
  structure(cbind(table, df = df), class = c("coefTable", "matrix"))
}

# The dots of these two have further models, and settings such as `rank`.
#' @exportS3Method MuMIn::model.sel
model.sel.gkw_reg <- function(object, ...) {
  check_criteria(Filter(is_model_like, list(object, ...)), "model.sel()")
  NextMethod()
}

#' @exportS3Method MuMIn::model.avg
model.avg.gkw_reg <- function(object, ...) {
  check_criteria(Filter(is_model_like, list(object, ...)), "model.avg()")
  NextMethod()
}

# nolint end

is_model_like <- function(x) is.object(x) && !is.function(x)
