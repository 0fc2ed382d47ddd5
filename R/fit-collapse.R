# What fits and regressions say of a strengthened penalty, and of the ties that often cause it.

# How many times stronger than usual the penalty of a fit, a regression or a summary is. Those of
# release 0.2.0 and before have no `strength`, and always had the usual one.
penalty_strength <- function(fit) if (is.null(fit[["strength"]])) 1 else fit[["strength"]]

describe_strength <- function(fit) {
  if (penalty_strength(fit) > 1) {
    paste0(
      "The penalty has strength ", format_count(penalty_strength(fit)), ", where 1 is usual: a ",
      "weaker one lets the extra shapes collapse onto the data."
    )
  }
}

# One value's share of the weight is `large` enough to distort any continuous fit, or `suspect` as
# the cause of a collapse. Fewer observations than `count` are equal by chance.
tie_limits <- c(large = 0.2, suspect = 0.05, count = 5)

# Returns NULL, or the commonest `value` of `x` and its `share` of the `total` weight.
heavy_tie <- function(x, weights, total, fit) {
  if (anyDuplicated(x) == 0 && is.null(weights)) {
    return(NULL)
  }
  first <- match(x, x)
  counts <- if (is.null(weights)) tabulate(first) else rowsum(weights, first, reorder = FALSE)
  values <- if (is.null(weights)) x else x[!duplicated(first)]
  most <- max(counts, 0)
  least <- tie_limits[[if (penalty_strength(fit) > 1 || any(fit$cut_off)) "suspect" else "large"]]
  if (most >= max(tie_limits[["count"]], least * total)) {
    list(value = values[[which.max(counts)]], share = most / total)
  }
}

sample_tie <- function(fit) if (!is.null(fit$x)) heavy_tie(fit$x, fit$weights, fit$nobs, fit)

describe_tie <- function(tie) {
  if (!is.null(tie)) {
    paste0(
      "The value ", format(tie$value), " holds ", round(100 * tie$share), "% of the observations, ",
      "which no continuous distribution can fit. If the data was rounded, give the step as ",
      "`rounded` in gkw_reg(). If that value is a cap or a floor, treat it as censoring: give ",
      "gkw_reg() a censored response, made by survival::Surv()."
    )
  }
}

# `tie` is evaluated only for a strengthened penalty, so other fits do not pay for finding it.
warn_of_tie <- function(fit, tie) {
  if (penalty_strength(fit) > 1 && isTRUE(tie$share >= tie_limits[["large"]])) {
    warn(describe_strength(fit), " ", describe_tie(tie), class = "gkw_ties", data = tie)
  }
}
