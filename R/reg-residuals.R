#' Residuals and simulations of a regression
#'
#' If the model is right, quantile residuals are standard normal. For a row that
#' is rounded, censored or at an inflated end, they are drawn at random from the
#' range that the row allows, so use [set.seed()] to repeat them. Response
#' residuals are the response less [fitted()], and Pearson residuals the response
#' less its mean, over its standard deviation. Both are `NA` for censored rows.
#'
#' A residual or a draw belongs to one observation, whatever its row's weight.
#' Simulated responses include the masses at the ends and any rounding, but are
#' not censored.
#'
#' @param object A `gkw_reg`.
#' @param type String: `"quantile"`, `"response"` or `"pearson"`.
#' @param nsim Whole number of responses to draw for each row.
#' @param seed `NULL`, or a number for [set.seed()]. With a number, the
#'   generator's state is put back afterward.
#' @param uncertainty Logical: allow for the error of the estimates? Each
#'   simulation then draws its own coefficients, which all its rows share. See
#'   [predict.gkw_reg()].
#' @param re.form For [random effects][gkw_reg-random]: `NA` to draw new ones for each
#'   simulation, `NULL` to keep each group's modes, or a formula of the terms to keep.
#'   Residuals are always given the modes.
#' @param ... Unused.
#' @return `residuals()` returns a numeric vector. `simulate()` returns a data
#'   frame with a column for each simulation.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' qqnorm(residuals(fit))
#' head(simulate(fit, 2, seed = 1))
#' @export
residuals.gkw_reg <- function(object, type = c("quantile", "response", "pearson"), ...) {
  check_reg(object)
  chkDots(...)
  type <- match_choice(type, c("quantile", "response", "pearson"), "type")
  stats::naresid(object$na.action, reg_residuals(object, type))
}

reg_residuals <- function(fit, type = "quantile", evaluate = own_evaluator(fit)) {
  response <- reg_response(fit)
  y <- replace(response$lower, which(response$lower != upper_ends(response)), NA)
  values <- residuals_of(
    type, y,
    log_tails = function() {
      randomised_tails(fit$spec, evaluate, row_intervals(response, fit$spec$step))
    },
    predicted = evaluate
  )
  stats::setNames(values, row.names(fit$model))
}

own_evaluator <- function(fit) {
  if (inherits(fit, "gkw_average")) average_evaluator(fit) else row_evaluator(fit)
}

# Returns a function that predicts some of the fit's own rows, each at its own value of `at`.
row_evaluator <- function(fit, eta = linear_predictors(fit)) {
  force(eta)
  function(type, at = NULL, lower = TRUE, log = FALSE, rows = seq_len(nrow(eta))) {
    engine_predict(fit$spec, eta[rows, , drop = FALSE], type, at, lower, log)
  }
}

# The tails at each row's response, or at a random point of the range of probability that it
# covers. Both are kept in logs, so that a residual far out in either is right.
randomised_tails <- function(spec, evaluate, ends) {
  tails <- log_tails(evaluate, seq_along(ends$upper), ends$upper)
  wide <- which(ends$lower < ends$upper | spec$zero & ends$upper == 0 | spec$one & ends$lower == 1)
  if (length(wide) > 0) {
    before <- log_tails_before(evaluate, wide, ends$lower[wide])
    share <- stats::runif(length(wide))
    for (side in names(tails)) {
      tails[[side]][wide] <- log_mixture(before[[side]], tails[[side]][wide], share)
    }
  }
  tails
}

log_tails <- function(evaluate, rows, at) {
  lapply(both_tails, function(lower) evaluate("probability", at, lower, TRUE, rows))
}

# The tails just below `at`, which differ from those at it by the mass at an end.
log_tails_before <- function(evaluate, rows, at) {
  tails <- log_tails(evaluate, rows, at)
  tails$lower[at == 0] <- -Inf
  tails$upper[at == 0] <- 0
  if (any(at == 1)) {
    mass <- evaluate("one", rows = rows[at == 1])
    tails$lower[at == 1] <- log1p(-mass)
    tails$upper[at == 1] <- log(mass)
  }
  tails
}

# log((1 - share) exp(a) + share exp(b))
log_mixture <- function(a, b, share) {
  top <- pmax(a, b, -.Machine$double.xmax)
  top + log((1 - share) * exp(a - top) + share * exp(b - top))
}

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
  draw <- function() {
    chosen <- if (length(members) > 1) sample.int(length(members), cases$size, TRUE, weights) else 1
    rows <- function(k) which(rep_len(chosen == k, cases$size))
    lapply(seq_along(members), function(k) draw_chance(members[[k]], rows(k), shift))
  }
  respond <- function(chances) {
    y <- matrix(0, cases$size, length(chances))
    for (k in seq_along(members)) {
      own <- lapply(chances, `[[`, k)
      y[chance_cells(own)] <- member_responses(members[[k]], own)
    }
    y
  }
  samples <- simulations(nsim, seed, draw, respond, cases$size)
  row.names(samples) <- cases$names
  samples
}

# A chance holds all the random numbers that one simulation needs for some `rows` of a member:
# `normal` for its coefficients' error, a `shift` of each first predictor, and each row's `share`
# of its distribution.
draw_chance <- function(member, rows, shift = function() 0) {
  size <- nrow(member$eta)
  normal <- if (!is.null(member$root)) stats::rnorm(ncol(member$root))
  effect <- if (is.null(member$variance)) 0 else sqrt(member$variance) * stats::rnorm(size)
  shifts <- rep_len(effect + shift(), size)[rows]
  list(rows = rows, normal = normal, shift = shifts, share = stats::runif(length(rows)))
}

# The row, and the number of the chance, of each response that `chances` give.
chance_cells <- function(chances) {
  rows <- lapply(chances, `[[`, "rows")
  cbind(unlist(rows), rep(seq_along(rows), lengths(rows)))
}

# The responses of a member under `chances`, in the order of chance_cells().
member_responses <- function(member, chances) {
  joined <- function(name) unlist(lapply(chances, `[[`, name), use.names = FALSE)
  take <- function(x, chosen) x[chosen, , drop = FALSE]
  cells <- chance_cells(chances)
  share <- joined("share")
  eta <- take(member$eta, cells[, 1])
  eta[, 1] <- eta[, 1] + joined("shift")
  if (is.null(member$root)) {
    return(reg_draws(member$model, eta, share))
  }
  error <- drawn_error(member, matrix(joined("normal"), ncol = length(chances)), cells)
  skewed <- rep_len(skewed_rows(member), nrow(member$eta))[cells[, 1]]
  y <- numeric(nrow(eta))
  y[!skewed] <- erring_draws(member$model, take(eta, !skewed), take(error, !skewed), share[!skewed])
  if (any(skewed)) {
    moved <- in_better_coordinates(member$model, take(eta, skewed), take(error, skewed))
    y[skewed] <- erring_draws(moved$model, moved$eta, moved$error, share[skewed])
  }
  y
}

# What the error of a member's coefficients adds to the linear predictors of each of the `cells`.
# `normal` has a column for each chance.
drawn_error <- function(member, normal, cells) {
  error <- held_root(member$root, member$undetermined) %*% normal
  of_part <- function(part) part_product(part, member, error)[cells]
  do.call(cbind, lapply(seq_along(member$designs), of_part))
}

# An error can narrow a row until its beta overflows. Its spread is then negligible, so the
# error of its shapes is halved until beta is a number again.
erring_draws <- function(spec, eta, error, share) {
  shapes <- seq_along(interior_parts(spec))[-1]
  for (attempt in seq_len(most_halvings)) {
    beta <- suppressWarnings(engine_predict(spec, eta + error, "beta"), "gkw_nan")
    beyond <- !is.finite(beta) & is.finite(rowSums(eta))
    if (!any(beyond)) break
    error[beyond, shapes] <- error[beyond, shapes] / 2
  }
  reg_draws(spec, eta + error, share)
}

most_halvings <- 10

reg_draws <- function(spec, eta, share = stats::runif(nrow(eta))) {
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
