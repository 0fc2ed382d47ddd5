#' @rdname quantile.gkw_fit
#' @importFrom stats residuals
#' @export
residuals.gkw_fit <- function(object,
                              type = c("quantile", "cox-snell", "uniform", "response", "pearson"),
                              ...) {
  x <- raw_data(object, "residuals()")
  types <- c("quantile", "cox-snell", "uniform", "response", "pearson")
  log_tail <- function(lower) fitted_tail(object, x, lower, log = TRUE)
  moments <- function() moments_at(as.list(object$coefficients))
  switch(match_choice(if (is.null(type)) types else type, types, "type"),
    "quantile" = normal_scores(log_tail(TRUE), log_tail(FALSE)),
    "cox-snell" = -log_tail(FALSE),
    "uniform" = exp(log_tail(TRUE)),
    "response" = x - moments()$mean,
    "pearson" = (x - moments()$mean) / sqrt(moments()$variance)
  )
}

# The normal quantiles that have these tails, each from the smaller one.
normal_scores <- function(log_lower, log_upper) {
  ifelse(log_lower < log_upper, 1, -1) * stats::qnorm(pmin(log_lower, log_upper), log.p = TRUE)
}
