# Java's ShortInterval, on both sides of the limits of its use.

test_that("a rounded row's probability is a difference of beta tails, to 12 digits", {
  seeded(1, for (step in c(0.002, 0.01, 0.05)) {
    eta <- cbind(runif(3000, -3, 3), runif(3000, -1, 8.5))
    a <- exp(eta[, 2]) * plogis(eta[, 1])
    b <- exp(eta[, 2]) * plogis(-eta[, 1])
    y <- round(plogis(eta[, 1] + rnorm(3000, 0, 2) / sqrt(1 + pmin(a, b))) / step) * step
    y <- pmin(pmax(y, step), 1 - step)
    mass <- function(lower) {
      tail <- function(x) pbeta(x, a, b, lower.tail = lower)
      abs(tail(y + step / 2) - tail(y - step / 2))
    }
    expected <- log(ifelse(pbeta(y, a, b) < 0.5, mass(TRUE), mass(FALSE)))
    found <- engine_scores(engine_model("beta", step = step), list(lower = y), eta)$loglik
    expect_lt(max(abs(found - expected)), 5e-12)
  })
})

test_that("a finely rounded fit has the maximum and covariance of its definition", {
  skip_if_not_installed("numDeriv")
  d <- transform(provinces, y = round(y, 2))
  for (family in c("beta", "mc", "gkw")) {
    fit <- gkw_reg(y ~ x | z, d, family, rounded = 0.01)
    designs <- c(list(cbind(1, d$x), cbind(1, d$z)), vector("list", length(coef(fit)) - 4))
    model <- engine_model(family, step = 0.01)
    objective <- function(b) base_objective(model, list(lower = d$y, designs = designs), b)
    shifted <- function(b) objective(coef(fit) + b - 1)
    ones <- rep(1, length(coef(fit)))
    expect_equal(objective(coef(fit)), fit$objective, tolerance = 1e-12)
    expect_lt(max(abs(numDeriv::grad(shifted, ones))), 1e-6)
    expect_equal(unname(vcov(fit)), solve(-numDeriv::hessian(shifted, ones)), tolerance = 1e-6)
  }
})
