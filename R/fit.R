#' Fit a family to a sample
#'
#' Searches from the optimum of every nested family and from a fixed spread of
#' starts, and says what kind of point it found. It needs no starting values,
#' and does not touch R's random numbers. With three or more parameters, read
#' "Which method" first: the default is not the one for prediction.
#'
#' The search is a trust-region Newton method in log parameters. They range from
#' 1e-10 to 1e100, except that beta goes up to 1e300, and alpha to 1e8 (further
#' for data close to 1).
#'
#' @section Which method:
#' Use `"penalised"` to describe a population, predict new data or choose a family.
#' Use `"ml"` to reproduce a published fit or for a likelihood-ratio test, and check
#' its status. `gkw_fit()` and [gkw_compare()] default to `"ml"`, and [gkw_reg()] to
#' `"penalised"`.
#'
#' `"ml"` is plain maximum likelihood, with delta at least 0. In the larger families
#' the highest likelihood is often on a ridge, with a density that drops to zero just
#' past the largest observation. For `kw`, and for `beta` unless it stops at
#' delta = 0, the two methods agree.
#'
#' @section The penalty:
#' `"penalised"` maximises the log-likelihood less half the sum of the squares of
#' `log(gamma)`, `log(delta + 1)` and `log(lambda)`, for those that the family has.
#' For `mc` only lambda is penalised, and `kw` and `beta` have no penalty. So the extra
#' shapes move only as far as the data asks, and the penalty fades as the sample grows.
#'
#' A sharp edge in the data, or one value that many observations hold, can still
#' draw the fit onto a cut-off density or a ridge of the extra shapes. The penalty
#' is then made 4 times stronger, again and again, until that does not happen. The
#' factor is printed, and stored as `strength`.
#'
#' The log-likelihood that is reported leaves the penalty out. AIC uses the effective
#' degrees of freedom: the trace of the covariance times the information, which counts
#' a penalised shape as less than one. It is never below the number of parameters
#' that have no penalty.
#'
#' Delta may be anything above -1, so `beta` is the whole beta family, U and J shapes
#' included. The `d*`, `p*`, `q*` and `r*` functions need delta of at least 0:
#' evaluate the fit with [predict.gkw_fit()] and [simulate.gkw_fit()].
#'
#' @section Status:
#' * `"converged"`: an ordinary maximum.
#' * `"boundary"`: under `"ml"`, a maximum at delta = 0. Delta has no standard
#'   error, and the others' are conditional on it. If the bound costs likelihood
#'   that is significant at the 1% level, `quantile()`, `simulate()` and
#'   `predict()` warn, with class `gkw_boundary`.
#' * `"ridge"`: the likelihood is flat, or still rising as the parameters named
#'   in `$ridge` run off. Those estimates mean nothing, and their standard errors
#'   are `NA`. Under `"ml"` this is common with four or five parameters.
#' * `"failed"`: none of these. It comes with a warning.
#'
#' Whatever the status, `$cut_off` says whether the density drops to zero just
#' `below` the smallest observation or just `above` the largest. Such a fit gives
#' almost no chance to a new extreme. Its printout says so, and `quantile()`,
#' `simulate()` and `predict()` warn, with class `gkw_cut_off`.
#'
#' @section Rounded data:
#' Values are taken as exact. That misleads when they lie on a grid whose step is
#' above their standard deviation, or above half of it in a large sample. From 20
#' observations, the printout then gives a call to [gkw_reg()] with `rounded`, and
#' `quantile()` and `predict()` warn, with class `gkw_coarse`. A fit to a
#' [gkw_sample()] is not checked.
#'
#' The printout also names a value that holds 20% of the observations, or 5% if
#' the penalty was strengthened or the density is cut off. Such data is usually
#' rounded or censored, and [gkw_reg()] fits both. A share of 20% together with a
#' strengthened penalty gives a warning of class `gkw_ties`.
#'
#' @param x Numeric vector of observations strictly inside (0, 1), or a
#'   [gkw_sample()]. Other values, constant data and fewer observations than
#'   parameters are errors that say what to do.
#' @param family String, in any case: `"gkw"`, `"bkw"`, `"kkw"`, `"ekw"`, `"mc"`,
#'   `"kw"` or `"beta"`. See [gkwjava-package] for their parameters.
#' @param start `NULL`, or a numeric vector or list: one more point to search
#'   from, by name or in the family's order.
#' @param fixed `NULL`, or a named numeric vector or list of parameters to hold.
#' @param weights `NULL`, or a numeric vector of non-negative counts: a weight of
#'   2 counts an observation twice. Under `"ml"`, scaling them all changes the
#'   standard errors, but neither the estimates nor the status.
#' @param na.rm Logical: drop `NA` observations, with their weights?
#' @param method String: `"ml"` or `"penalised"`, which may be spelt with a z.
#' @return A plain list of class `gkw_fit`, which [saveRDS()] can store. Its
#'   elements include the `family` and `method`, the `coefficients` and their
#'   standard errors `se`, the `loglik`, the `penalty` on the free parameters and
#'   its `strength`, the degrees of freedom `df`, the `status`, the flags `cut_off`,
#'   and the names of the `ridge` and the `fixed` parameters.
#' @seealso [summary.gkw_fit()], [predict.gkw_fit()], [confint.gkw_fit()],
#'   [profile.gkw_fit()], [anova.gkw_fit()], [quantile.gkw_fit()],
#'   [update.gkw_fit()], [plot.gkw_fit()], [contour.gkw_fit()], [tidy.gkw_fit()],
#'   [estfun.gkw_fit()] and [gkw_compare()].
#' @examples
#' x <- USArrests$UrbanPop / 100
#' gkw_fit(x, "gkw", method = "penalised")
#' gkw_fit(x, "gkw")
#' gkw_fit(x, "kw", fixed = c(alpha = 4))
#' @export
gkw_fit <- function(x, family = "gkw", start = NULL, fixed = NULL,
                    weights = NULL, na.rm = FALSE, method = c("ml", "penalised")) {
  check_no_formula(x, family)
  family <- match_family(family)
  method <- match_fit_method(method)
  parameters <- family_table[[family]]$parameters
  fixed <- as_named_parameters(fixed, "fixed", parameters, method)
  start <- as_start(start, parameters, fixed, method)
  data <- fit_data(x, weights, na.rm)
  check_enough(data, length(parameters) - length(fixed))
  fit_families(data, family, method, start, fixed)[[family]]
}

match_fit_method <- function(method) {
  if (is.character(method)) method[tolower(method) %in% "penalized"] <- "penalised"
  match_choice(method, c("ml", "penalised"), "method")
}

# Fits several families in one search, and returns the fits by name.
fit_families <- function(data, families, method, start = NULL, fixed = NULL) {
  replies <- search_families(data$sample, families, method, start, fixed)
  Map(new_fit, families, replies, MoreArgs = list(data = data, method = method, fixed = fixed))
}

# The layout of a gkw_fit, and what its methods read from it.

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
  if (fit$status == "failed") warn("the ", family, " fit did not converge", class = "gkw_failed")
  warn_of_tie(fit, sample_tie(fit))
  if (reply$inexact == 1) recompute_loglik(fit, reply$error) else fit
}

# For a fit whose summary's log-likelihood is not the data's.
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

# Returns the fit in the newest format. Any dots are the calling method's, which does not use them.
check_fit <- function(.fit, ...) {
  chkDots(..., which.call = -2)
  first <- c(
    "family", "coefficients", "se", "loglik", "status", "ridge", "fixed", "root", "nobs", "sample"
  )
  check_format(.fit, "gkw_fit", first)
  fit <- if (.fit$format_version == 1) migrate_fit(.fit, length(.fit$coefficients)) else .fit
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

#' Fit again with some settings changed
#'
#' Uses the data that the fit holds, so it works after the original variables
#' have changed or gone, and on a fit read from a file.
#'
#' @param object A `gkw_fit`.
#' @param family,method,fixed,x,weights As for [gkw_fit()]: two strings, a named
#'   numeric vector, a numeric vector or [gkw_sample()], and a numeric vector. By
#'   default they are those of `object`, less any rows that `na.rm` dropped. Give
#'   `NULL` to remove `fixed` or `weights`.
#' @param ... `start` and `na.rm`, for [gkw_fit()].
#' @return A `gkw_fit`.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' update(fit, family = "ekw", method = "penalised")
#' @importFrom stats update
#' @export
update.gkw_fit <- function(object, family = object$family, method = object$method,
                           fixed = object$coefficients[object$fixed],
                           x = if (is.null(object$x)) object$sample else object$x,
                           weights = if (!inherits(x, "gkw_sample")) object$weights, ...) {
  object <- check_fit(object)
  if (sum(...names() %in% c("start", "na.rm")) < ...length()) {
    abort("update() can change only family, method, fixed, x, weights, start and na.rm")
  }
  parameters <- family_table[[match_family(family)]]$parameters
  lacking <- if (missing(fixed)) setdiff(names(fixed), parameters)
  if (length(lacking) > 0) {
    abort("the fit holds ", listed(lacking), " fixed, which that family lacks: give `fixed = NULL`")
  }
  gkw_fit(x, family, fixed = fixed, weights = weights, method = method, ...)
}
