#' Starting values for an optimiser
#'
#' Returns the best point that [gkw_fit()]'s search finds with every parameter
#' from 0.02 to 50, and delta at least 0.01, so that [stats::optim()] starts off
#' the ridges and the boundary. That box is widened only for data that it cannot
#' fit as well as the two-parameter family does, such as very concentrated data.
#' An optimiser that stays near 0.02 or 50 has stalled on a ridge, which [gkw_fit()] follows.
#'
#' As in gkwdist, this function alone drops `NA` and moves values outside (0, 1)
#' to 1e-10 inside. It warns when it does. For constant data, which has no best
#' point, it warns and returns a point with that value as its median.
#'
#' The likelihoods need delta of at least 0, which rules out most U and J shapes.
#' Where that costs likelihood that is significant at the 1% level, a warning of
#' class `gkw_boundary` says so: use [gkw_fit()] with `method = "penalised"`.
#'
#' @param x Numeric vector of observations, or a [gkw_sample()].
#' @inheritParams gkw_fit
#' @param n_starts Whole number: how many of the most promising starts to follow
#'   to the end. From 100,000 observations the search chooses that itself.
#' @return A named numeric vector of finite, strictly positive values, in the
#'   order of the family's `par`.
#' @examples
#' x <- swiss$Agriculture / 100
#' start <- gkwgetstartvalues(x, "ekw")
#' optim(start, llekw, grekw, data = x, method = "BFGS")$par
#' @export
gkwgetstartvalues <- function(x, family = "gkw", n_starts = 5L) {
  family <- match_family(family)
  n_starts <- check_count(n_starts, "n_starts")
  if (!inherits(x, "gkw_sample")) {
    x <- move_inside(as_variable(x, "x"))
    if (min(x) == max(x)) {
      return(start_at_median(x[[1]], family_table[[family]]$parameters))
    }
    x <- gkw_sample(x)
  }
  start <- moderate_start(x, family, n_starts)
  if (family == "mc" || isTRUE(start["delta"] < near_bound)) {
    loglik <- function(method) search_families(x, family, method, NULL, NULL)[[1]]$loglik
    loser <- paste0("an optimiser of ll", family, "()")
    warn_of_bound(loglik("penalised") - loglik("ml"), loser, "Use gkw_fit() with")
  }
  start
}

# A start further than this from delta = 0 shows that the data do not press on that bound. Only
# mc, which has no other way to pile up near 1, may then run off to a large delta instead.
near_bound <- 0.1

move_inside <- function(x) {
  if (all(is.na(x))) abort_unfit("`x` is empty once its NA values are dropped")
  if (anyNA(x) || min(x) <= 0 || max(x) >= 1) {
    warn(
      describe_invalid(x, "x"), " For the starting values only, NA is dropped ",
      "and values outside are moved just inside.",
      class = "gkw_invalid_data"
    )
    x <- x[!is.na(x)]
    x[x <= 0] <- 1e-10
    x[x >= 1] <- 1 - 1e-10
  }
  x
}

# Every family holds the distribution function x^power.
start_at_median <- function(median, parameters) {
  warn(
    "`x` is constant, or is once moved inside (0, 1), so its likelihood has no maximum",
    class = "gkw_constant_data"
  )
  start <- replace(neutral, "delta", 0.01)[parameters]
  replace(start, 1, log(0.5) / log(median))
}
