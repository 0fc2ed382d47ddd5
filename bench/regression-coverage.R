# A seeded simulation of gkw_reg() at n = 200: do its intervals cover?
# Usage, from the package's root: Rscript bench/regression-coverage.R
library(gkwjava)
source("bench/harness.R")
set.seed(1)
n <- 200
samples <- 1000
slopes <- c(x = 0.8, group = -0.5)

draw_rows <- function(family) {
  data <- data.frame(x = rnorm(n), group = rep(0:1, n / 2))
  data$y <- draw_response(-0.3 + drop(as.matrix(data) %*% slopes), family)
  data
}

covers <- function(fit) {
  limits <- confint(fit, names(slopes))
  100 * (limits[, 1] <= slopes & slopes <= limits[, 2])
}

averaged <- function(family, trial) {
  data.frame(family, t(rowMeans(replicate(samples, trial(draw_rows(family), family)))))
}

exact <- do.call(rbind, lapply(c("kw", "beta", "gkw"), averaged, function(data, family) {
  fit <- gkw_reg(y ~ x + group, data, family)
  new <- draw_rows(family)
  limits <- predict(fit, new, interval = "prediction", level = 0.9)
  c(covers(fit), new_rows = 100 * mean(limits[, "lwr"] <= new$y & new$y <= limits[, "upr"]))
}))
report("Percent covered: 95% intervals of slopes, 90% prediction intervals", list(exact))

# Beside each fit stands the usual workaround: squeezing the recorded values inside (0, 1).
beside_squeezed <- function(fit, data, family) {
  data$y <- (data$y * (n - 1) + 0.5) / n
  squeezed <- gkw_reg(y ~ x + group, data, family)
  bias <- function(fit) 100 * (coef(fit)[["x"]] / slopes[["x"]] - 1)
  c(covers(fit), x_bias = bias(fit), squeezed = c(covers(squeezed)["x"], x_bias = bias(squeezed)))
}

rounded <- do.call(rbind, lapply(c("kw", "beta"), averaged, function(data, family) {
  data$y <- round(data$y, 1)
  beside_squeezed(gkw_reg(y ~ x + group, data, family, rounded = 0.1), data, family)
}))
report("Rounded to 0.1: percent covered, and percent bias", list(rounded))

# The lowest fifth is below a detection limit, and is recorded as 0.
censored <- do.call(rbind, lapply(c("kw", "beta"), averaged, function(data, family) {
  limit <- sort(data$y)[[n / 5 + 1]]
  data$response <- survival::Surv(pmax(data$y, limit), data$y >= limit, type = "left")
  data$y[data$y < limit] <- 0
  beside_squeezed(gkw_reg(response ~ x + group, data, family), data, family)
}))
report("20% left-censored: percent covered, and percent bias", list(censored))

covered <- unlist(rbind(exact[names(slopes)], rounded[names(slopes)], censored[names(slopes)]))
stopifnot(covered >= 93, covered <= 97, exact$new_rows >= 88, exact$new_rows <= 92)
