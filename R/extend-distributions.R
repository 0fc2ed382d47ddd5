# Each row's fitted distribution, for distributions3 and DHARMa. A `GKw` is a data frame of the
# five parameters, and of the masses at `zero` and `one`.

# nolint start: object_name_linter.

#' @exportS3Method distributions3::prodist
prodist.gkw_reg <- function(object, newdata = NULL, re.form = NULL, ...) {
  chkDots(...)
  of <- function(type) predict(object, newdata, type, re.form = re.form)
  rows <- of("parameters")
  for (end in end_parts) rows[[end]] <- if (object$spec[[end]]) of(end) else 0 * rows$alpha
  structure(rows, class = c("GKw", "distribution"))
}

#' @exportS3Method distributions3::pdf
pdf.GKw <- function(d, x, drop = TRUE, elementwise = NULL, log = FALSE, ...) {
  chkDots(...)
  apply_distribution(d, "density", x, drop, elementwise, log = check_flag(log, "log"))
}

#' @exportS3Method distributions3::log_pdf
log_pdf.GKw <- function(d, x, drop = TRUE, elementwise = NULL, ...) {
  pdf.GKw(d, x, drop, elementwise, TRUE, ...)
}

#' @exportS3Method distributions3::cdf
cdf.GKw <- function(d, x, drop = TRUE, elementwise = NULL, lower.tail = TRUE, log.p = FALSE, ...) {
  chkDots(...)
  apply_distribution(
    d, "probability", x, drop, elementwise,
    lower = check_flag(lower.tail, "lower.tail"), log = check_flag(log.p, "log.p")
  )
}

#' @export
quantile.GKw <- function(x, probs, drop = TRUE, elementwise = NULL, ...) {
  chkDots(...)
  check_probabilities(probs, "probs")
  apply_distribution(x, "quantile", probs, drop, elementwise)
}

#' @exportS3Method distributions3::random
random.GKw <- function(x, n = 1, drop = TRUE, ...) {
  chkDots(...)
  draw <- function(at, d) {
    model <- distribution_model(d)
    reg_draws(model$spec, model$eta[rep_len(seq_len(nrow(model$eta)), at), , drop = FALSE])
  }
  distributions3::apply_dpqr(x, draw, check_count(n, "n"), drop = drop, type = "random")
}

#' @export
mean.GKw <- function(x, ...) {
  chkDots(...)
  stats::setNames(evaluate_distribution(x, "mean"), names(x))
}

#' @exportS3Method distributions3::variance
variance.GKw <- function(x, ...) {
  chkDots(...)
  stats::setNames(evaluate_distribution(x, "variance"), names(x))
}

#' @exportS3Method distributions3::support
support.GKw <- function(d, drop = TRUE, ...) {
  chkDots(...)
  distributions3::make_support(rep(0, length(d)), rep(1, length(d)), d, drop)
}

#' @exportS3Method distributions3::is_discrete
is_discrete.GKw <- function(d, ...) {
  chkDots(...)
  stats::setNames(logical(length(d)), names(d))
}

#' @exportS3Method distributions3::is_continuous
is_continuous.GKw <- function(d, ...) {
  chkDots(...)
  stats::setNames(d$zero + d$one == 0, names(d))
}

# nolint end

apply_distribution <- function(d, type, at, drop, elementwise, ...) {
  evaluate <- function(at, d) evaluate_distribution(d, type, at, ...)
  distributions3::apply_dpqr(d, evaluate, at, elementwise, drop, type)
}

evaluate_distribution <- function(d, type, ...) {
  model <- distribution_model(d)
  engine_predict(model$spec, model$eta, type, ...)
}

# The `spec` and `eta` of a regression on all five parameters that has these distributions.
distribution_model <- function(d) {
  spec <- as.list(formals(gkw_reg)[c("tau", "link", "shape", "method")])
  spec[c("family", "target", "step")] <- list("gkw", "parameters", 0)
  eta <- cbind(log(d$alpha), log(d$beta), log(d$gamma), log1p(d$delta), log(d$lambda))
  least <- .Machine$double.xmin # The log odds must be finite.
  inside <- pmax(1 - d$zero - d$one, least)
  for (end in end_parts) {
    mass <- unclass(d)[[end]]
    spec[[end]] <- any(mass > 0, na.rm = TRUE)
    if (spec[[end]]) eta <- cbind(eta, log(pmax(mass, least)) - log(inside))
  }
  list(spec = spec, eta = eta)
}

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
  as.matrix(simulate(unpadded(object), nsim, ...))
}

#' @exportS3Method DHARMa::getFitted
getFitted.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  # The simulations draw new random effects.
  unname(predict(unpadded(object), re.form = if (is_mixed(object)) NA))
}

#' @exportS3Method DHARMa::getResiduals
getResiduals.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  residuals(unpadded(object), "response")
}

#' @exportS3Method DHARMa::getPearsonResiduals
getPearsonResiduals.gkw_reg <- function(object, ...) {
  check_user_dots(...)
  residuals(unpadded(object), "pearson")
}

# nolint end
