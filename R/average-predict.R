#' Predictions, residuals and simulations of an average
#'
#' A row's distribution is the weighted mixture of the members' distributions, each
#' with the error of its estimates, as from `uncertainty = TRUE` in
#' [predict.gkw_reg()]. The `"response"` and `fitted()` are its median. An average
#' has no coefficients, so it has no link, parameters, standard errors or confidence
#' intervals.
#'
#' A row takes about a millisecond, and more in a small sample or far from the
#' data. The fit keeps no predictions, so `fitted()` and `residuals()` take as long.
#'
#' Residuals are as for [residuals.gkw_reg()]. In a simulation, each member draws
#' its coefficients once, and each row then draws its member.
#'
#' @inheritParams predict.gkw_reg
#' @inheritParams residuals.gkw_reg
#' @param object A `gkw_average`.
#' @param type String. For `predict()`, any type of [predict.gkw_reg()] but `"link"`,
#'   `"terms"` and `"parameters"`. For `residuals()`, `"quantile"`, `"response"` or
#'   `"pearson"`.
#' @param se.fit,uncertainty Logical. They must stay as they are, and are here so
#'   that one call serves averages and regressions.
#' @param interval String: `"none"` or `"prediction"`.
#' @param log Logical: return the logarithm of a `"density"` or `"probability"`?
#' @return As for [predict.gkw_reg()] and [residuals.gkw_reg()].
#' @examples
#' fit <- gkw_average(Agriculture / 100 ~ Education, swiss)
#' new <- data.frame(Education = c(5, 20))
#' predict(fit, new, interval = "prediction")
#' predict(fit, new, type = "probability", at = 0.5)
#' simulate(fit, 2, seed = 1, newdata = new)
#' @export
predict.gkw_average <- function(object, newdata = NULL, type = "response", at = NULL,
                                se.fit = FALSE, interval = "none", level = 0.95,
                                uncertainty = TRUE, elementwise = FALSE, log = FALSE, ...) {
  check_average(object, ...)
  check_always_uncertain(uncertainty)
  request <- prediction_request(type, at, se.fit, interval, level, FALSE, elementwise, log)
  warn_of_unused_level(request, !missing(level), parent.frame())
  if (!type_table[[request$type]]$mixes) {
    abort(no_coefficients(paste0("type = \"", request$type, "\"")))
  }
  if (request$se || request$interval == "confidence") {
    abort(
      "an average has no standard errors or confidence intervals. Its predictions already allow ",
      "for the error of the estimates: use interval = \"prediction\", or else gkw_reg()."
    )
  }
  request$uncertainty <- TRUE
  if (is.null(newdata)) {
    return(predict_cases(request, fitted_average_cases(object)))
  }
  frame <- average_frame(object, newdata)
  predict_new_cases(request, average_cases(object, frame), frame)
}

average_frame <- function(fit, newdata) {
  frame <- new_frame(fit, newdata)
  warn_of_inestimable(widest_member(fit), frame)
  frame
}

fitted_average_cases <- function(fit) {
  with_excluded_rows(average_cases(fit, fit$model), fit$na.action)
}

check_always_uncertain <- function(uncertainty) {
  if (!check_flag(uncertainty, "uncertainty")) {
    abort(
      "an average always allows for the error of its estimates: for `uncertainty = FALSE`, fit ",
      "one model with gkw_reg()"
    )
  }
}

#' @rdname predict.gkw_average
#' @export
fitted.gkw_average <- function(object, ...) predict(object, ...)

#' @rdname predict.gkw_average
#' @export
residuals.gkw_average <- function(object, type = c("quantile", "response", "pearson"), ...) {
  check_average(object, ...)
  type <- match_choice(type, c("quantile", "response", "pearson"), "type")
  stats::naresid(object$na.action, reg_residuals(object, type))
}

# As row_evaluator(), for an average.
average_evaluator <- function(fit) {
  function(type, at = NULL, lower = TRUE, log = FALSE, rows = seq_len(nrow(fit$model))) {
    evaluate_cases(average_cases(fit, frame_block(fit$model, rows)), type, at, lower, log, TRUE)
  }
}

#' @rdname predict.gkw_average
#' @export
simulate.gkw_average <- function(object, nsim = 1, seed = NULL, uncertainty = TRUE, newdata = NULL,
                                 ...) {
  check_average(object, ...)
  check_always_uncertain(uncertainty)
  cases <- if (is.null(newdata)) {
    fitted_average_cases(object)
  } else {
    average_cases(object, average_frame(object, newdata))
  }
  simulate_cases(cases, nsim, seed, TRUE)
}

#' @export
quantile.gkw_average <- function(x, ...) {
  abort(
    "each row of an average has its own quantiles: use ",
    "predict(fit, type = \"quantile\", at = c(0.1, 0.9))"
  )
}
