# A panel on which Laplace's method often fails, and its likelihood on a fine grid in base R.

# Groups of 3, rounded to sixtieths, where a 0 may come from a small mass or from the inside.
rounded_panel <- function(groups = 100) {
  g <- rep(seq_len(groups), each = 3)
  x <- rnorm(length(g))
  mean <- plogis(-2 + 0.3 * x + rnorm(groups)[g])
  y <- round(60 * rbeta(length(g), 25 * mean, 25 * (1 - mean))) / 60
  data.frame(g, x, y = replace(y, runif(length(g)) < 0.02, 0))
}

# The coefficients, then the standard deviation of the one random effect.
estimates_of <- function(fit) unname(c(coef(fit), abs(fit$random[[1]]$factor)))

# Integrates over each group's standard normal effect. `row_loglik(u)` gives every row's
# log-likelihood when all effects are u.
grid_loglik <- function(row_loglik, group, step = 0.04) {
  grid <- seq(-8, 8, step)
  terms <- rowsum(sapply(grid, row_loglik), group)
  terms <- sweep(terms, 2, dnorm(grid, log = TRUE) + log(step), `+`)
  top <- apply(terms, 1, max)
  sum(top + log(rowSums(exp(terms - top))))
}

# That of a rounded_panel(), at the intercept, slope, log precision, log odds of 0 and deviation.
panel_loglik <- function(rows, par, ...) {
  grid_loglik(function(u) {
    mean <- plogis(par[[1]] + par[[2]] * rows$x + par[[5]] * u)
    below <- function(y) pbeta(y, exp(par[[3]]) * mean, exp(par[[3]]) * (1 - mean))
    inside <- below(rows$y + 1 / 120) - below(rows$y - 1 / 120)
    log(plogis(par[[4]]) * (rows$y == 0) + plogis(-par[[4]]) * pmax(inside, 0))
  }, rows$g, ...)
}
