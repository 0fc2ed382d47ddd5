# A regression's objective, written out in base R from its definition.

inverse_links <- list(
  logit = plogis, probit = pnorm, cauchit = pcauchy,
  cloglog = function(eta) -expm1(-exp(eta)), loglog = function(eta) exp(-exp(-eta))
)

engine_model <- function(family, target = if (family == "beta") "mean" else "quantile", ...) {
  utils::modifyList(list(
    family = family, target = target, link = "logit", tau = 0.5, shape = "beta",
    method = "penalised", zero = FALSE, one = FALSE, step = 0
  ), list(...))
}

extra_shapes <- function(family) {
  switch(family,
    beta = NULL,
    mc = "lambda",
    intersect(names(typical)[free[[family]]], c("gamma", "delta", "lambda"))
  )
}

# Returns each row's alpha, beta, gamma, delta + 1 and lambda.
base_units <- function(model, eta) {
  u <- list(alpha = 1, beta = 1, gamma = 1, delta = 1, lambda = 1)
  exps <- function(columns) lapply(columns, function(k) exp(eta[, k]))
  if (model$target == "parameters") {
    u[free[[model$family]]] <- exps(seq_along(free[[model$family]]))
    return(u)
  }
  q <- inverse_links[[model$link]](eta[, 1])
  if (model$target == "mean") {
    u[c("gamma", "delta")] <- list(q * exp(eta[, 2]), (1 - q) * exp(eta[, 2]))
  } else if (model$family == "mc") {
    u[c("delta", "gamma")] <- exps(2:3)
    u$lambda <- log(qbeta(model$tau, u$gamma, u$delta)) / log(q)
  } else {
    given <- c(model$shape, extra_shapes(model$family))
    u[given] <- exps(1 + seq_along(given))
    w <- qbeta(model$tau, u$gamma, u$delta)^(1 / u$lambda)
    if (model$shape == "beta") u$alpha <- log(-expm1(log1p(-w) / u$beta)) / log(q)
    if (model$shape == "alpha") u$beta <- log1p(-w) / log1p(-q^u$alpha)
  }
  u
}

base_log_w <- function(x, u) log(-expm1(u$beta * log1p(-x^u$alpha)))

base_cdf <- function(x, u, lower = TRUE) {
  pbeta(exp(u$lambda * base_log_w(x, u)), u$gamma, u$delta, lower.tail = lower)
}

base_log_density <- function(x, u) {
  log_w <- base_log_w(x, u)
  log_z <- if (all(u$delta == 1)) 0 else log(-expm1(u$lambda * log_w))
  log(u$alpha * u$beta * u$lambda) - lbeta(u$gamma, u$delta) + (u$alpha - 1) * log(x) +
    (u$beta - 1) * log1p(-x^u$alpha) + (u$gamma * u$lambda - 1) * log_w + (u$delta - 1) * log_z
}

base_eta <- function(rows, coefficients) {
  n <- length(rows$lower)
  designs <- lapply(rows$designs, function(x) if (is.null(x)) matrix(1, n) else x)
  part <- rep(seq_along(designs), vapply(designs, ncol, 0))
  vapply(seq_along(designs), function(k) {
    offset <- rows$offsets[k][[1]]
    drop(designs[[k]] %*% coefficients[part == k]) + if (is.null(offset)) 0 else offset
  }, numeric(n))
}

base_row_loglik <- function(model, rows, eta) {
  u <- base_units(model, eta)
  lower <- pmax(rows$lower - model$step / 2, 0)
  upper <- pmin((if (is.null(rows$upper)) rows$lower else rows$upper) + model$step / 2, 1)
  inside <- ifelse(
    lower < upper, base_cdf(upper, u) - base_cdf(lower, u),
    ifelse(lower %in% 0:1, 0, exp(base_log_density(lower, u)))
  )
  zero <- if (model$zero) exp(eta[, ncol(eta) - model$one]) else 0
  one <- if (model$one) exp(eta[, ncol(eta)]) else 0
  if (isTRUE(model$ordered)) {
    zero <- if (model$zero) plogis(log(zero) - eta[, 1]) else 0
    one <- if (model$one) plogis(eta[, 1] - log(one)) else 0
    return(log((1 - zero - one) * inside + zero * (lower == 0) + one * (upper == 1)))
  }
  log((inside + zero * (lower == 0) + one * (upper == 1)) / (1 + zero + one))
}

base_objective <- function(model, rows, coefficients, penalised = model$method == "penalised") {
  eta <- base_eta(rows, coefficients)
  weights <- if (is.null(rows$weights)) rep(1, nrow(eta)) else rows$weights
  upper <- if (is.null(rows$upper)) rows$lower else rows$upper
  inside <- weights * (model$step > 0 | (upper > 0 & rows$lower < 1))
  interior <- utils::head(rows$designs, length(rows$designs) - model$zero - model$one)
  slopes <- sum(vapply(interior, function(x) max(ncol(x) - 1, 0), 0))
  shapes <- extra_shapes(model$family)
  if (model$family == "mc" && model$target == "quantile" && slopes > 0) shapes <- "gamma"
  squares <- vapply(base_units(model, eta)[shapes], function(u) sum(inside * log(u)^2), 0)
  sum(weights * base_row_loglik(model, rows, eta)) -
    penalised * (1 + 200 * slopes / sum(inside)) * sum(squares) / sum(inside) / 2
}
