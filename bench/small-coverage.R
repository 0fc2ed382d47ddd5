# Seeded simulations of few rows, and of few rows a group: do the intervals cover?
# Usage, from the package's root: Rscript bench/small-coverage.R
library(gkwjava)
source("bench/harness.R")
set.seed(1)
samples <- 1000
tried <- c("beta", "kw", "gkw")

# The rows that each sample predicts. A mixture of gkw is the slowest by far.
new_rows <- c(beta = 20, kw = 20, gkw = 5)

percent_within <- function(limits, values) 100 * (limits[, 1] <= values & values <= limits[, 2])

new_rows_within <- function(fit, new, ...) {
  limits <- predict(fit, new, interval = "prediction", level = 0.9, ...)
  mean(percent_within(limits[, c("lwr", "upr")], new$y))
}

slopes <- c(x1 = 0.5, x2 = -0.3, x3 = 0.2)

draw_few <- function(n, family) {
  data <- list2DF(lapply(slopes, function(slope) rnorm(n)))
  data$y <- draw_response(-0.3 + drop(as.matrix(data) %*% slopes), family)
  data
}

cases <- expand.grid(family = tried, n = c(20, 40), stringsAsFactors = FALSE)
few <- do.call(rbind, Map(function(family, n) {
  data.frame(n, family, t(rowMeans(replicate(samples, {
    data <- draw_few(n, family)
    new <- draw_few(new_rows[[family]], family)
    unlist(lapply(c(plain = FALSE, reml = TRUE), function(reml) {
      fit <- gkw_reg(y ~ x1 + x2 + x3, data, family, reml = reml)
      c(
        slopes = mean(percent_within(confint(fit, names(slopes)), slopes)),
        new_rows = new_rows_within(fit, new, uncertainty = reml)
      )
    }))
  }))))
}, cases$family, cases$n))
report("Percent covered by 95% intervals of slopes and 90% prediction intervals", list(few))

effects <- c(within = 0.5, between = 0.3)
deviation <- 0.6

draw_panel <- function(groups, size, family) {
  g <- rep(seq_len(groups), each = size)
  data <- data.frame(g, within = rnorm(length(g)), between = rnorm(groups)[g])
  centre <- -0.3 + drop(as.matrix(data[names(effects)]) %*% effects)
  data$y <- draw_response(centre + deviation * rnorm(groups)[g], family)
  data
}

cases <- expand.grid(family = tried, reml = c(FALSE, TRUE), stringsAsFactors = FALSE)
grouped <- do.call(rbind, Map(function(family, reml) {
  data.frame(family, reml, t(rowMeans(replicate(samples, {
    fit <- gkw_reg(y ~ within + between + (1 | g), draw_panel(50, 5, family), family, reml = reml)
    new <- transform(draw_panel(new_rows[[family]], 1, family), g = g + 50)
    c(
      percent_within(confint(fit, names(effects)), effects),
      deviation = percent_within(confint(fit, "sd_(Intercept)|g"), deviation),
      new_groups = new_rows_within(fit, new, allow.new.levels = TRUE, uncertainty = reml)
    )
  }))))
}, cases$family, cases$reml))
report("50 groups of 5: percent covered by 95% and by 90% prediction intervals", list(grouped))

# Each group's integral at the estimates, by the trapezoidal rule on a fine grid.
quadrature <- function(fit, data) {
  shifts <- seq(-7, 7, by = 0.02)
  deviation <- attr(VarCorr(fit)$g, "stddev")
  # The slope within groups carries each shift into the linear predictor.
  terms <- vapply(shifts, function(shift) {
    moved <- transform(data, within = within + shift * deviation / fixef(fit)[["within"]])
    rows <- predict(fit, moved, "density", data$y, elementwise = TRUE, log = TRUE, re.form = NA)
    drop(rowsum(rows, data$g)) + dnorm(shift, log = TRUE)
  }, numeric(max(data$g)))
  sum(log(rowSums(exp(terms)) * 0.02))
}

cases <- expand.grid(size = c(2, 5, 20), family = tried, stringsAsFactors = FALSE)
report("Laplace's log-likelihood less quadrature's, on 100 groups", Map(function(size, family) {
  data <- draw_panel(100, size, family)
  fit <- gkw_reg(y ~ within + between + (1 | g), data, family)
  data.frame(family, size, a_group = (fit$loglik - quadrature(fit, data)) / 100)
}, cases$size, cases$family))

of_slopes <- c(few$reml.slopes, grouped$within, grouped$between)
of_rows <- c(few$reml.new_rows, grouped$new_groups)
report("The targets, over every case but the plain fits to few rows", list(data.frame(
  interval = c("slopes", "new rows"), target = c("93 to 97", "88 to 92"),
  lowest = c(min(of_slopes), min(of_rows)), highest = c(max(of_slopes), max(of_rows))
)))
