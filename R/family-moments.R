#' Moments of the Generalized Kumaraswamy distribution
#'
#' The mean, variance, skewness and excess kurtosis. The defaults are the values
#' at which a sub-family fixes the parameters it lacks, so name only those that
#' your family has.
#'
#' @inheritParams dgkw
#' @return A data frame with columns `mean`, `variance`, `skewness` and
#'   `kurtosis`, which is 0 for a normal distribution. The parameters are
#'   recycled as in [dgkw()], and each set of them gives a row. The first
#'   parameter of full length lends its names to the rows, if they are unique.
#' @section Accuracy:
#' The Beta family has closed forms, and the others are integrated numerically.
#' For all parameters from 0.1 to 1,000, and `delta` from 0, the mean and
#' variance are right to 1e-10 of their size. The skewness and kurtosis are
#' right to 1e-7 of their size, or of 1 if that is larger.
#'
#' Elsewhere a row is as accurate, or else a warning of class `gkw_inexact`
#' lists it in its element `rows`. That happens when the variance is below
#' about 1e-300, or the distribution is too narrow for double precision.
#' @section Bad input:
#' `NA` and `NaN` pass through. A parameter out of range gives a row of `NaN`,
#' with one warning. Text is an error. For a fit whose delta is below 0, use
#' [predict.gkw_fit()]. Each argument is one parameter, so a vector named after
#' others, such as `coef(fit)`, gets a warning of class `gkw_misplaced`: use
#' `do.call(gkw_moments, as.list(coef(fit)))`.
#' @seealso [dgkw()] for the distribution.
#' @examples
#' gkw_moments(2, 3, 1.5, 2, 1.8)
#'
#' # Three Kumaraswamy distributions, and Beta(2, 5)
#' gkw_moments(alpha = 2, beta = c(1, 3, 10))
#' gkw_moments(gamma = 2, delta = 4)
#' @export
gkw_moments <- function(alpha = 1, beta = 1, gamma = 1, delta = 0, lambda = 1) {
  parameters <- list(alpha, beta, gamma, delta, lambda)
  moments <- moments_of(parameters)
  Map(warn_misplaced, parameters, parameter_names)
  moments
}

warn_misplaced <- function(values, name) {
  others <- intersect(names(values), setdiff(parameter_names, name))
  if (length(others) > 0) {
    warn(
      "`", name, "` has values named ", listed(others), ", but all are taken as ", name,
      ". To pass each by its name, use do.call(gkw_moments, as.list(coef(fit))).",
      class = "gkw_misplaced"
    )
  }
}

warn_invalid_moments <- function(delta, proper) {
  warn(
    "NaNs produced",
    if (!proper && any(delta > -1 & delta < 0, na.rm = TRUE)) {
      paste(
        ": delta must be at least 0 here. For a penalised fit with a delta below 0, use",
        "predict(fit, type = \"mean\") or type = \"variance\"."
      )
    },
    class = "gkw_nan"
  )
}

# So many rows and their results fit in the smallest heap.
moments_chunk <- 2^14

# `parameters` is a list of all five, in order. With `proper`, delta need only
# exceed -1.
moments_of <- function(parameters, proper = FALSE) {
  parameters <- stats::setNames(Map(as_doubles, parameters, parameter_names), parameter_names)
  sizes <- lengths(parameters)
  n <- if (min(sizes) > 0) max(sizes) else 0
  moments <- c("mean", "variance", "skewness", "kurtosis")
  columns <- sapply(c(moments, "invalid", "inexact"), function(name) numeric(n), simplify = FALSE)
  for_chunks(n, moments_chunk, function(positions, place) {
    settings <- list(rows = length(positions), proper = proper, threads = thread_count())
    part <- call_with_fields("moments", c(settings, lapply(parameters, recycle, positions, n)))
    for (name in names(columns)) columns[[name]][positions] <<- part[[name]]
  })
  if (any(columns$invalid != 0)) warn_invalid_moments(parameters$delta, proper)
  if (any(columns$inexact != 0)) warn_inexact_moments(which(columns$inexact != 0))
  with_unique_row_names(list2DF(columns[moments]), names(parameters[[match(n, sizes)]]))
}

with_unique_row_names <- function(frame, names) {
  if (!anyNA(names) && !anyDuplicated(names)) row.names(frame) <- names
  frame
}

warn_inexact_moments <- function(rows) {
  where <- if (length(rows) == 1) "row " else paste(length(rows), "rows, first in row ")
  warn(
    "the moments may be inexact in ", where, rows[[1]], ": the distribution is too narrow, ",
    "or too close to 0 or 1, for double precision",
    class = "gkw_inexact", data = list(rows = rows)
  )
}
