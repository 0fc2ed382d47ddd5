# Time and memory of long and wide regressions, each in a new process. It needs about 10 GB.

measure <- function(n, covariates, fitter) {
  callr::r(args = list(n, covariates, fitter), function(n, covariates, fitter) {
    source("bench/harness.R")
    fit <- function(data) {
      if (fitter == "glm") glm(y ~ ., quasibinomial, data) else gkwjava::gkw_reg(y ~ ., data)
    }
    set.seed(1)
    warm <- draw_regression(2e4)
    for (i in seq_len(if (fitter == "glm") 1 else 15)) fit(warm)
    data <- draw_regression(n, covariates - 1)
    seconds <- median(replicate(if (n * covariates < 2e7) 3 else 1, elapsed(fit(data))))
    data.frame(n, columns = covariates + 1, fitter, ns_a_row = 1e9 * seconds / n, peak = peak_mb())
  })
}

report("Regression at scale, with the default Java heap; the process's peak is in MB", Map(
  measure,
  n = c(1e5, 1e6, 1e7, 1e7, 1e5, 1e5, 1e5),
  covariates = c(9, 9, 9, 9, 49, 199, 199),
  fitter = c("gkw_reg", "gkw_reg", "gkw_reg", "glm", "gkw_reg", "gkw_reg", "glm")
))
