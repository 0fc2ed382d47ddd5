#' Predictions from a fit
#'
#' Evaluates the fitted distribution, as a regression with one row would be. It
#' is the way to use a penalised fit whose delta is below 0. It warns if the
#' density is cut off, the bound on delta binds, or the data is coarsely rounded;
#' see [gkw_fit()].
#'
#' Standard errors and confidence intervals are by the delta method, on a scale
#' that keeps an interval in range. [quantile.gkw_fit()] says how well they cover.
#' A prediction interval is a pair of the fitted distribution's quantiles.
#'
#' With `uncertainty = TRUE`, the distribution is that of `gkw_reg(y ~ 1)`: the
#' mixture over a median (for `"beta"`, a mean) and shapes that are normal about the
#' estimates on that regression's scales. If `fixed` rules those out, the logarithms
#' of the parameters are normal instead. The mixture predicts new values better.
#' [predict.gkw_reg()] has the details, and the warning that a small sample's
#' prediction interval gives without it.
#'
#' @param object A `gkw_fit`.
#' @param newdata `NULL`, or a data frame. A fit has no covariates, so the one
#'   prediction is repeated for each of its rows.
#' @param type String. `"response"` and `"mean"` give the mean, and `"variance"`
#'   the variance. `"quantile"`, `"probability"` and `"density"` are taken at
#'   `at`. `"parameters"` gives all five, and `"link"` the log of the family's
#'   first.
#' @param at Numeric vector: probabilities for `"quantile"`, and values for
#'   `"probability"` and `"density"`.
#' @param se.fit Logical: add standard errors?
#' @param interval String: `"none"`, `"confidence"` or `"prediction"`.
#' @param level One number between 0 and 1: the interval's level.
#' @param uncertainty Logical: allow for the error of the estimates?
#' @param elementwise Logical: pair the values of `at` with the rows of `newdata`?
#'   Without `newdata`, the result is a vector like `at`.
#' @param log Logical: return the logarithm of a `"density"` or `"probability"`?
#' @param ... Unused.
#' @return A numeric vector; a matrix with a column for each of several `at`; or
#'   for `"parameters"` a data frame. An interval adds a last dimension, of `fit`,
#'   `lwr` and `upr`. With `se.fit`, a list of that `fit` and its `se.fit`.
#'   `fitted()` returns the mean.
#' @examples
#' fit <- gkw_fit(USArrests$UrbanPop / 100, "gkw", method = "penalised")
#' predict(fit, interval = "prediction", uncertainty = TRUE)
#' predict(fit, type = "density", at = c(0.5, 0.7, 0.95))
#' predict(fit, type = "probability", at = 0.9, interval = "confidence")
#' @importFrom stats predict
#' @export
predict.gkw_fit <- function(object, newdata = NULL, type = "response", at = NULL,
                            se.fit = FALSE, interval = "none", level = 0.95, uncertainty = FALSE,
                            elementwise = FALSE, log = FALSE, ...) {
  object <- check_fit(object, ...)
  if (!is.null(newdata) && !is.data.frame(newdata)) {
    abort(
      "`newdata` must be NULL or a data frame. To evaluate the fit at some values, name the ",
      "arguments, as in predict(fit, type = \"density\", at = values)"
    )
  }
  request <- prediction_request(
    type, at, se.fit, interval, level, uncertainty, elementwise, log, types_with("sample")
  )
  warn_of_unused_level(request, !missing(level), parent.frame())
  warn_before_predicting(object)
  if (request$uncertainty) check_uncertainty(object$status, object$ridge)
  if (missing(uncertainty) && request$interval == "prediction") {
    warn_of_undercoverage(request$level, object$nobs, 1)
  }
  if (is.null(newdata)) {
    predict_cases(request, fit_cases(object, if (request$elementwise) length(request$at) else 1))
  } else {
    predict_cases(request, fit_cases(object, nrow(newdata), row.names(newdata)))
  }
}

#' @rdname predict.gkw_fit
#' @importFrom stats fitted
#' @export
fitted.gkw_fit <- function(object, ...) {
  chkDots(...)
  predict(object)
}

# A fit as the `cases` of predict_cases(): a regression with an intercept for each log unit.
fit_cases <- function(fit, size = 1, names = NULL) {
  parameters <- names(fit$coefficients)
  units <- log(fit_units(fit))
  member <- list(
    model = reg_spec(fit$family, 0.5, "logit", "parameters", "beta", fit$method, NULL),
    root = fit$root, designs = vector("list", length(units)),
    undetermined = parameters %in% fit$ridge, sample = TRUE, fixed = fit$fixed
  )
  list(
    size = size, names = names, width = length(units), alike = TRUE,
    members = function(rows, errors) {
      list(c(member, list(eta = matrix(units, length(rows), length(units), byrow = TRUE))))
    },
    exact = function(type, at, log) {
      evaluate_family(fit$family, as.list(fit$coefficients), type, at, TRUE, log)
    },
    renamed = c(response = "mean"),
    failed = fit$status == "failed", delta_floor = least_values(fit, "delta"),
    unsure = function(type) {
      rep((if (type == "link") parameters[[1]] else type) %in% fit$ridge, size)
    }
  )
}

# `parameters` is a named list of the family's, all of one length.
evaluate_family <- function(family, parameters, type, at, lower, log) {
  arguments <- c(list(at), parameters)
  switch(type,
    link = base::log(parameters[[1]]),
    response = ,
    mean = moments_at(parameters)$mean,
    variance = moments_at(parameters)$variance,
    quantile = quantile_of(family, arguments, lower, log, proper = TRUE),
    probability = tail_of(family, arguments, lower, log, proper = TRUE),
    density = density_of(family, arguments, log, proper = TRUE),
    rep_len(all_parameters(parameters)[[type]], length(parameters[[1]]))
  )
}

moments_at <- function(parameters) moments_of(all_parameters(parameters), proper = TRUE)

all_parameters <- function(parameters) replace(as.list(neutral), names(parameters), parameters)

# The fitted distribution.

fitted_density <- function(fit, x, log = FALSE) {
  evaluate_family(fit$family, as.list(fit$coefficients), "density", x, TRUE, log)
}

fitted_tail <- function(fit, q, lower = TRUE, log = FALSE) {
  evaluate_family(fit$family, as.list(fit$coefficients), "probability", q, lower, log)
}

fitted_quantile <- function(fit, p) {
  evaluate_family(fit$family, as.list(fit$coefficients), "quantile", p, TRUE, FALSE)
}

fitted_draws <- function(fit, n) {
  draws_of(fit$family, n, as.list(fit$coefficients), proper = TRUE)
}

#' Quantiles, simulations and residuals of a fit
#'
#' These depend only on the fitted distribution, so a ridge does not spoil them.
#' A density that is cut off does, as does a bound on delta that binds, and then
#' `quantile()` and `simulate()` warn. `quantile()` also warns of coarsely rounded
#' data. See [gkw_fit()] for all three.
#'
#' The intervals of `quantile()` come from the delta method on the logit scale.
#' For the median they cover about as promised. In a tail they can fall short: in
#' simulations of 50 observations, a penalised fit's 95% interval held the 99%
#' quantile in 86% to 94% of samples, and with 200 in at least 92%. Under `"ml"`
#' the larger families do worse, and `gkw` far worse: 36% at 50 observations, and
#' 70% at 200.
#'
#' If the family is right, quantile residuals are standard normal, Cox-Snell
#' residuals standard exponential, and uniform residuals uniform. Response
#' residuals are the data less the fitted mean, and Pearson's divide that by the
#' fitted standard deviation.
#'
#' @param x,object A `gkw_fit`. `residuals()` needs a fit to raw data, and is an
#'   error for a fit to a [gkw_sample()].
#' @param probs Numeric vector of probabilities.
#' @param level One number between 0 and 1: the confidence level.
#' @param nsim Whole number of samples to draw, each of the fitted sample's size.
#' @param seed `NULL`, or a number for [set.seed()]. With a number, the
#'   generator's state is put back afterward.
#' @param type String: `"quantile"`, `"cox-snell"`, `"uniform"`, `"response"` or
#'   `"pearson"`.
#' @param uncertainty Logical: allow for the error of the estimates? Each sample
#'   then has its own parameters, drawn as [predict.gkw_fit()] describes.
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
  x <- check_fit(x, ...)
  probs <- check_probabilities(probs, "probs")
  level <- check_level(level)
  warn_before_predicting(x)
  found <- if (length(probs) > 0) {
    predict_cases(prediction_request("quantile", probs, FALSE, "confidence", level), fit_cases(x))
  }
  matrix(
    as.double(found),
    ncol = 3, dimnames = list(sprintf("%.7g%%", 100 * probs), c("estimate", "lower", "upper"))
  )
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

#' @rdname quantile.gkw_fit
#' @importFrom stats residuals
#' @export
residuals.gkw_fit <- function(object,
                              type = c("quantile", "cox-snell", "uniform", "response", "pearson"),
                              ...) {
  x <- raw_data(object, "residuals()")
  chkDots(...)
  types <- c("quantile", "cox-snell", "uniform", "response", "pearson")
  residuals_of(
    match_choice(if (is.null(type)) types else type, types, "type"), x,
    log_tails = function() lapply(both_tails, fitted_tail, fit = object, q = x, log = TRUE),
    predicted = function(type) {
      moments_at(as.list(object$coefficients))[[if (type == "response") "mean" else type]]
    }
  )
}

both_tails <- c(lower = TRUE, upper = FALSE)

# The residuals of `y`, for fits and regressions. `log_tails()` gives the logs of the `lower` and
# `upper` tails at `y`, and `predicted(type)` the "response", "mean" or "variance".
residuals_of <- function(type, y, log_tails, predicted) {
  switch(type,
    "quantile" = normal_scores(log_tails()),
    "cox-snell" = -log_tails()$upper,
    "uniform" = exp(log_tails()$lower),
    "response" = y - predicted("response"),
    "pearson" = (y - predicted("mean")) / sqrt(predicted("variance"))
  )
}

# The normal quantiles that have these log tails, each from the smaller one.
normal_scores <- function(tails) {
  smaller <- pmin(tails$lower, tails$upper)
  ifelse(tails$lower < tails$upper, 1, -1) * stats::qnorm(smaller, log.p = TRUE)
}

#' @rdname quantile.gkw_fit
#' @importFrom stats simulate
#' @export
simulate.gkw_fit <- function(object, nsim = 1, seed = NULL, uncertainty = FALSE, ...) {
  object <- check_fit(object, ...)
  n <- simulated_size(object)
  warn_before_drawing(object)
  uncertainty <- check_flag(uncertainty, "uncertainty")
  if (uncertainty) check_uncertainty(object$status, object$ridge)
  if (!uncertainty) {
    return(simulations(nsim, seed, function() fitted_draws(object, n)))
  }
  simulate_cases(fit_cases(object, n), nsim, seed, TRUE)
}

# The result of simulate(). `draw()` returns one sample, or else the random numbers for one, in
# which case `respond()` turns a list of those into a matrix of `size` rows. Calling Java for many
# samples at once is far quicker, and a sample is the same however many follow it.
simulations <- function(nsim, seed, draw, respond = NULL, size = 1) {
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
  batches <- split(seq_len(nsim), (seq_len(nsim) - 1) %/% max(1, batch_responses %/% size))
  samples <- unlist(recursive = FALSE, lapply(batches, function(batch) {
    drawn <- lapply(batch, function(i) draw())
    if (is.null(respond)) drawn else lapply(asplit(respond(drawn), 2), as.vector)
  }))
  names(samples) <- paste0("sim_", seq_len(nsim))
  structure(list2DF(samples), seed = state)
}

batch_responses <- 2^15

check_seed <- function(seed) {
  if (is.character(seed)) seed <- suppressWarnings(as.double(seed)) # As set.seed() does.
  first <- as.vector(as_doubles(seed, "seed"))[1]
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
