# The rival when gkwdist is not installed: the GKw formulas in vectorised base R,
# with derivatives by central differences. They lose digits in the tails.

baseline <- local({
  dgkw <- function(x, alpha, beta, gamma, delta, lambda, log = FALSE) {
    log_x <- log(x)
    log_v <- log1p(-exp(alpha * log_x))
    log_w <- log(-expm1(beta * log_v))
    value <- log(alpha * beta * lambda) - lbeta(gamma, delta + 1) +
      (alpha - 1) * log_x + (beta - 1) * log_v + (gamma * lambda - 1) * log_w +
      delta * log(-expm1(lambda * log_w))
    if (log) value else exp(value)
  }
  llgkw <- function(par, data) {
    -sum(dgkw(data, par[1], par[2], par[3], par[4], par[5], log = TRUE))
  }
  differences <- function(f) {
    function(par, data) {
      apply(diag(1e-5, 5), 2, function(h) {
        (f(par + h, data) - f(par - h, data)) / 2e-5
      })
    }
  }
  list(
    dgkw = dgkw,
    pgkw = function(q, alpha, beta, gamma, delta, lambda) {
      pbeta((1 - (1 - q^alpha)^beta)^lambda, gamma, delta + 1)
    },
    qgkw = function(p, alpha, beta, gamma, delta, lambda) {
      w <- qbeta(p, gamma, delta + 1)^(1 / lambda)
      (1 - (1 - w)^(1 / beta))^(1 / alpha)
    },
    llgkw = llgkw,
    grgkw = differences(llgkw),
    hsgkw = differences(differences(llgkw))
  )
})
