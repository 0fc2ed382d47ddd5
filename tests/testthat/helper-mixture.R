# A row's mixture over normal coefficients, integrated in base R.

# The mean and covariance of the linear predictors of a one-row data frame.
base_predictors <- function(fit, row) {
  owners <- coefficient_parts(fit$parts)
  x <- t(vapply(names(fit$parts), function(part) {
    replace(numeric(length(owners)), owners == part, model.matrix(fit$parts[[part]]$terms, row))
  }, numeric(length(owners))))
  list(mean = drop(x %*% coef(fit)), covariance = x %*% vcov(fit) %*% t(x))
}

# Nodes `eta` and their `weights`, from an even grid with these steps in standard deviations.
# The first step is along the first predictor alone.
base_grid <- function(predictors, steps, reach = 6.5) {
  backward <- rev(seq_along(steps))
  root <- chol(predictors$covariance[backward, backward])[backward, backward]
  z <- as.matrix(expand.grid(lapply(steps, function(h) h * (-(reach %/% h):(reach %/% h)))))
  z <- z[rowSums(z^2) <= reach^2, ]
  weights <- exp(-rowSums(z^2) / 2)
  list(eta = sweep(z %*% root, 2, predictors$mean, "+"), weights = weights / sum(weights))
}

# The mixture's `density(y)`, `probability(y)`, `quantile(p)` and `masses` at 0, inside and 1.
base_mixture <- function(model, grid) {
  u <- base_units(model, grid$eta)
  last <- ncol(grid$eta)
  odds <- function(has, part) if (has) exp(grid$eta[, part]) else numeric(nrow(grid$eta))
  classes <- cbind(odds(model$zero, last - model$one), 1, odds(model$one, last))
  if (isTRUE(model$ordered)) {
    zero <- plogis(log(classes[, 1]) - grid$eta[, 1])
    one <- if (model$one) plogis(grid$eta[, 1] - log(classes[, 3])) else 0
    classes <- cbind(zero, pmax(1 - zero - one, 0), one)
  }
  shares <- grid$weights * classes / rowSums(classes)
  probability <- Vectorize(function(y) sum(shares[, 1] + shares[, 2] * base_cdf(y, u)))
  list(
    density = Vectorize(function(y) {
      terms <- shares[, 2] * exp(base_log_density(y, u))
      sum(terms[is.finite(terms)]) # The plain formula fails where a tail underflows.
    }),
    probability = probability, masses = unname(colSums(shares)),
    quantile = Vectorize(function(p) {
      plogis(uniroot(function(v) probability(plogis(v)) - p, c(-30, 30), tol = 1e-12)$root)
    })
  )
}

# Every element, and not just their mean, has a relative error below the tolerance.
expect_each_close <- function(found, expected, tolerance, label = NULL) {
  expect_lt(max(abs(as.vector(found) / expected - 1)), tolerance, label = label)
}
