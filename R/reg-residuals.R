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
#' @param newdata `NULL` for the fitted rows, or a data frame of others, as for
#'   [predict.gkw_reg()]. With random effects it needs `re.form = NULL`.
#' @param ... Unused.
#' @return `residuals()` returns a numeric vector. `simulate()` returns a data
#'   frame with a column for each simulation.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' qqnorm(residuals(fit))
#' head(simulate(fit, 2, seed = 1))
#' @export
residuals.gkw_reg <- function(object, type = c("quantile", "response", "pearson"), ...) {
  check_reg(object, ...)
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
                             newdata = NULL, ...) {
  check_reg(object, ...)
  uncertainty <- check_flag(uncertainty, "uncertainty")
  if (uncertainty) check_uncertainty(object$status, names(which(object$undetermined)))
  drawn <- drawn_groupings(object, re.form)
  if (is.null(newdata)) {
    cases <- grouped_cases(object, object$model, NULL, re.form, FALSE, FALSE)
    cases <- with_excluded_rows(cases, object$na.action)
    return(simulate_cases(cases, nsim, seed, uncertainty, drawn))
  }
  if (length(drawn) > 0) {
    abort(
      "new random effects are drawn only for the fitted rows: with `newdata`, give re.form = NULL ",
      "to keep each group's modes"
    )
  }
  frame <- new_frame(object, newdata)
  warn_of_inestimable(object, frame)
  cases <- grouped_cases(object, frame, newdata, re.form, FALSE, FALSE)
  simulate_cases(cases, nsim, seed, uncertainty)
}

# Simulates the `cases` of predict_cases(). Each simulation draws new effects for the groupings
# `drawn`, and each row of an average draws its own member.
simulate_cases <- function(cases, nsim, seed, uncertainty, drawn = list()) {
  members <- cases$members(seq_len(cases$size), uncertainty)
  draw <- function() draw_chance(members, drawn, isTRUE(cases$new_groups))
  respond <- function(chances) engine_draws(members, chances, drawn)
  samples <- simulations(nsim, seed, draw, respond, cases$size)
  row.names(samples) <- cases$names
  samples
}

# All the random numbers that one simulation needs, as Java's Chance describes them. `modes` has
# the effects of each grouping that is `drawn`.
draw_chance <- function(members, drawn = list(), new_groups = FALSE) {
  size <- nrow(members[[1]]$eta)
  chance <- list(share = numeric(size))
  if (length(members) > 1) {
    chance$member <- sample.int(length(members), size, TRUE, vapply(members, `[[`, 0, "weight")) - 1
  }
  for (k in seq_along(members)) {
    root <- members[[k]]$root
    if (!is.null(root)) chance$errors <- c(chance$errors, stats::rnorm(ncol(root)))
    if (new_groups) chance$new_level <- stats::rnorm(size)
    chance$modes <- lapply(drawn, function(grouping) {
      normal <- matrix(stats::rnorm(length(grouping$modes)), grouping$levels)
      t(normal %*% grouping$factor)
    })
    rows <- if (length(members) > 1) which(chance$member == k - 1) else seq_len(size)
    chance$share[rows] <- stats::runif(length(rows))
  }
  chance
}

reg_draws <- function(spec, eta) {
  members <- list(list(model = spec, eta = eta))
  as.vector(engine_draws(members, list(draw_chance(members))))
}
