# The delta method, on a scale that keeps an interval in its quantity's range.

# Each has the link, its inverse, and the slope of that.
link_table <- list(
  logit = list(link = stats::qlogis, inverse = stats::plogis, slope = stats::dlogis),
  probit = list(link = stats::qnorm, inverse = stats::pnorm, slope = stats::dnorm),
  cloglog = list(
    link = function(p) log(-log1p(-p)),
    inverse = function(u) -expm1(-exp(u)), slope = function(u) exp(u - exp(u))
  ),
  loglog = list(
    link = function(p) -log(-log(p)),
    inverse = function(u) exp(-exp(-u)), slope = function(u) exp(-u - exp(-u))
  ),
  cauchit = list(link = stats::qcauchy, inverse = stats::pcauchy, slope = stats::dcauchy)
)

# Central differences with this step are right to about 1e-8, and the engine's rounding, even
# in a mean that it integrates, stays as small.
difference_step <- 1e-4

# Returns `fit` for each case at each of `at`. With a `level`, adds `se`, `lwr` and `upr`.
estimate_cases <- function(type, cases, at = NULL, level = NULL) {
  eta <- cases$eta
  if (length(at) > 1) {
    at <- rep(at, each = nrow(eta))
    eta <- eta[rep_len(seq_len(nrow(eta)), length(at)), , drop = FALSE]
  }
  fit <- if (type == "link") as.vector(eta[, 1]) else cases$evaluate(eta, type, at, TRUE, FALSE)
  if (is.null(level)) {
    return(list(fit = fit))
  }
  scale <- prediction_scale(type, cases, at, fit)
  centre <- scale$value(eta)
  error <- scale_error(scale, eta, cases)
  # A value at the end of its range, such as a density outside (0, 1), does not move.
  ended <- is.infinite(centre) & !is.null(cases$root)
  error[is.na(centre) | !is.finite(error)] <- NA
  error[ended] <- 0
  if (!is.null(cases$unsure)) {
    unsure <- rep_len(cases$unsure, length(error))
    error[unsure] <- NA
    ended[unsure] <- FALSE
  }
  margin <- stats::qnorm((1 + level) / 2) * error
  list(
    fit = fit, se = replace(error * scale$slope(centre), ended, 0),
    lwr = pmin(scale$inverse(centre - margin), fit), upr = pmax(scale$inverse(centre + margin), fit)
  )
}

# `value` takes linear predictors to the scale, and `inverse` takes the scale to the quantity.
prediction_scale <- function(type, cases, at, fit) {
  of <- function(eta, lower = TRUE, log = FALSE) cases$evaluate(eta, type, at, lower, log)
  first <- list(value = function(eta) as.vector(eta[, 1]), parts = 1)
  positive <- function(value, inverse = exp) list(value = value, inverse = inverse, slope = exp)
  logistic <- function(value, top = 1, step = NULL) {
    list(
      value = value, step = step,
      inverse = function(u) top * stats::plogis(u), slope = function(u) top * stats::dlogis(u)
    )
  }
  if (type == "response" && !is.null(cases$link)) {
    return(c(first, link_table[[cases$link]]))
  }
  switch(type,
    link = c(first, list(inverse = identity, slope = function(u) 1)),
    alpha = ,
    beta = ,
    gamma = ,
    lambda = positive(function(eta) log(of(eta))),
    delta = positive(function(eta) log1p(of(eta)), function(u) {
      pmax(expm1(u), max(cases$delta_floor, -1))
    }),
    density = positive(function(eta) of(eta, log = TRUE)),
    probability = logistic(function(eta) of(eta, log = TRUE) - of(eta, FALSE, TRUE)),
    variance = logistic(function(eta) stats::qlogis(pmin(4 * of(eta), 1)), top = 1 / 4),
    # Next to 1 a double holds few digits of the logit, so the step must be longer.
    logistic(
      function(eta) stats::qlogis(of(eta)),
      step = pmin((.Machine$double.eps / (1 - fit))^(1 / 3), 1, na.rm = TRUE)
    )
  )
}

# The standard error on the scale, for each row of `eta`, which may repeat the cases.
scale_error <- function(scale, eta, cases) {
  if (is.null(cases$root)) {
    return(rep(NA_real_, nrow(eta)))
  }
  designs <- if (is.null(cases$designs)) vector("list", ncol(eta)) else cases$designs
  owner <- rep(seq_along(designs), vapply(designs, function(x) if (is.null(x)) 1L else ncol(x), 0L))
  step <- if (is.null(scale$step)) difference_step else pmax(scale$step, difference_step)
  total <- matrix(0, nrow(eta), ncol(cases$root))
  for (part in if (is.null(scale$parts)) seq_along(designs) else scale$parts) {
    root <- cases$root[owner == part, , drop = FALSE]
    if (all(root == 0)) next
    spread <- if (is.null(designs[[part]])) root else designs[[part]] %*% root
    spread <- spread[rep_len(seq_len(nrow(spread)), nrow(eta)), , drop = FALSE]
    total <- total + spread * part_slope(scale$value, eta, part, step)
  }
  sqrt(unname(rowSums(total^2)))
}

part_slope <- function(value, eta, part, step = difference_step) {
  moved <- function(by) {
    eta[, part] <- eta[, part] + by
    value(eta)
  }
  (moved(step) - moved(-step)) / (2 * step)
}
