#' @rdname quantile.gkw_fit
#' @importFrom stats residuals
#' @export
residuals.gkw_fit <- function(object,
                              type = c("quantile", "cox-snell", "uniform", "response", "pearson"),
                              ...) {
  x <- raw_data(object, "residuals()")
  chkDots(...)
  types <- c("quantile", "cox-snell", "uniform", "response", "pearson")
  residuals_of(
    match_choice(if (is.null(type)) types else type, types, "type"), x,
    log_tails = function() lapply(both_tails, fitted_tail, fit = object, q = x, log = TRUE),
    predicted = function(type) {
      moments_at(as.list(object$coefficients))[[if (type == "response") "mean" else type]]
    }
  )
}

both_tails <- c(lower = TRUE, upper = FALSE)

# The residuals of `y`, for fits and regressions. `log_tails()` gives the logs of the `lower` and
# `upper` tails at `y`, and `predicted(type)` the "response", "mean" or "variance".
residuals_of <- function(type, y, log_tails, predicted) {
  switch(type,
    "quantile" = normal_scores(log_tails()),
    "cox-snell" = -log_tails()$upper,
    "uniform" = exp(log_tails()$lower),
    "response" = y - predicted("response"),
    "pearson" = (y - predicted("mean")) / sqrt(predicted("variance"))
  )
}

# The normal quantiles that have these log tails, each from the smaller one.
normal_scores <- function(tails) {
  smaller <- pmin(tails$lower, tails$upper)
  ifelse(tails$lower < tails$upper, 1, -1) * stats::qnorm(smaller, log.p = TRUE)
}
