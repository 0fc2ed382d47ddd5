# The fitted distribution.

fitted_density <- function(fit, x, log = FALSE) {
  density_of(fit$family, c(list(x), fit$coefficients), log)
}

fitted_tail <- function(fit, q, lower = TRUE, log = FALSE) {
  tail_of(fit$family, c(list(q), fit$coefficients), lower, log)
}

fitted_quantile <- function(fit, p, parameters = fit$coefficients) {
  quantile_of(fit$family, c(list(p), parameters), TRUE, FALSE)
}

fitted_draws <- function(fit, n) {
  draws_of(fit$family, n, as.list(fit$coefficients))
}

#' Quantiles, simulations and residuals of a fit
#'
#' These depend only on the fitted distribution, so they are usable on a ridge.
#'
#' The intervals of `quantile()` come from the delta method on the logit scale.
#' If the family is right, quantile residuals are standard normal, Cox-Snell
#' residuals standard exponential, and uniform residuals uniform.
#'
#' @param x,object A `gkw_fit`. `residuals()` needs a fit to raw data, and is an
#'   error for a fit to a [gkw_sample()].
#' @param probs Numeric vector of probabilities.
#' @param level One number between 0 and 1: the confidence level.
#' @param nsim Whole number of samples to draw, each of the fitted sample's size.
#' @param seed `NULL`, or a number for [set.seed()]. With a number, the
#'   generator's state is put back afterward.
#' @param type String: `"quantile"`, `"cox-snell"` or `"uniform"`.
#' @param ... Unused.
#' @return `quantile()` returns a matrix with columns `estimate`, `lower` and
#'   `upper`. `simulate()` returns a data frame with one column for each sample.
#'   `residuals()` returns a numeric vector.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' quantile(fit, c(0.1, 0.5, 0.9))
#' head(simulate(fit, 2, seed = 1))
#' qqnorm(residuals(fit))
#' @importFrom stats quantile
#' @export
quantile.gkw_fit <- function(x, probs = c(0.25, 0.5, 0.75), level = 0.95, ...) {
  check_fit(x)
  chkDots(...)
  if (!is.numeric(probs) || anyNA(probs) || any(probs < 0 | probs > 1)) {
    abort("`probs` must be numbers from 0 to 1")
  }
  estimate <- fitted_quantile(x, as.double(probs))
  margin <- stats::qnorm((1 + check_level(level)) / 2) * logit_error(x, probs)
  margin[estimate %in% 0:1] <- 0
  bounds <- stats::plogis(stats::qlogis(estimate) + outer(margin, c(-1, 1)))
  matrix(
    c(estimate, bounds),
    ncol = 3,
    dimnames = list(
      sprintf("%.7g%%", 100 * probs), c("estimate", "lower", "upper")
    )
  )
}

# The standard error of the logit of quantiles, by differences along each
# column of the covariance's root.
logit_error <- function(fit, probs) {
  shift <- unit_shift(names(fit$coefficients))
  moved <- function(step) {
    parameters <- pmax((fit$coefficients + shift) * exp(step) - shift, 0)
    stats::qlogis(fitted_quantile(fit, as.double(probs), parameters))
  }
  variance <- rep(if (fit$status == "failed") NA else 0, length(probs))
  for (column in asplit(fit$root, 2)) {
    if (any(column != 0)) {
      h <- 1e-6 / max(abs(column))
      step <- h * as.vector(column)
      variance <- variance + ((moved(step) - moved(-step)) / (2 * h))^2
    }
  }
  sqrt(variance)
}

#' @rdname quantile.gkw_fit
#' @importFrom stats simulate
#' @export
simulate.gkw_fit <- function(object, nsim = 1, seed = NULL, ...) {
  n <- simulated_size(object)
  simulations(nsim, seed, function() fitted_draws(object, n))
}

# The result of simulate(), from a function that draws one sample.
simulations <- function(nsim, seed, draw) {
  nsim <- check_count(nsim, "nsim")
  if (!is.null(seed)) seed <- check_seed(seed)
  if (!exists(".Random.seed", globalenv())) stats::runif(1)
  state <- globalenv()$.Random.seed
  if (!is.null(seed)) {
    before <- state
    on.exit(list2env(list(.Random.seed = before), globalenv()))
    set.seed(seed)
    state <- structure(seed, kind = as.list(RNGkind()))
  }
  samples <- lapply(seq_len(nsim), function(i) draw())
  names(samples) <- paste0("sim_", seq_len(nsim))
  structure(list2DF(samples), seed = state)
}

check_seed <- function(seed) {
  if (is.character(seed)) seed <- suppressWarnings(as.double(seed)) # As set.seed() does.
  first <- as_doubles(seed, "seed")[1]
  if (is.na(first) || abs(first) > .Machine$integer.max) {
    abort("`seed` must be NULL, or one number that an integer can hold")
  }
  first
}

simulated_size <- function(fit) {
  n <- max(1, round(nobs(fit)))
  if (n > 1e8) {
    abort(
      "a sample of ", format_count(n), " is too large to simulate: draw fewer ",
      "with the family's r* function, or use profile intervals"
    )
  }
  n
}

#' @rdname quantile.gkw_fit
#' @importFrom stats residuals
#' @export
residuals.gkw_fit <- function(object,
                              type = c("quantile", "cox-snell", "uniform"),
                              ...) {
  x <- raw_data(object, "residuals()")
  lower <- fitted_tail(object, x, log = TRUE)
  upper <- fitted_tail(object, x, lower = FALSE, log = TRUE)
  switch(match.arg(type),
    "quantile" = normal_scores(lower, upper),
    "cox-snell" = -upper,
    "uniform" = exp(lower)
  )
}

# The normal quantiles that have these tails, each from the smaller one.
normal_scores <- function(log_lower, log_upper) {
  ifelse(log_lower < log_upper, 1, -1) * stats::qnorm(pmin(log_lower, log_upper), log.p = TRUE)
}

# The observations of positive weight in rising order, with the empirical
# distribution function just before and at each.
empirical <- function(fit, needed_by) {
  x <- raw_data(fit, needed_by)
  weights <- fit_weights(fit)
  kept <- order(x)
  kept <- kept[weights[kept] > 0]
  after <- cumsum(weights[kept]) / sum(weights)
  list(
    x = x[kept], weights = weights[kept],
    before = c(0, after[-length(after)]), after = after
  )
}
