# Faults that leave a fit looking sound, and its predictions wrong.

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

# The penalised fit may cross the bound, and gains no more by it than a plain one would.
warn_binding_bound <- function(fit) {
  if (is_penalised(fit) || !isTRUE(fit$coefficients[free_parameters(fit)]["delta"] == 0)) {
    return()
  }
  freed <- search_families(fit$sample, fit$family, "penalised", NULL, fit$coefficients[fit$fixed])
  loss <- freed[[1]]$loglik - fit$loglik
  if (isTRUE(loss > binding_loss)) {
    warn(
      "The fit is held at delta = 0, which costs it ", sprintf("%.1f", loss), " in log-likelihood ",
      "and gives too little weight near 1. Refit with method = \"penalised\", which allows a ",
      "delta below 0.",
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
