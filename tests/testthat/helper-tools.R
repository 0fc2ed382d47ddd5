# One fit of each kind that other packages must read. The response is written as percentages.

surveyed <- transform(
  provinces,
  percent = 100 * y, closed = 100 * ends, g = factor(g), canton = rep_len(1:8, 47)
)

kinds_of_fit <- function() {
  list(
    one_part = gkw_reg(I(percent / 100) ~ x + z + g, surveyed, "beta", na.action = na.fail),
    two_parts = gkw_reg(percent / 100 ~ x + z + g | v, surveyed, "ekw", na.action = na.fail),
    reml = gkw_reg(percent / 100 ~ x + z + g, surveyed, reml = TRUE, na.action = na.fail),
    inflated = gkw_reg(
      closed / 100 ~ x + z + g | v, surveyed, "beta",
      inflation = ~w, na.action = na.fail
    )
  )
}

clustered <- function(fit) sandwich::vcovCL(fit, cluster = surveyed$canton)

errors_of <- function(covariance) unname(sqrt(diag(covariance)))

# The delta method for `value`, a function of the fit, by numerical derivatives.
delta_errors <- function(fit, value, covariance = vcov(fit)) {
  slopes <- numDeriv::jacobian(function(b) value(replace(fit, "coefficients", list(b))), coef(fit))
  errors_of(slopes %*% covariance %*% t(slopes))
}

# Rows that are 1 with a probability of 0.1 at x = 0, and of 0.6 at x = 1.
often_one <- function() {
  x <- rep(0:1, 500)
  seeded(1, data.frame(x, y = ifelse(runif(1000) < 0.1 + 0.5 * x, 1, rbeta(1000, 3, 3))))
}
