#' @title Likelihood of the <%= name %> distribution
#' @description The **negative** log-likelihood
#'   \eqn{-\sum_i \log f(x_i)}{-sum(log f(x))}, with its analytic gradient and
#'   Hessian, ready for [stats::optim()]. [d<%= suffix %>()] gives the formula
#'   of \eqn{f} and the range of each parameter.
#' @param par Numeric vector, read by position: `c(<%= parameters %>)`.
#' @param data Numeric vector of observations strictly inside (0, 1), or a
#'   [gkw_sample()]. A matrix, a time series or a one-column data frame counts
#'   as its values.
#' @return `ll<%= family %>()` returns one number, `gr<%= family %>()` a vector
#'   without names, and `hs<%= family %>()` a symmetric matrix without dimnames.
#' @section Bad input:
#' A parameter that is out of range, `NA` or infinite gives a value of `Inf` and
#' derivatives of `NaN`, silently, because optimisers step there all the time.
#' So does an observation that is `NA` or not inside (0, 1), but with a warning
#' of class `gkw_invalid_data` that counts them and locates the first. A `par` of
#' the wrong length, empty `data`, text and factors are errors. Classed numbers
#' count as what they mean: a missing-value code is `NA`, and a unit of percent
#' is converted.
<% if (grepl("delta", parameters)) { -%>
#' @section U and J shapes:
#' Delta must be at least 0, but data that pile up near 1 ask for less. An optimiser
#' then stops at delta = 0 and reports success, far below the likelihood of the best
#' such shape. [gkwgetstartvalues()] warns of that. The remedy is
#' `gkw_fit(x, "<%= family %>", method = "penalised")`, which lets delta go down to -1.
<% } -%>
#' @section Large data:
#' A vector of 20,000 or more values is evaluated through a summary like that of
#' [gkw_sample()], which is remembered for as long as its contents stay the
#' same. Where the summary cannot promise 12 digits, the values are read instead.
#' @seealso [gkwgetstartvalues()] for a start, and [gkw_fit()] to do it all.
