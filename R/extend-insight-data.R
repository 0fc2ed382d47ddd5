# A fit's data for insight. Its own search would use whatever now has the data's name, and
# guess which rows were fitted.

# nolint start: object_name_linter.

#' @exportS3Method insight::get_data
get_data.gkw_reg <- function(x, additional_variables = NULL, ...) {
  check_user_dots(...)
  check_reg(x)
  data <- covariates(x)
  response <- formula(x)[[2]]
  if (is.name(response)) data[[as.character(response)]] <- x$model[[1]]
  if (is.name(x$call$weights)) data[[as.character(x$call$weights)]] <- frame_weights(x$model)
  source <- source_rows(x)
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
  # ggeffects holds a column with this mark at its first level, and any other number at its mean.
  for (name in intersect(factors, factor_arguments(x))) attr(data[[name]], "factor") <- TRUE
  structure(data, factors = if (length(factors) > 0) factors)
}

# The variables whose own values are levels, as in factor(k) but not in cut(x, 3).
factor_arguments <- function(fit) {
  makers <- c("factor", "as.factor", "ordered", "as.ordered")
  is_maker <- function(x) is.call(x) && deparse1(x[[1]]) %in% makers && is.name(x[[2]])
  calls <- Filter(is_maker, term_variables(attr(fit$model, "terms")))
  vapply(calls, function(x) as.character(x[[2]]), "")
}

# The fitted rows of the data frame in the call, or NULL if it is gone or has changed.
source_rows <- function(fit) {
  found <- find_data(fit)
  if (isTRUE(found$same) && is.data.frame(found$data)) {
    as.data.frame(found$data)[rows_in(fit, found$data)$rows, , drop = FALSE]
  }
}

# The proportions, where the default would give the percentages in y / 100.
get_response.gkw_reg <- function(x, ...) {
  check_user_dots(...)
  model.frame(x)[[1]]
}

#' @exportS3Method insight::get_modelmatrix
get_modelmatrix.gkw_reg <- function(x, data = NULL, ...) {
  check_user_dots(...)
  check_reg(x)
  if (!is.null(data)) x$model <- new_frame(x, data)
  model.matrix(x)
}

# nolint end
