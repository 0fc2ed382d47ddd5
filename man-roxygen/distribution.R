#' @title The <%= name %> distribution
#' @description Density, distribution function, quantile function and random
#'   draws. Both tails are computed directly, and their logarithms stay finite
#'   where the probability underflows.
#' @param x,q Numeric vector of values.
#' @param p Numeric vector of probabilities.
#' @param n Number of draws, or a vector whose length is that number.
#' @param log,log.p Logical: are densities or probabilities on the log scale?
#' @param lower.tail Logical: \eqn{P(X \le x)} if `TRUE`, else \eqn{P(X > x)}.
#' @return A numeric vector. As in [stats::dbeta()], arguments are recycled,
#'   and names and dimensions are kept.
#' @section Edges and bad input:
#' The density is 0 outside \[0, 1\]. At 0 and at 1 it is its limit there, which
#' may be 0, finite or `Inf`. `NA` and `NaN` pass through. A parameter out of
#' range or an invalid probability gives `NaN` in that place, with one warning.
#' Text is an error.
#'
#' Draws come from R's own generator, so [set.seed()] applies, and gives the
#' same samples as gkwdist up to rounding. A draw that would round to 0 or 1
#' becomes the nearest number inside.
#' @seealso [ll<%= family %>()] for the likelihood, [gkw_fit()] to fit the
#'   distribution, and [gkwjava-package] for the other families.
