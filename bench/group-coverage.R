# Seeded simulations of mixed models: do the intervals of the mean over all groups, and those of a
# known group, cover? Usage, from the package's root: Rscript bench/group-coverage.R
library(gkwjava)
source("bench/harness.R")
samples <- 1000

# glmmTMB is far slower, so it gets only the first of those.
peer_samples <- 200

deviation <- 0.6
centre <- function(x) -0.8 + 0.5 * x
z <- qnorm(0.975)

draw_panels <- function(groups, size, family) {
  set.seed(1)
  replicate(samples, simplify = FALSE, {
    data <- data.frame(g = rep(seq_len(groups), each = size), x = rnorm(groups * size))
    data$eta <- centre(data$x) + deviation * rnorm(groups)[data$g]
    data$y <- draw_response(data$eta, family)
    data
  })
}

# The mean of draw_response(), whose kw has a beta of 3.
row_means <- list(
  beta = plogis,
  kw = function(eta) 3 * beta(1 + plogis(eta, log.p = TRUE) / log(1 - 0.5^(1 / 3)), 3)
)

mean_over_groups <- function(eta, deviation, family = "beta") {
  at <- function(u) row_means[[family]](eta + deviation * u) * dnorm(u)
  integrate(at, -8, 8, rel.tol = 1e-10)$value
}

# An interval that is missing does not cover.
percent_within <- function(limits, truth) {
  100 * mean((limits[, 1] <= truth & truth <= limits[, 2]) %in% TRUE)
}

our_limits <- function(data, family, reml, ...) {
  fit <- suppressWarnings(gkw_reg(y ~ x + (1 | g), data, family, reml = reml))
  predict(fit, interval = "confidence", ...)[, c("lwr", "upr")]
}

fit_peer <- function(data, reml) {
  suppressWarnings(glmmTMB::glmmTMB(y ~ x + (1 | g), data, glmmTMB::beta_family(), REML = reml))
}

# `ours` and `peer` give the percent of one panel's intervals that cover.
compare <- function(panels, ours, peer = NULL) {
  all <- vapply(panels, ours, 0)
  first <- seq_len(peer_samples)
  data.frame(
    all = mean(all), first = if (is.null(peer)) NA else mean(all[first]),
    glmmTMB = if (is.null(peer)) NA else mean(vapply(panels[first], peer, 0))
  )
}

# glmmTMB has no mean over groups, so it gets the delta method on its full covariance.
peer_mean_limits <- function(x, peer) {
  at <- function(p) qlogis(mean_over_groups(p[[1]] + p[[2]] * x, exp(p[[4]])))
  estimates <- peer$fit$par
  slopes <- apply(diag(1e-4, 4), 2, function(h) (at(estimates + h) - at(estimates - h)) / 2e-4)
  plogis(at(estimates) + c(-z, z) * sqrt(drop(slopes %*% vcov(peer, full = TRUE) %*% slopes)))
}

new <- data.frame(x = c(-2, 0, 2), g = NA)
cases <- expand.grid(reml = c(FALSE, TRUE), family = names(row_means), stringsAsFactors = FALSE)
means <- Map(function(family, reml) {
  truth <- vapply(centre(new$x), mean_over_groups, 0, deviation, family)
  ours <- function(data) {
    percent_within(our_limits(data, family, reml, new, "mean", allow.new.levels = TRUE), truth)
  }
  peer <- function(data) {
    percent_within(t(vapply(new$x, peer_mean_limits, c(0, 0), fit_peer(data, FALSE))), truth)
  }
  found <- compare(draw_panels(50, 5, family), ours, if (family == "beta" && !reml) peer)
  data.frame(family, reml, found)
}, cases$family, cases$reml)
report("50 groups of 5: percent covered by 95% intervals of the mean over groups", means)

known <- compare(
  draw_panels(10, 4, "beta"),
  function(data) percent_within(our_limits(data, "beta", TRUE, type = "link"), data$eta),
  function(data) {
    found <- suppressWarnings(predict(fit_peer(data, TRUE), se.fit = TRUE))
    percent_within(found$fit + outer(found$se.fit, c(-z, z)), data$eta)
  }
)
report("10 groups of 4, by REML: percent covered by a known group's 95% intervals", list(known))

of_means <- do.call(rbind, means)$all
report("The targets", list(data.frame(
  interval = c("mean over groups", "known group"), target = c("93 to 97", "glmmTMB's or more"),
  met = c(all(of_means >= 93 & of_means <= 97), known$first >= known$glmmTMB)
)))
