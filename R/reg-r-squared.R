# The pseudo R-squared of Ferrari and Cribari-Neto (2004): the squared correlation between the
# fitted values and the response, both on the scale of the link.

pseudo_r_squared <- function(fit) {
  response <- reg_response(fit)
  weights <- if (is.null(response$weights)) rep(1, nrow(fit$model)) else response$weights
  y <- response$lower
  if (any(weights > 0 & y != upper_ends(response))) {
    return(NA_real_)
  }
  if (fit$spec$step > 0 && !is_inflated(fit$spec)) {
    # The link of an end is infinite, so a rounded one stands at the middle of its interval.
    y[y == 0] <- fit$spec$step / 4
    y[y == 1] <- 1 - fit$spec$step / 4
  }
  rows <- which(weights > 0 & y > 0 & y < 1)
  linked <- linked_values(fit, linear_predictors(fit)[rows, , drop = FALSE], y[rows])
  varies <- function(x) all(is.finite(x)) && any(x != x[1])
  if (!varies(linked[, 1]) || !varies(linked[, 2])) {
    return(NA_real_)
  }
  stats::cov.wt(linked, weights[rows], cor = TRUE, method = "ML")$cor[[1, 2]]^2
}

# Under "parameters" no part is a location, so the logit of the median stands in.
linked_values <- function(fit, eta, y) {
  if (fit$spec$target != "parameters") {
    return(cbind(eta[, 1], link_table[[fit$spec$link]]$link(y)))
  }
  inside <- interior_model(fit$spec, eta)
  stats::qlogis(cbind(engine_predict(inside$spec, inside$eta, "quantile", 0.5), y))
}

# The `spec` and `eta` of the values inside (0, 1), before any rounding.
interior_model <- function(spec, eta) {
  spec[c("zero", "one", "step")] <- list(FALSE, FALSE, 0)
  list(spec = spec, eta = eta[, seq_along(interior_parts(spec)), drop = FALSE])
}
