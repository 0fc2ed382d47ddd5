# Links and slopes, for packages such as emmeans that apply the delta method themselves. That of
# predict() is Java's DeltaMethod.

# Each has the link, its inverse, and the slope of that.
link_table <- list(
  logit = list(link = stats::qlogis, inverse = stats::plogis, slope = stats::dlogis),
  probit = list(link = stats::qnorm, inverse = stats::pnorm, slope = stats::dnorm),
  cloglog = list(
    link = function(p) log(-log1p(-p)),
    inverse = function(u) -expm1(-exp(u)), slope = function(u) exp(u - exp(u))
  ),
  loglog = list(
    link = function(p) -log(-log(p)),
    inverse = function(u) exp(-exp(-u)), slope = function(u) exp(-u - exp(-u))
  ),
  cauchit = list(link = stats::qcauchy, inverse = stats::pcauchy, slope = stats::dcauchy)
)

# Central differences with this step are right to about 1e-8, and the engine's rounding, even
# in a mean that it integrates, stays as small.
difference_step <- 1e-4

# The slope of `value(eta)` in one part's linear predictor, at each row.
part_slope <- function(value, eta, part, step = difference_step) {
  moved <- function(by) {
    eta[, part] <- eta[, part] + by
    value(eta)
  }
  (moved(step) - moved(-step)) / (2 * step)
}
