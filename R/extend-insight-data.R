# A fit's data for insight. Its own search would use whatever now has the data's name, and
# guess which rows were fitted.

# nolint start: object_name_linter.

#' @exportS3Method insight::get_data
get_data.gkw_reg <- function(x, additional_variables = NULL, ...) {
  check_reg(x)
  data <- covariates(x)
  response <- formula(x)[[2]]
  if (is.name(response)) data[[as.character(response)]] <- x$model[[1]]
  if (is.name(x$call$weights)) data[[as.character(x$call$weights)]] <- frame_weights(x$model)
  source <- source_rows(x, data)
  wanted <- if (isTRUE(additional_variables)) {
    names(source)
  } else {
    c(all.vars(response), names(data), additional_variables)
  }
  others <- setdiff(intersect(wanted, names(source)), names(data))
  data[others] <- source[others]
  data <- data[union(intersect(wanted, names(data)), names(data))]
  # insight marks the numbers that the formula turns into factors.
  coerced <- function(name) is.numeric(data[[name]]) && enters_as_factor(x, name)
  factors <- Filter(coerced, intersect(x$needs, names(data)))
  structure(data, factors = if (length(factors) > 0) factors)
}

# The fitted rows of the data frame in the call, or NULL if it is gone or no longer has the
# `stored` values and the response.
source_rows <- function(fit, stored) {
  env <- environment(formula(fit))
  source <- tryCatch(eval(fit$call$data, env), error = function(e) NULL)
  if (!is.data.frame(source) || !all(row.names(stored) %in% row.names(source))) {
    return(NULL)
  }
  source <- as.data.frame(source)[row.names(stored), , drop = FALSE]
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  same <- function(a, b) isTRUE(all.equal(plain(a), plain(b)))
  shared <- intersect(names(stored), names(source))
  response <- tryCatch(eval(formula(fit)[[2]], source, env), error = function(e) NULL)
  if (same(response, fit$model[[1]]) && all(unlist(Map(same, stored[shared], source[shared])))) {
    source
  }
}

# The proportions, where the default would give the percentages in y / 100.
get_response.gkw_reg <- function(x, ...) model.frame(x)[[1]]

#' @exportS3Method insight::get_modelmatrix
get_modelmatrix.gkw_reg <- function(x, data = NULL, ...) {
  check_reg(x)
  if (!is.null(data)) x$model <- new_frame(x, data)
  model.matrix(x)
}

# nolint end
