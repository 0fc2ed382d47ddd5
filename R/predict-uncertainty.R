# When predictions can, and should, allow for the error of the estimates.

# `undetermined` names the coefficients that have no finite estimate.
check_uncertainty <- function(status, undetermined) {
  if (status == "failed") {
    abort(
      "the fit failed, so the error of its estimates is unknown: use `uncertainty = FALSE`",
      class = "gkw_failed"
    )
  }
  if (length(undetermined) > 0) {
    warn(
      "`uncertainty` leaves out the error of ", listed(undetermined), ", which the data do not ",
      "determine. The prediction may be too sure of itself.",
      class = "gkw_undetermined"
    )
  }
}

# The root of the coefficients' covariance, given that the undetermined ones have no error.
# Java's FittedModel holds them in the same way.
held_root <- function(root, undetermined) {
  if (any(undetermined)) {
    root[] <- t(qr.resid(qr(t(root[undetermined, , drop = FALSE]), tol = 1e-13), t(root)))
    root[undetermined, ] <- 0
  }
  root
}

# A prediction interval that covers this much too little gets a warning.
tolerated_shortfall <- 0.02

# How often an interval at the estimates covers a new row of average leverage, in a normal linear
# model with `p` coefficients and `n` rows. Our families come within about a point of it. Unless
# it is `unbiased`, the estimated variance is too small by a factor of (n - p) / n.
plug_in_coverage <- function(level, n, p, unbiased = FALSE) {
  if (n <= p) {
    return(0)
  }
  shrinkage <- if (unbiased) 1 else sqrt((n - p) / n)
  2 * stats::pt(stats::qnorm((1 + level) / 2) * shrinkage / sqrt(1 + p / n), n - p) - 1
}

warn_of_undercoverage <- function(level, n, p, unbiased = FALSE, remedy = "`uncertainty = TRUE`") {
  coverage <- plug_in_coverage(level, n, p, unbiased)
  if (level - coverage >= tolerated_shortfall) {
    warn(
      "with only ", format_count(round(n)), " rows, a ", format(100 * level), "% prediction ",
      "interval that takes the estimates as exact covers about ", round(100 * coverage), "%. Use ",
      remedy, " to allow for their error, or `uncertainty = FALSE` to keep this interval.",
      class = "gkw_undercoverage"
    )
  }
}
