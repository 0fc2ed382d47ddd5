# Grouped data, and Laplace's approximation written out in base R.

# `groups` of `size` rows, crossed with `h`. The logit of the mean has a random intercept and slope.
grouped_rows <- function(groups, size, intercept = 0.6, slope = 0, precision = 20) {
  g <- rep(seq_len(groups), each = size)
  n <- length(g)
  rows <- data.frame(g, h = sample(letters[1:4], n, TRUE), x = rnorm(n), w = rnorm(groups)[g])
  effects <- intercept * rnorm(groups)[g] + slope * rnorm(groups)[g] * rows$x
  mean <- plogis(-0.5 + 0.5 * rows$x + 0.3 * rows$w + effects)
  rows$y <- rbeta(n, precision * mean, precision * (1 - mean))
  rows
}

# The dense design of standard normal effects, for each level of `group`, where the effects of
# `columns` have this covariance.
base_loadings <- function(group, columns, covariance) {
  spectrum <- eigen(covariance, symmetric = TRUE)
  loadings <- columns %*% spectrum$vectors %*% diag(sqrt(pmax(spectrum$values, 0)), ncol(columns))
  do.call(cbind, lapply(sort(unique(group)), function(level) loadings * (group == level)))
}

# `row_loglik` gives each row's weighted log-likelihood when its first predictor is shifted. The
# effects of the columns of `loadings` are standard normal, and those of `flat` have a flat prior.
# Returns the log of the integral over both, with their mode and the Hessian there. The search
# starts near some shifts, since base R's formulas underflow far from the mode.
base_laplace <- function(row_loglik, loadings, flat = NULL, near = numeric(nrow(loadings))) {
  design <- cbind(loadings, flat)
  prior <- seq_len(ncol(design)) <= ncol(loadings)
  mode <- drop(solve(crossprod(design) + diag(0.01, ncol(design)), crossprod(design, near)))
  joint <- function(v) sum(row_loglik(drop(design %*% v))) - sum(v[prior]^2) / 2
  h <- 2e-3
  for (iteration in 1:100) {
    around <- sapply(-2:2, function(k) row_loglik(drop(design %*% mode) + k * h))
    slope <- drop(around %*% c(1, -8, 0, 8, -1)) / (12 * h)
    curvature <- drop(around %*% c(1, -16, 30, -16, 1)) / (12 * h^2)
    with_prior <- function(w) crossprod(design, w * design) + diag(as.double(prior), length(prior))
    hessian <- with_prior(curvature)
    convex <- min(eigen(hessian, TRUE, TRUE)$values) > 0
    metric <- if (convex) hessian else with_prior(abs(curvature))
    step <- drop(solve(metric, crossprod(design, slope) - prior * mode))
    while (!isTRUE(joint(mode + step) >= joint(mode) - 1e-10)) step <- step / 2
    mode <- mode + step
    if (max(abs(step)) < 1e-10) break
  }
  value <- joint(mode) - determinant(hessian)$modulus[[1]] / 2 + sum(!prior) * log(2 * pi) / 2
  list(value = value, mode = mode, hessian = hessian)
}

# The `row_loglik` of a fit's own rows, at some coefficients.
shifted_loglik <- function(fit, coefficients = coef(fit)) {
  rows <- gkwjava:::engine_rows(fit)
  eta <- base_eta(rows, coefficients)
  weights <- if (is.null(rows$weights)) 1 else rows$weights
  function(shift) {
    weights * base_row_loglik(fit$spec, rows, cbind(eta[, 1] + shift, eta[, -1]))
  }
}

# Real panels, from packages AER and carData, as a formula and its data.
real_panels <- function() {
  read <- function(name, package = "AER") {
    get(utils::data(list = name, package = package, envir = environment()))
  }
  with_time <- function(data, y) cbind(data, y, t = as.numeric(data$year) / 10)
  roads <- with_time(read("Fatalities"), read("Fatalities")$unemp / 100)
  belts <- with_time(read("USSeatBelts"), read("USSeatBelts")$seatbelt)
  airlines <- with_time(read("USAirlines"), read("USAirlines")$load)
  guns <- with_time(read("Guns"), read("Guns")$male / 100)
  schools <- read("CASchools")
  schools <- cbind(schools, y = schools$lunch / 100)[schools$lunch > 0 & schools$lunch < 100, ]
  soils <- cbind(read("Soils", "carData"), y = read("Soils", "carData")$N / 100)
  list(
    intercept = list(y ~ log(income) + (1 | county), schools),
    crossed = list(y ~ log(price) + (1 | firm) + (1 | year), airlines),
    slope = list(y ~ t + (t | state), roads),
    independent = list(y ~ enforce + t + (t || state), belts),
    nested = list(y ~ Depth + (1 | Contour / Block), soils),
    crossed_slope = list(y ~ t + law + (t | state) + (1 | year), guns),
    independent_factor = list(y ~ alcohol + t + (alcohol || state), belts),
    none = list(y ~ log(income), schools)
  )
}
