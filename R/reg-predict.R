#' Predictions from a regression
#'
#' | `type` | Value |
#' |---|---|
#' | `"response"`, also `fitted()` | the modelled quantile or mean; the mean under `"parameters"` |
#' | `"link"` | the first part's linear predictor |
#' | `"mean"`, `"variance"` | the moments of each row's distribution |
#' | `"quantile"` | the quantiles at the probabilities `at` |
#' | `"probability"` | the probability of a response up to `at` |
#' | `"density"` | the density at `at`, or the mass at an inflated end |
#' | `"parameters"` | a data frame with columns `alpha` to `lambda` |
#' | `"conditional"` | the `"response"`, given that it is inside (0, 1) |
#' | `"zero"`, `"one"` | the mass at that end |
#'
#' With inflation, all but `"link"`, `"parameters"` and `"conditional"` are of the
#' whole mixture. Predictions are of the response before any rounding or
#' censoring. A beta regression's precision is `gamma + delta + 1`.
#'
#' A confidence interval comes from the delta method, on a scale that keeps it
#' in range. A quantile that falls on the mass at an end has a standard error of
#' 0: look at `"zero"` or `"one"` for how sure that is. A prediction interval
#' runs between the row's own quantiles, and leaves out the error of the
#' estimates. A row that depends on separation, or on another coefficient with no
#' finite estimate, has `NA` for its standard error and confidence limits.
#'
#' @param object A `gkw_reg`.
#' @param newdata `NULL` for the fitted rows, or a data frame with every
#'   covariate, and the variables of any offset. A row with `NA` gives `NA`, and a
#'   new level of a factor is an error.
#' @param type String: see the table.
#' @param at Numeric vector of probabilities or responses, for the types that
#'   need it. Every row is evaluated at each.
#' @param se.fit Logical: add standard errors?
#' @param interval String: `"none"`, `"confidence"` or `"prediction"`. The last
#'   goes with types `"response"` and `"mean"` alone.
#' @param level One number between 0 and 1: the interval's level.
#' @param ... Unused.
#' @return A vector with a value for each row, or for several `at` a matrix with
#'   a column for each. An interval adds a last dimension, with `fit`, `lwr` and
#'   `upr`. With `se.fit`, a list of that as `fit`, and of `se.fit`.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' new <- data.frame(Education = c(5, 20))
#' predict(fit, new, interval = "confidence")
#' predict(fit, new, type = "quantile", at = c(0.1, 0.9))
#' predict(fit, new, type = "mean", se.fit = TRUE)
#' @importFrom stats predict
#' @export
predict.gkw_reg <- function(object, newdata = NULL, type = "response", at = NULL, se.fit = FALSE,
                            interval = "none", level = 0.95, ...) {
  check_reg(object)
  chkDots(...)
  types <- c(prediction_types, "conditional", end_parts)
  request <- prediction_request(type, at, se.fit, interval, level, types)
  frame <- if (is.null(newdata)) object$model else new_frame(object, newdata)
  cases <- reg_cases(object, frame, request$type)
  if (is.null(newdata)) {
    cases <- with_excluded_rows(cases, object$na.action)
  } else {
    warn_of_inestimable(object, frame, cases$designs)
    cases$eta <- without_infinite_rows(cases$eta, frame)
  }
  predict_cases(request, cases)
}

#' @rdname predict.gkw_reg
#' @importFrom stats fitted
#' @export
fitted.gkw_reg <- function(object, ...) predict(object, ...)

#' @importFrom stats quantile
#' @export
quantile.gkw_reg <- function(x, ...) {
  abort(
    "each row of a regression has its own quantiles: use ",
    "predict(fit, type = \"quantile\", at = c(0.1, 0.9))"
  )
}

# Predicts the rows of the frame, with no place for those that were dropped.
reg_predict <- function(fit, type = "response", at = NULL) {
  fit$na.action <- NULL
  predict(fit, type = type, at = at)
}

# Returns the `cases` of predict_cases().
reg_cases <- function(fit, frame, type) {
  designs <- reg_designs(fit, frame)
  list(
    eta = linear_predictors(fit, frame, designs), names = row.names(frame), designs = designs,
    evaluate = function(eta, type, at, lower, log) {
      engine_predict(fit$spec, eta, type, at, lower, log)
    },
    root = if (fit$status != "failed") fit$root,
    unsure = unsure_rows(fit, frame, designs, type),
    link = if (has_plain_link(fit$spec)) fit$spec$link,
    delta_floor = if (has_delta_floor(fit)) 0
  )
}

with_excluded_rows <- function(cases, na.action) {
  if (inherits(na.action, "exclude")) {
    rows <- stats::napredict(na.action, stats::setNames(seq_along(cases$names), cases$names))
    cases$names <- names(rows)
    cases$eta <- cases$eta[rows, , drop = FALSE]
    cases$unsure <- cases$unsure[rows]
    cases$designs <- lapply(cases$designs, function(x) if (!is.null(x)) x[rows, , drop = FALSE])
  }
  cases
}

without_infinite_rows <- function(eta, frame) {
  rows <- which(rowSums(is.infinite(eta)) > 0)
  if (length(rows) > 0) {
    warn(
      "a covariate or offset is infinite in ", name_rows(frame, rows), " of `newdata`, ",
      "where the prediction is NA",
      class = "gkw_infinite_covariate"
    )
    eta[rows, ] <- NA
  }
  eta
}
