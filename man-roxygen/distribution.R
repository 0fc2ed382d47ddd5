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
#'   and names, dimensions and time series are kept. A class that says what
#'   the numbers mean, such as a unit or labels, is not.
#' @section Edges and bad input:
#' The density is 0 outside \[0, 1\]. At 0 and at 1 it is its limit there, which
#' may be 0, finite or `Inf`. `NA` and `NaN` pass through. A parameter out of
#' range or an invalid probability gives `NaN` in that place, with one warning.
#' Text is an error.
#'
#' Draws come from R's own generator, so [set.seed()] applies, and gives the
#' same samples as gkwdist up to rounding. The exception is where
#' [stats::rbeta()] is wrong or too coarse: `gamma` below 0.03, `gamma` above
#' about 1e8, or `delta` above 1e10. Those draws invert the distribution function
#' instead. A draw that would round to 0 or 1 becomes the nearest number inside.
#' @seealso [ll<%= family %>()] for the likelihood, [gkw_fit()] to fit the
#'   distribution, and [gkwjava-package] for the other families.
