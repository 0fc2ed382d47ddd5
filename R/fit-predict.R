#' Predictions from a fit
#'
#' Evaluates the fitted distribution, as a regression with one row would be. It
#' is the way to use a penalised fit whose delta is below 0. It warns if the
#' density is cut off, the bound on delta binds, or the data is coarsely rounded;
#' see [gkw_fit()].
#'
#' Standard errors and confidence intervals are by the delta method, on a scale
#' that keeps an interval in range. [quantile.gkw_fit()] says how well they cover.
#' A prediction interval is a pair of the fitted distribution's quantiles.
#'
#' @param object A `gkw_fit`.
#' @param newdata `NULL`, or a data frame. A fit has no covariates, so the one
#'   prediction is repeated for each of its rows.
#' @param type String. `"response"` and `"mean"` give the mean, and `"variance"`
#'   the variance. `"quantile"`, `"probability"` and `"density"` are taken at
#'   `at`. `"parameters"` gives all five, and `"link"` the log of the family's
#'   first.
#' @param at Numeric vector: probabilities for `"quantile"`, and values for
#'   `"probability"` and `"density"`.
#' @param se.fit Logical: add standard errors?
#' @param interval String: `"none"`, `"confidence"` or `"prediction"`.
#' @param level One number between 0 and 1: the interval's level.
#' @param ... Unused.
#' @return A numeric vector; a matrix with a column for each of several `at`; or
#'   for `"parameters"` a data frame. An interval adds a last dimension, of `fit`,
#'   `lwr` and `upr`. With `se.fit`, a list of that `fit` and its `se.fit`.
#'   `fitted()` returns the mean.
#' @examples
#' fit <- gkw_fit(USArrests$UrbanPop / 100, "gkw", method = "penalised")
#' predict(fit, interval = "prediction")
#' predict(fit, type = "density", at = c(0.5, 0.7, 0.95))
#' predict(fit, type = "probability", at = 0.9, interval = "confidence")
#' @importFrom stats predict
#' @export
predict.gkw_fit <- function(object, newdata = NULL, type = "response", at = NULL,
                            se.fit = FALSE, interval = "none", level = 0.95, ...) {
  object <- check_fit(object)
  chkDots(...)
  if (!is.null(newdata) && !is.data.frame(newdata)) {
    abort(
      "`newdata` must be NULL or a data frame. To evaluate the fit at some values, name the ",
      "arguments, as in predict(fit, type = \"density\", at = values)"
    )
  }
  request <- prediction_request(type, at, se.fit, interval, level)
  warn_before_predicting(object)
  cases <- if (request$type == "link") link_case(object) else fit_case(object)
  if (!is.null(newdata)) {
    cases$eta <- cases$eta[rep(1, nrow(newdata)), , drop = FALSE]
    cases$names <- row.names(newdata)
  }
  predict_cases(request, cases)
}

#' @rdname predict.gkw_fit
#' @importFrom stats fitted
#' @export
fitted.gkw_fit <- function(object, ...) predict(object)

# No log unit moves more than this for a unit of a predictor. Differences must be short, because
# the data can tie log(beta) to several hundred times log(alpha).
predictor_reach <- 0.01

# A fit as the `cases` of predict_cases(). Its predictors are moves along the columns of the
# covariance's root: differences in single parameters would cancel along a ridge.
fit_case <- function(fit) {
  sizes <- apply(abs(fit$root), 2, max) / predictor_reach
  moves <- t(fit$root) / replace(sizes, sizes == 0, 1)
  list(
    eta = matrix(0, 1, length(sizes)),
    root = if (fit$status != "failed") diag(sizes),
    delta_floor = least_values(fit, "delta"),
    evaluate = function(eta, type, at, lower, log) {
      steps <- eta %*% moves
      parameters <- lapply(stats::setNames(nm = names(fit$coefficients)), function(name) {
        fit$coefficients[[name]] + fit_units(fit)[[name]] * expm1(unname(steps[, name]))
      })
      values <- evaluate_family(fit$family, parameters, type, at, lower, log)
      # A parameter on a ridge has no slope to give it a standard error.
      if (type %in% fit$ridge && any(eta != 0)) values * NA else values
    }
  )
}

link_case <- function(fit) {
  list(
    eta = matrix(log(fit$coefficients[[1]])),
    root = if (!names(fit$coefficients)[[1]] %in% fit$ridge && fit$status != "failed") {
      fit$root[1, , drop = FALSE]
    }
  )
}

# `parameters` is a named list of the family's, all of one length.
evaluate_family <- function(family, parameters, type, at, lower, log) {
  arguments <- c(list(at), parameters)
  switch(type,
    response = ,
    mean = moments_at(parameters)$mean,
    variance = moments_at(parameters)$variance,
    quantile = quantile_of(family, arguments, lower, log, proper = TRUE),
    probability = tail_of(family, arguments, lower, log, proper = TRUE),
    density = density_of(family, arguments, log, proper = TRUE),
    rep_len(all_parameters(parameters)[[type]], length(parameters[[1]]))
  )
}

moments_at <- function(parameters) moments_of(all_parameters(parameters), proper = TRUE)

all_parameters <- function(parameters) replace(as.list(neutral), names(parameters), parameters)
