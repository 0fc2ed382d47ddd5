#' Fit a family by maximum likelihood
#'
#' Searches from the optimum of every nested family and from a fixed spread of
#' starts, and says what kind of point it found. It needs no starting values,
#' and does not touch R's random numbers.
#'
#' The search is a trust-region Newton method in log parameters, in which
#' delta = 0 is reachable. Parameters range from 1e-10 to 1e100, except that
#' beta goes up to 1e300, and alpha to 1e8 (further for data close to 1).
#'
#' @section Status:
#' * `"converged"`: an ordinary maximum.
#' * `"boundary"`: a maximum at delta = 0. Delta has no standard error, and the
#'   others' are conditional on it.
#' * `"ridge"`: the likelihood is flat, or still rising as the parameters named
#'   in `$ridge` run off. The fitted distribution is usable, but those estimates
#'   are not, and their standard errors are `NA`. This is common with four or
#'   five parameters. On some ridges the density drops to zero just above the
#'   largest observation, so look at the plot before relying on the upper tail.
#' * `"failed"`: none of these. It comes with a warning.
#'
#' @param x Numeric vector of observations strictly inside (0, 1), or a
#'   [gkw_sample()]. Other values, constant data and fewer observations than
#'   parameters are errors that say what to do.
#' @param family String, in any case: `"gkw"`, `"bkw"`, `"kkw"`, `"ekw"`, `"mc"`,
#'   `"kw"` or `"beta"`. See [gkwjava-package] for their parameters.
#' @param start `NULL`, or a numeric vector or list: one more point to search
#'   from, by name or in the family's order.
#' @param fixed `NULL`, or a named numeric vector or list of parameters to hold.
#' @param weights `NULL`, or a numeric vector of non-negative case weights.
#' @param na.rm Logical: drop `NA` observations, with their weights?
#' @return A plain list of class `gkw_fit`, which [saveRDS()] can store. Its
#'   elements include the `family`, its `coefficients` and their standard errors
#'   `se`, the `loglik`, the `status`, and the names of the `ridge` and the
#'   `fixed` parameters.
#' @seealso [summary.gkw_fit()], [confint.gkw_fit()], [profile.gkw_fit()],
#'   [anova.gkw_fit()], [quantile.gkw_fit()], [plot.gkw_fit()],
#'   [contour.gkw_fit()], [tidy.gkw_fit()] and [gkw_compare()].
#' @examples
#' x <- swiss$Agriculture / 100
#' gkw_fit(x, "kw")
#' gkw_fit(x, "kw", fixed = c(alpha = 2))
#' gkw_fit(x, "gkw")
#' @export
gkw_fit <- function(x, family = "gkw", start = NULL, fixed = NULL,
                    weights = NULL, na.rm = FALSE) {
  family <- match_family(family)
  parameters <- family_table[[family]]$parameters
  fixed <- as_named_parameters(fixed, "fixed", parameters)
  start <- as_start(start, parameters, fixed)
  fit_families(fit_data(x, weights, na.rm), family, start, fixed)[[1]]
}

# Fits several families in one search, and returns the fits by name.
fit_families <- function(data, families, start = NULL, fixed = NULL) {
  for (family in families) {
    check_enough(data, family_table[[family]]$size - length(fixed))
  }
  codes <- vapply(family_table[families], function(about) about$code, 0)
  start <- complete_parameters(start, if (is.null(start)) NaN else neutral)
  reply <- call_optimiser("fit", data$sample, fixed, start, length(codes), codes)
  Map(new_fit, families, asplit(matrix(reply, ncol = length(codes)), 2),
    MoreArgs = list(data = data, fixed = fixed)
  )
}

call_optimiser <- function(task, sample, fixed, ...) {
  held <- complete_parameters(fixed, NaN)
  head <- c(operation[[task]], thread_count(), held, ..., use.names = FALSE)
  call_java(head, sample_state(sample))
}

# Asks Java about a fit, which it is given as its family and estimates.
call_on_fit <- function(task, fit, ...) {
  call_optimiser(
    task, fit$sample, fit$coefficients[fit$fixed],
    family_table[[fit$family]]$code, complete_parameters(fit$coefficients), ...
  )
}

moderate_start <- function(sample, family, finalists) {
  start <- call_optimiser("start", sample, NULL, family_table[[family]]$code, finalists)
  stats::setNames(start, parameter_names)[family_table[[family]]$parameters]
}

# The profile deviance of two parameters, with a row for each value in the first of `axes`.
profile_surface <- function(fit, pair, axes) {
  index <- match(pair, parameter_names) - 1
  n <- lengths(axes)
  matrix(nrow = n[[1]], call_on_fit(
    "surface", fit, index[[1]], n[[1]], axes[[1]], index[[2]], n[[2]], axes[[2]]
  ))
}

is_penalised <- function(fit) identical(fit[["method"]], "penalised")

# The lower end of each named parameter's range.
least_values <- function(fit, names) -unit_shift(names) * is_penalised(fit)

# `reply` is laid out by Java's FitCalls.fit.
new_fit <- function(family, reply, data, fixed) {
  table <- matrix(reply[-(1:3)], 5, dimnames = list(parameter_names, NULL))
  table[, 4:8] <- t(table[, 4:8])
  table <- table[family_table[[family]]$parameters, ]
  fit <- structure(
    list(
      format_version = format_versions[["gkw_fit"]],
      family = family,
      coefficients = table[, 1],
      se = replace(table[, 2], is.nan(table[, 2]), NA),
      loglik = -reply[[2]],
      status = c("converged", "boundary", "ridge", "failed")[[reply[[1]] + 1]],
      ridge = rownames(table)[table[, 3] == 1],
      fixed = as.character(names(fixed)),
      # root %*% t(root) is the covariance of the log units; see unit_shift().
      root = table[, 4:8],
      nobs = data$nobs,
      x = data$x,
      weights = data$weights,
      sample = data$sample
    ),
    class = "gkw_fit"
  )
  if (fit$status == "failed") {
    warn("the ", family, " fit did not converge", class = "gkw_failed")
  }
  if (reply[[3]] > 1e-12) recompute_loglik(fit, reply[[3]]) else fit
}

recompute_loglik <- function(fit, error) {
  if (is.null(fit$x)) {
    warn_inexact(error)
  } else {
    weights <- fit_weights(fit)
    terms <- weights * fitted_density(fit, fit$x, log = TRUE)
    fit$loglik <- sum(terms[weights > 0])
  }
  fit
}

check_fit <- function(fit) {
  check_format(fit, "gkw_fit", c(
    "family", "coefficients", "se", "loglik", "status", "ridge", "fixed",
    "root", "nobs", "sample"
  ))
  invisible(fit)
}

free_parameters <- function(fit) setdiff(names(fit$coefficients), fit$fixed)

fit_weights <- function(fit) {
  if (is.null(fit$weights)) rep(1, length(fit$x)) else fit$weights
}

raw_data <- function(fit, needed_by) {
  check_fit(fit)
  if (is.null(fit$x)) {
    abort(
      needed_by, " needs the raw data, but this fit has only a summary ",
      "(a gkw_sample). Fit the observations themselves.",
      class = "gkw_needs_data"
    )
  }
  fit$x
}
