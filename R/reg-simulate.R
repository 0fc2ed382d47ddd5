#' @rdname residuals.gkw_reg
#' @export
simulate.gkw_reg <- function(object, nsim = 1, seed = NULL, uncertainty = FALSE, re.form = NA,
                             ...) {
  check_reg(object)
  chkDots(...)
  uncertainty <- check_flag(uncertainty, "uncertainty")
  if (uncertainty) check_uncertainty(object$status, names(which(object$undetermined)))
  cases <- grouped_cases(object, object$model, NULL, re.form, FALSE, FALSE)
  if (uncertainty) cases$members <- with_skew_warning(cases$members, object, new_groups = FALSE)
  cases <- with_excluded_rows(cases, object$na.action)
  simulate_cases(cases, nsim, seed, uncertainty, effect_sampler(object, re.form))
}

# Simulates the `cases` of predict_cases(). Each row of an average draws its own member. `shift`
# draws what a simulation adds to the first linear predictor.
simulate_cases <- function(cases, nsim, seed, uncertainty, shift = function() 0) {
  members <- cases$members(seq_len(cases$size), uncertainty)
  weights <- unlist(lapply(members, `[[`, "weight"))
  samples <- simulations(nsim, seed, function() {
    chosen <- if (length(members) > 1) sample.int(length(members), cases$size, TRUE, weights) else 1
    y <- numeric(cases$size)
    for (k in seq_along(members)) {
      eta <- drawn_predictors(members[[k]])
      eta[, 1] <- eta[, 1] + shift()
      y[chosen == k] <- reg_draws(members[[k]]$model, eta[chosen == k, , drop = FALSE])
    }
    y
  })
  row.names(samples) <- cases$names
  samples
}

# A member's linear predictors, with one draw of its coefficients, and of any further term.
drawn_predictors <- function(member) {
  eta <- member$eta
  if (!is.null(member$root)) {
    error <- coefficient_error(member$root, member$undetermined)
    designs <- lapply(member$designs, dense_design, nrow(eta))
    owners <- rep(seq_along(designs), vapply(designs, ncol, 0L))
    for (k in seq_along(designs)) eta[, k] <- eta[, k] + designs[[k]] %*% error[owners == k]
  }
  if (!is.null(member$variance)) {
    eta[, 1] <- eta[, 1] + sqrt(member$variance) * stats::rnorm(nrow(eta))
  }
  eta
}

reg_draws <- function(spec, eta) {
  share <- stats::runif(nrow(eta))
  y <- engine_predict(spec, eta, "quantile", share)
  if (spec$step > 0) {
    return(pmin(round(y / spec$step) / (1 / spec$step), 1))
  }
  # A draw from inside that rounds to an end becomes the nearest double inside.
  mass <- function(end) if (spec[[end]]) engine_predict(spec, eta, end) else 0
  y[which(y == 0 & share > mass("zero"))] <- .Machine$double.xmin * .Machine$double.eps
  y[which(y == 1 & 1 - share > mass("one"))] <- 1 - .Machine$double.neg.eps
  y
}
