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
#' With `uncertainty = TRUE`, the distribution is that of `gkw_reg(y ~ 1)`: the
#' mixture over a median (for `"beta"`, a mean) and shapes that are normal about the
#' estimates on that regression's scales. If `fixed` rules those out, the logarithms
#' of the parameters are normal instead. The mixture predicts new values better.
#' [predict.gkw_reg()] has the details, and the warning that a small sample's
#' prediction interval gives without it.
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
#' @param uncertainty Logical: allow for the error of the estimates?
#' @param elementwise Logical: pair the values of `at` with the rows of `newdata`?
#'   Without `newdata`, the result is a vector like `at`.
#' @param log Logical: return the logarithm of a `"density"` or `"probability"`?
#' @param ... Unused.
#' @return A numeric vector; a matrix with a column for each of several `at`; or
#'   for `"parameters"` a data frame. An interval adds a last dimension, of `fit`,
#'   `lwr` and `upr`. With `se.fit`, a list of that `fit` and its `se.fit`.
#'   `fitted()` returns the mean.
#' @examples
#' fit <- gkw_fit(USArrests$UrbanPop / 100, "gkw", method = "penalised")
#' predict(fit, interval = "prediction", uncertainty = TRUE)
#' predict(fit, type = "density", at = c(0.5, 0.7, 0.95))
#' predict(fit, type = "probability", at = 0.9, interval = "confidence")
#' @importFrom stats predict
#' @export
predict.gkw_fit <- function(object, newdata = NULL, type = "response", at = NULL,
                            se.fit = FALSE, interval = "none", level = 0.95, uncertainty = FALSE,
                            elementwise = FALSE, log = FALSE, ...) {
  object <- check_fit(object)
  chkDots(...)
  if (!is.null(newdata) && !is.data.frame(newdata)) {
    abort(
      "`newdata` must be NULL or a data frame. To evaluate the fit at some values, name the ",
      "arguments, as in predict(fit, type = \"density\", at = values)"
    )
  }
  request <- prediction_request(
    type, at, se.fit, interval, level, uncertainty, elementwise, log, types_with("sample")
  )
  warn_of_unused_level(request, !missing(level), parent.frame())
  warn_before_predicting(object)
  if (request$uncertainty) check_uncertainty(object$status, object$ridge)
  if (missing(uncertainty) && request$interval == "prediction") {
    warn_of_undercoverage(request$level, object$nobs, 1)
  }
  if (is.null(newdata)) {
    predict_cases(request, fit_cases(object, if (request$elementwise) length(request$at) else 1))
  } else {
    predict_cases(request, fit_cases(object, nrow(newdata), row.names(newdata)))
  }
}

#' @rdname predict.gkw_fit
#' @importFrom stats fitted
#' @export
fitted.gkw_fit <- function(object, ...) {
  chkDots(...)
  predict(object)
}

# A fit as the `cases` of predict_cases(): a regression with an intercept for each log unit.
fit_cases <- function(fit, size = 1, names = NULL) {
  parameters <- names(fit$coefficients)
  units <- log(fit_units(fit))
  member <- list(
    model = reg_spec(fit$family, 0.5, "logit", "parameters", "beta", fit$method, NULL),
    root = fit$root, designs = vector("list", length(units)),
    undetermined = parameters %in% fit$ridge
  )
  list(
    size = size, names = names, width = length(units), alike = TRUE,
    members = function(rows, errors) {
      list(c(member, list(eta = matrix(units, length(rows), length(units), byrow = TRUE))))
    },
    exact = function(type, at, log) {
      evaluate_family(fit$family, as.list(fit$coefficients), type, at, TRUE, log)
    },
    renamed = c(response = "mean"),
    for_mixture = function(size) fit_for_mixture(fit, member, size),
    failed = fit$status == "failed", delta_floor = least_values(fit, "delta"),
    unsure = function(type) {
      rep((if (type == "link") parameters[[1]] else type) %in% fit$ridge, size)
    }
  )
}

# `parameters` is a named list of the family's, all of one length.
evaluate_family <- function(family, parameters, type, at, lower, log) {
  arguments <- c(list(at), parameters)
  switch(type,
    link = base::log(parameters[[1]]),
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
