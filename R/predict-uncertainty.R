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

# A normal draw of the error of the coefficients, given that the undetermined ones have none.
# Java's FittedModel holds them in the same way.
coefficient_error <- function(root, undetermined) {
  drop(held_root(root, undetermined) %*% stats::rnorm(ncol(root)))
}

held_root <- function(root, undetermined) {
  if (any(undetermined)) {
    root[] <- t(qr.resid(qr(t(root[undetermined, , drop = FALSE]), tol = 1e-13), t(root)))
    root[undetermined, ] <- 0
  }
  root
}

# Is the error of log(beta) far from normal? This is the rule of Java's BetterCoordinates.
has_skewed_error <- function(log_beta, se) log_beta > 6 & se > log_beta / 5

# Wraps the `members` of a regression's cases, where that error is taken as normal all the same:
# in all rows, or only in those of `new_groups`. It warns once.
with_skew_warning <- function(members, fit, new_groups) {
  force(members)
  if (names(fit$parts)[[2]] != "beta") {
    return(members)
  }
  of_beta <- coefficient_parts(fit$parts) == "beta"
  root <- held_root(fit$root, fit$undetermined)[of_beta, , drop = FALSE]
  warned <- FALSE
  function(rows, errors) {
    found <- members(rows, errors)
    member <- found[[1]]
    if (errors && !warned) {
      se <- sqrt(rowSums((dense_design(member$designs[[2]], length(rows)) %*% root)^2))
      skewed <- has_skewed_error(member$eta[, 2], se)
      warned <<- any(if (new_groups) skewed[member$variance > 0] else skewed, na.rm = TRUE)
      if (warned) warn_of_skewed_error(fit$spec)
    }
    found
  }
}

warn_of_skewed_error <- function(spec) {
  warn(
    "log(beta) is large and unsure, so `uncertainty` adds a remote tail, which can decide a ",
    "mean or a far quantile. Fit again with ",
    if (spec$target == "parameters") "target = \"quantile\" and ", "shape = \"alpha\".",
    class = "gkw_remote_tail"
  )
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
