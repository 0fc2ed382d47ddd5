# Data for regressions, and a fit's distribution written out in base R.

provinces <- data.frame(
  y = swiss$Agriculture / 100, x = swiss$Education / 10, z = swiss$Catholic / 100,
  v = swiss$Examination / 10, g = rep_len(c("a", "b", "c"), 47), w = rep_len(1:3, 47),
  row.names = row.names(swiss)
)
provinces$ends <- replace(provinces$y, c(1, 9, 20, 33, 5, 16, 42), c(0, 0, 0, 0, 1, 1, 1))

# The Kumaraswamy with a logit median and a log beta.
kw_shapes <- function(median, shape) {
  b <- exp(shape)
  list(a = log(1 - 0.5^(1 / b)) / plogis(median, log.p = TRUE), b = b)
}

kw_cdf <- function(y, s) 1 - (1 - y^s$a)^s$b

kw_log_density <- function(y, s) log(s$a * s$b) + (s$a - 1) * log(y) + (s$b - 1) * log1p(-y^s$a)

base_maximum <- function(loglik, start) {
  control <- list(fnscale = -1, reltol = 1e-15, maxit = 5000)
  rough <- optim(start, loglik, control = control)
  slope <- function(b) numDeriv::grad(loglik, b)
  optim(rough$par, loglik, slope, method = "BFGS", control = control)
}

expect_same_fit <- function(fit, other, tolerance = 1e-7) {
  expect_equal(unname(coef(fit)), unname(coef(other)), tolerance = tolerance)
  expect_equal(unname(vcov(fit)), unname(vcov(other)), tolerance = tolerance)
  expect_equal(logLik(fit), logLik(other), tolerance = tolerance)
}

printed_text <- function(x) gsub(" +", " ", paste(capture.output(print(x)), collapse = " "))
