# All that says whether to trust a fit to one sample, in its warnings and in its printout: a bound
# that binds, coarse data, ties, a density that is cut off, and the status.

warn_before_predicting <- function(fit) {
  warn_before_drawing(fit)
  grid <- coarse_grid(fit)
  if (!is.null(grid)) {
    warn(describe_coarse(fit, grid), coarse_call(fit, grid), class = "gkw_coarse")
  }
}

warn_before_drawing <- function(fit) {
  warn_cut_off(fit)
  warn_binding_bound(check_fit(fit))
}

# The loss of log-likelihood that is significant at the 1% level.
binding_loss <- stats::qchisq(0.99, 1) / 2

# The penalised fit may cross the bound, and gains no more by it than a plain one would. The bound
# can also drive a fit onto a ridge. Ridges are common, so they are checked only with `or_ridge`.
warn_binding_bound <- function(fit, or_ridge = FALSE) {
  delta <- fit$coefficients[free_parameters(fit)]["delta"]
  if (!is_penalised(fit) && !is.na(delta) && (delta == 0 || or_ridge && fit$status == "ridge")) {
    freed <- search_families(fit$sample, fit$family, "penalised", NULL, fit$coefficients[fit$fixed])
    warn_of_bound(freed[[1]]$loglik - fit$loglik)
  }
}

# `loss` is what the bound on delta costs in log-likelihood.
warn_of_bound <- function(loss, loser = "the fit", remedy = "Refit with") {
  if (isTRUE(loss > binding_loss)) {
    warn(
      "The data press on the bound delta = 0, which costs ", loser, sprintf(" %.1f", loss), " in ",
      "log-likelihood and gives too little weight near 1. ", remedy, " method = \"penalised\", ",
      "which allows a delta below 0.",
      class = "gkw_boundary", data = list(loss = loss)
    )
  }
}

# Rounding adds step^2 / 12 to the variance. In standard deviations, a step above `always` widens
# the spread by over 4%, and one below `never` by under 1%. Between them it matters if it widens
# the spread by more than its standard error. Fewer observations than `size` fall on a grid by
# chance, and data whose first rows hold more than `values` different ones is on no coarse grid.
coarse_limits <- c(always = 1, never = 0.5, size = 20, values = 100)

# Returns NULL, or the `step` of data that is too coarse to take as exact, and if it is `weighted`.
coarse_grid <- function(fit) {
  if (is.null(fit$x) || fit$nobs < coarse_limits[["size"]]) {
    return(NULL)
  }
  x <- if (is.null(fit$weights)) fit$x else fit$x[fit$weights > 0]
  if (length(unique(utils::head(x, 1000))) > coarse_limits[["values"]]) {
    return(NULL)
  }
  spread <- sqrt(drop(stats::cov.wt(cbind(fit$x), fit_weights(fit), method = "ML")$cov))
  step <- if (min(diff(sort(unique(x)))) > coarse_limits[["never"]] * spread) guess_step(x)
  if (!is.null(step) && is_coarse(eval(step) / spread, fit$nobs)) {
    list(step = step, weighted = !is.null(fit$weights))
  }
}

is_coarse <- function(ratio, n) {
  widening <- ratio^2 / 24
  ratio > coarse_limits[["always"]] ||
    ratio > coarse_limits[["never"]] && widening > 1 / sqrt(2 * n)
}

# `fit` may be a summary.
describe_coarse <- function(fit, grid) {
  paste0(
    "The data lies on a grid of step ", format(eval(grid$step), digits = 3, scientific = FALSE),
    ", which is coarse for its spread. The fit takes the values as exact, so its quantiles are ",
    "biased and their intervals can miss. ", if (length(fit$fixed) > 0) paste0(no_fixed, " "),
    "If the data was rounded, fit each value as an interval, with your data as `x`",
    if (grid$weighted) " and its weights as `w`", ":"
  )
}

coarse_call <- function(fit, grid) {
  call <- call("gkw_fit", x = quote(x), family = fit$family)
  if (grid$weighted) call$weights <- quote(w)
  call_line(as_regression(new_request(call, "gkw_fit", "x")), rounded = grid$step)
}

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

# Densities that drop to zero just beyond the data.

as_ends <- function(reply) c(below = reply$below == 1, above = reply$above == 1)

# Returns the flags `below` and `above`. A fit of format version 1 is checked here.
cut_off_ends <- function(fit) {
  ends <- check_fit(fit)$cut_off
  if (anyNA(ends)) as_ends(ask_about_fit("fit", fit, task = "ends")) else ends
}

# `fit` may be a summary.
describe_cut_off <- function(fit, ends) {
  places <- c("just below the smallest observation", "just above the largest observation")
  paste0(
    "The fitted density is cut off: it drops to zero ", paste(places[ends], collapse = " and "),
    ", so it gives almost no chance to new data beyond that. Unless the data has a bound there, ",
    if (is_penalised(fit)) {
      "choose a family of two parameters."
    } else {
      "refit with method = \"penalised\", or choose a smaller family."
    }
  )
}

warn_cut_off <- function(fit) {
  ends <- cut_off_ends(fit)
  if (any(ends)) warn(describe_cut_off(fit, ends), class = "gkw_cut_off", data = list(ends = ends))
}

# What a printout says in words. `x` is a fit's summary.

fit_notes <- function(x) {
  estimates <- x$coefficients[, "Estimate"]
  c(
    paste0("Status: ", x$status, ". ", explain_status(x)),
    if (isTRUE(any(x$cut_off))) describe_cut_off(x, x$cut_off),
    describe_strength(x),
    describe_tie(x[["tie"]]),
    if (isTRUE(estimates["delta"] < 0)) {
      "The d, p, q and r functions do not take a delta below 0: use predict() and simulate()."
    }
  )
}

# Wraps paragraphs, but keeps on one line the phrases that a user would copy or search for.
wrap_notes <- function(notes) {
  for (phrase in c("method = \"penalised\"", "cut off")) {
    notes <- gsub(phrase, chartr(" ", "~", phrase), notes, fixed = TRUE)
  }
  chartr("~", " ", strwrap(notes))
}

explain_status <- function(x) {
  switch(x$status,
    converged = explain_weak(x),
    boundary = paste(
      "The maximum is at delta = 0, the least that maximum likelihood allows, where delta has no",
      "standard error. The data asks for a delta below 0, that is for more weight near 1, as in a",
      "U or J shape: method = \"penalised\" allows that."
    ),
    ridge = explain_ridge(x),
    failed = "The search stopped short of a maximum. Try a `start`."
  )
}

# With a standard error of this many times its estimate, a 95% interval spans a factor of 2,500.
weak_error <- 2

explain_weak <- function(x) {
  estimates <- x$coefficients[, "Estimate"]
  units <- estimates + unit_shift(names(estimates))
  weak <- names(which(x$coefficients[, "Std. Error"] > weak_error * units))
  if (length(weak) > 0) {
    paste0("But the data barely determines ", listed(weak), ": see confint().")
  }
}

# The ends of a summary in format version 1 were never checked, and it holds no data.
explain_ridge <- function(x) {
  paste0(
    "The likelihood is flat, or still rising, along ", listed(x$ridge), ". ",
    if (isFALSE(any(x$cut_off))) {
      paste0(
        "The fitted distribution is usable, but those estimates are not.",
        if (!is_penalised(x) && any(c("gamma", "delta", "lambda") %in% x$ridge)) {
          " Try method = \"penalised\"."
        }
      )
    } else {
      "Those estimates mean nothing."
    },
    if (anyNA(x$cut_off)) " Print the fit itself to have the ends of its density checked."
  )
}
