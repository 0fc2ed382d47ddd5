#' @rdname residuals.gkw_reg
#' @export
simulate.gkw_reg <- function(object, nsim = 1, seed = NULL, uncertainty = FALSE, re.form = NA,
                             ...) {
  check_reg(object)
  chkDots(...)
  uncertainty <- check_flag(uncertainty, "uncertainty")
  if (uncertainty) check_uncertainty(object$status, names(which(object$undetermined)))
  cases <- grouped_cases(object, object$model, NULL, re.form, FALSE, FALSE)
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
      y[chosen == k] <- member_draws(members[[k]], shift, chosen == k)
    }
    y
  })
  row.names(samples) <- cases$names
  samples
}

# Draws some `rows` of a member, under one draw of its coefficients and of what `shift` gives.
member_draws <- function(member, shift = function() 0, rows = TRUE) {
  error <- if (!is.null(member$root)) drawn_error(member)[rows, , drop = FALSE]
  eta <- member$eta
  if (!is.null(member$variance)) {
    eta[, 1] <- eta[, 1] + sqrt(member$variance) * stats::rnorm(nrow(eta))
  }
  eta[, 1] <- eta[, 1] + shift()
  eta <- eta[rows, , drop = FALSE]
  if (is.null(error)) {
    return(reg_draws(member$model, eta))
  }
  skewed <- rep_len(skewed_rows(member), nrow(member$eta))[rows]
  y <- numeric(nrow(eta))
  take <- function(x, chosen) x[chosen, , drop = FALSE]
  y[!skewed] <- erring_draws(member$model, take(eta, !skewed), take(error, !skewed))
  if (any(skewed)) {
    moved <- in_better_coordinates(member$model, take(eta, skewed), take(error, skewed))
    y[skewed] <- erring_draws(moved$model, moved$eta, moved$error)
  }
  y
}

# What one draw of a member's coefficients adds to its linear predictors.
drawn_error <- function(member) {
  error <- coefficient_error(member$root, member$undetermined)
  do.call(cbind, lapply(seq_along(member$designs), part_product, member, as.matrix(error)))
}

# An error can narrow a row until its beta overflows. Its spread is then negligible, so the
# error of its shapes is halved until beta is a number again.
erring_draws <- function(spec, eta, error) {
  shapes <- seq_along(interior_parts(spec))[-1]
  for (attempt in seq_len(most_halvings)) {
    beta <- suppressWarnings(engine_predict(spec, eta + error, "beta"), "gkw_nan")
    beyond <- !is.finite(beta) & is.finite(rowSums(eta))
    if (!any(beyond)) break
    error[beyond, shapes] <- error[beyond, shapes] / 2
  }
  reg_draws(spec, eta + error)
}

most_halvings <- 10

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
