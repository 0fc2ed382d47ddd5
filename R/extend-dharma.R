# Methods for DHARMa, which sets each row's response among simulations of it.

# nolint start: object_name_linter.

#' @exportS3Method DHARMa::getFamily
getFamily.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  list(family = object$family, link = object$spec$link)
}

#' @exportS3Method DHARMa::getObservedResponse
getObservedResponse.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  check_reg(object)
  response <- reg_response(object)
  if (!is.null(response$upper) || any(response$weights != 1)) {
    abort(
      "DHARMa cannot take censored or weighted rows. residuals(fit) gives quantile residuals, ",
      "which are what it simulates, and plot(fit) shows them."
    )
  }
  # DHARMa spreads ties at random, so a rounded value must have the bits of its simulations.
  step <- object$spec$step
  if (step > 0) pmin(round(response$lower / step) / (1 / step), 1) else response$lower
}

#' @exportS3Method DHARMa::getSimulations
getSimulations.gkw_reg <- function(object, nsim = 1, type = "normal", ...) {
  if (identical(type, "refit")) abort("DHARMa's refit = TRUE is not available for a gkw_reg")
  object$na.action <- NULL
  as.matrix(simulate(object, nsim, ...))
}

#' @exportS3Method DHARMa::getFitted
getFitted.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  object$na.action <- NULL
  unname(predict(object, re.form = NA)) # The simulations draw new random effects.
}

#' @exportS3Method DHARMa::getResiduals
getResiduals.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  object$na.action <- NULL
  residuals(object, "response")
}

#' @exportS3Method DHARMa::getPearsonResiduals
getPearsonResiduals.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  object$na.action <- NULL
  residuals(object, "pearson")
}

# nolint end
