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
