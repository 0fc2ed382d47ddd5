# Usage, from the package's root: Rscript bench/misfit.R [share of the usual samples]
# How often a right model fails a check of fit. The target is under 0.5%, at 50 rows and at 50,000.
# A median's failure, which does not warn, counts too.

library(gkwjava)
effort <- as.double(c(commandArgs(trailingOnly = TRUE), 1)[[1]])

# Rows whose `tau` quantile is logistic in their covariates, and in any group's effect.
draw <- function(n, tau, deviation = 0) {
  d <- data.frame(x = rnorm(n), z = rexp(n), f = gl(3, 1, n), g = (seq_len(n) - 1) %/% 5)
  d$eta <- qlogis(tau) / 2 + 0.5 * d$x - 0.2 * d$z + deviation * rnorm(n)[d$g + 1]
  d$y <- rkw(n, log(1 - (1 - tau)^(1 / 4)) / plogis(d$eta, log.p = TRUE), 4)
  d
}

with_ends <- function(d, zero, one) {
  u <- runif(nrow(d))
  transform(d, y = ifelse(u < zero, 0, ifelse(u > 1 - one, 1, d$y)))
}

terms <- y ~ x + z + f
cases <- list(
  median = function(n) gkw_reg(terms, draw(n, 0.5)),
  "tau 0.1" = function(n) gkw_reg(terms, draw(n, 0.1), tau = 0.1),
  "tau 0.99" = function(n) gkw_reg(terms, draw(n, 0.99), tau = 0.99),
  "ekw, tau 0.9" = function(n) gkw_reg(terms, draw(n, 0.9), "ekw", 0.9),
  weights = function(n) {
    gkw_reg(terms, transform(draw(n, 0.9), w = sample(20, n, TRUE)), tau = 0.9, weights = w)
  },
  rounded = function(n) {
    gkw_reg(terms, transform(draw(n, 0.9), y = round(y, 1)), tau = 0.9, rounded = 0.1)
  },
  censored = function(n) {
    gkw_reg(survival::Surv(pmax(y, 0.1), y > 0.1, type = "left") ~ x + z, draw(n, 0.1), tau = 0.1)
  },
  "both ends" = function(n) {
    gkw_reg(terms, with_ends(draw(n, 0.9), 0.05, 0.3), tau = 0.9, inflation = ~1)
  },
  ordered = function(n) {
    d <- draw(n, 0.9)
    d <- with_ends(d, plogis(-1 - d$eta), plogis(d$eta - 2.5))
    gkw_reg(terms, d, tau = 0.9, inflation = "ordered")
  },
  "groups of 5" = function(n) gkw_reg(y ~ x + z + (1 | g), draw(n, 0.9, 0.5), tau = 0.9)
)

set.seed(1)
for (n in c(50, 50000)) {
  samples <- ceiling(effort * if (n == 50) 1000 else 25)
  failed <- vapply(cases, function(case) {
    sum(replicate(samples, length(suppressWarnings(case(n))$misfits) > 0))
  }, 0)
  rate <- 100 * sum(failed) / (samples * length(cases))
  cat("\nFailures in", samples, "samples of", n, "rows\n")
  print(failed)
  cat(sprintf("In all %.2f%%: the target is %s.\n", rate, if (rate < 0.5) "met" else "MISSED"))
}
