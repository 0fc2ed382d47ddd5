# The layout of a gkw_fit, and what its methods read from it.

# Above this share of the terms' sizes, a summary's log-likelihood is not the data's.
summary_tolerance <- 1e-12

new_fit <- function(family, reply, data, method, fixed) {
  parameters <- family_table[[family]]$parameters
  named <- function(values) stats::setNames(values, parameters)
  fit <- list(
    format_version = format_versions[["gkw_fit"]],
    family = family,
    coefficients = named(reply$estimate),
    se = named(replace(reply$se, is.nan(reply$se), NA)),
    loglik = reply$loglik,
    status = reply$status,
    ridge = parameters[reply$ridge == 1],
    fixed = as.character(names(fixed)),
    # root %*% t(root) is the covariance of the log units; see unit_shift().
    root = matrix(
      reply$root_rows, length(parameters),
      byrow = TRUE, dimnames = list(parameters, NULL)
    ),
    nobs = data$nobs,
    x = data$x,
    weights = data$weights,
    sample = data$sample,
    method = method,
    penalty = reply$penalty,
    df = if (method == "ml") as.integer(reply$df) else reply$df,
    cut_off = as_ends(reply),
    strength = reply$strength
  )
  class(fit) <- "gkw_fit"
  if (fit$status == "failed") {
    warn("the ", family, " fit did not converge", class = "gkw_failed")
  }
  warn_of_tie(fit, sample_tie(fit))
  if (isTRUE(reply$error > summary_tolerance)) recompute_loglik(fit, reply$error) else fit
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

# Returns the fit in the newest format.
check_fit <- function(fit) {
  first <- c(
    "family", "coefficients", "se", "loglik", "status", "ridge", "fixed", "root", "nobs", "sample"
  )
  check_format(fit, "gkw_fit", first)
  if (fit$format_version == 1) fit <- migrate_fit(fit, length(fit$coefficients))
  check_format(fit, "gkw_fit", c(first, added_to_fits))
  invisible(fit)
}

free_parameters <- function(fit) setdiff(names(fit$coefficients), fit$fixed)

# The search and the covariance are in the logs of these.
fit_units <- function(fit) fit$coefficients + unit_shift(names(fit$coefficients))

is_penalised <- function(fit) identical(fit[["method"]], "penalised")

# The lower end of each named parameter's range.
least_values <- function(fit, names) 0 - unit_shift(names) * is_penalised(fit)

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
