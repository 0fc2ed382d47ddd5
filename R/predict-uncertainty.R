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

# Where the error of the estimates, taken as normal, puts some mass far from a row's data.
# A `member` is as in predict.R.

# Is the error of log(beta) far from normal? This is the rule of Java's SmallResponseCoordinates.
has_skewed_error <- function(log_beta, se) log_beta > 6 & se > log_beta / 5

# The rows of a member to which that rule applies.
skewed_rows <- function(member) {
  if (interior_parts(member$model)[[2]] != "beta") {
    return(FALSE)
  }
  se <- sqrt(rowSums(part_product(2, member, held_root(member$root, member$undetermined))^2))
  # With alpha as the first part, the valley between the two is curved however short it is.
  if (member$model$target == "parameters") se[se > 0] <- Inf
  has_skewed_error(member$eta[, 2], se) %in% TRUE
}

# Returns the `model` whose first two parts are a quantile and log(alpha), with the same rows'
# predictors `eta`, and to first order their `error`.
in_better_coordinates <- function(model, eta, error) {
  better <- replace(model, c("target", "shape"), list("quantile", "alpha"))
  convert <- function(eta) {
    alpha <- engine_predict(model, eta, "alpha")
    if (model$target == "parameters") {
      eta[, 1] <- stats::qlogis(engine_predict(model, eta, "inside_median"))
    }
    replace(eta, col(eta) == 2, log(alpha))
  }
  step <- unit_move / pmax(rowSums(abs(error)), unit_move)
  moved <- (convert(eta + step * error) - convert(eta - step * error)) / (2 * step)
  list(model = better, eta = convert(eta), error = moved)
}

# Returns a regression's `cases`, which under `uncertainty` then warn once of such rows in a new
# group. Java keeps their own coordinates.
with_skew_warning <- function(cases, request) {
  if (!request$uncertainty || !isTRUE(cases$new_groups)) {
    return(cases)
  }
  members <- cases$members
  warned <- FALSE
  cases$members <- function(rows, errors) {
    found <- members(rows, errors)
    if (errors && !warned && any(skewed_rows(found[[1]]) & found[[1]]$variance > 0)) {
      warned <<- TRUE
      warn(
        "log(beta) is large and unsure, so `uncertainty` gives a new group a remote tail, which ",
        "can decide a mean or a far quantile. Fit again with shape = \"alpha\".",
        class = "gkw_remote_tail"
      )
    }
    found
  }
  cases
}

# A remote tail decides a moment that `uncertainty` makes more than so many times as large. A
# mean counts from the nearer end.
remote_ratios <- c(mean = 1.5, variance = 25)

# Compares the `mixed` values of a type with those of the `members` at their estimates.
has_remote_tail <- function(type, mixed, members) {
  if (!type %in% names(remote_ratios)) {
    return(FALSE)
  }
  plain <- engine_values(lapply(members, `[[<-`, "root", NULL), type)$values
  ratio <- if (type == "mean") pmax(mixed / plain, (1 - mixed) / (1 - plain)) else mixed / plain
  any(ratio > remote_ratios[[type]], na.rm = TRUE)
}

warn_of_remote_moments <- function() {
  warn(
    "for some rows, the error of the estimates and not the data decides this moment, through a ",
    "remote tail. The median is not affected. Covariates in the spread are the usual cause: ",
    "y ~ x | 1 has none.",
    class = "gkw_remote_tail"
  )
}
