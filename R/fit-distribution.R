# The fitted distribution.

fitted_density <- function(fit, x, log = FALSE) {
  evaluate_family(fit$family, as.list(fit$coefficients), "density", x, TRUE, log)
}

fitted_tail <- function(fit, q, lower = TRUE, log = FALSE) {
  evaluate_family(fit$family, as.list(fit$coefficients), "probability", q, lower, log)
}

fitted_quantile <- function(fit, p) {
  evaluate_family(fit$family, as.list(fit$coefficients), "quantile", p, TRUE, FALSE)
}

fitted_draws <- function(fit, n) {
  draws_of(fit$family, n, as.list(fit$coefficients), proper = TRUE)
}

#' Quantiles, simulations and residuals of a fit
#'
#' These depend only on the fitted distribution, so a ridge does not spoil them.
#' A density that is cut off does, as does a bound on delta that binds, and then
#' `quantile()` and `simulate()` warn. `quantile()` also warns of coarsely rounded
#' data. See [gkw_fit()] for all three.
#'
#' The intervals of `quantile()` come from the delta method on the logit scale.
#' For the median they cover about as promised. In a tail they can fall short: in
#' simulations of 50 observations, a penalised fit's 95% interval held the 99%
#' quantile in 86% to 94% of samples, and with 200 in at least 92%. Under `"ml"`
#' the larger families do worse, and `gkw` far worse: 36% at 50 observations, and
#' 70% at 200.
#'
#' If the family is right, quantile residuals are standard normal, Cox-Snell
#' residuals standard exponential, and uniform residuals uniform. Response
#' residuals are the data less the fitted mean, and Pearson's divide that by the
#' fitted standard deviation.
#'
#' @param x,object A `gkw_fit`. `residuals()` needs a fit to raw data, and is an
#'   error for a fit to a [gkw_sample()].
#' @param probs Numeric vector of probabilities.
#' @param level One number between 0 and 1: the confidence level.
#' @param nsim Whole number of samples to draw, each of the fitted sample's size.
#' @param seed `NULL`, or a number for [set.seed()]. With a number, the
#'   generator's state is put back afterward.
#' @param type String: `"quantile"`, `"cox-snell"`, `"uniform"`, `"response"` or
#'   `"pearson"`.
#' @param uncertainty Logical: allow for the error of the estimates? Each sample
#'   then has its own parameters, drawn as [predict.gkw_fit()] describes.
#' @param ... Unused.
#' @return `quantile()` returns a matrix with columns `estimate`, `lower` and
#'   `upper`. `simulate()` returns a data frame with one column for each sample.
#'   `residuals()` returns a numeric vector.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' quantile(fit, c(0.1, 0.5, 0.9))
#' head(simulate(fit, 2, seed = 1))
#' qqnorm(residuals(fit))
#' @importFrom stats quantile
#' @export
quantile.gkw_fit <- function(x, probs = c(0.25, 0.5, 0.75), level = 0.95, ...) {
  x <- check_fit(x)
  chkDots(...)
  probs <- check_probabilities(probs, "probs")
  level <- check_level(level)
  warn_before_predicting(x)
  found <- if (length(probs) > 0) {
    predict_cases(prediction_request("quantile", probs, FALSE, "confidence", level), fit_cases(x))
  }
  matrix(
    as.double(found),
    ncol = 3, dimnames = list(sprintf("%.7g%%", 100 * probs), c("estimate", "lower", "upper"))
  )
}

# The observations of positive weight in rising order, with the empirical
# distribution function just before and at each.
empirical <- function(fit, needed_by) {
  x <- raw_data(fit, needed_by)
  weights <- fit_weights(fit)
  kept <- order(x)
  kept <- kept[weights[kept] > 0]
  after <- cumsum(weights[kept]) / sum(weights)
  list(
    x = x[kept], weights = weights[kept],
    before = c(0, after[-length(after)]), after = after
  )
}
