# Three "cr" smooths beside mgcv, and a smooth spread beside gamlss, where that is installed.

curves <- y ~ s(x1, bs = "cr") + s(x2, bs = "cr") + s(x3, bs = "cr")
suppressMessages(library(mgcv))

# mgcv's best time, on one thread and on all.
mgcv_seconds <- function(fit, times) {
  threads <- unique(c(1, parallel::detectCores()))
  min(vapply(threads, function(k) min(replicate(times, elapsed(fit(k)))), 0))
}

report("Smooths: ours in ms, and mgcv's best time over our best", Map(function(n, wanted) {
  data <- draw_curves(n)
  fits <- lapply(c("beta", "kw", "gkw"), function(family) {
    function(i) gkwjava::gkw_reg(curves, data, family)
  })
  ours <- time_each(fits, warm_up = 3, round = 0.2, rounds = 5, pick = min)
  gam <- mgcv_seconds(times = if (n > 1000) 1 else 5, function(threads) {
    gam(curves, betar(), data, method = "REML", control = list(nthreads = threads))
  })
  bam <- mgcv_seconds(times = 3, function(threads) {
    bam(curves, betar(), data, discrete = TRUE, nthreads = threads)
  })
  met <- gam / ours[[1]] >= wanted[[1]] && bam / ours[[1]] >= wanted[[2]]
  data.frame(
    n,
    family = c("beta", "kw", "gkw"), ms = 1000 * ours, gam = gam / ours, bam = bam / ours,
    target = c(if (met) "met" else "MISSED", "", "")
  )
}, c(1e3, 1e5), list(c(3, 0), c(8, 4))))

if (has_package("gamlss")) {
  suppressMessages(library("gamlss", character.only = TRUE))
  report("A smooth spread too: seconds, and gamlss's time over ours", lapply(c(1e3, 1e4), \(n) {
    data <- draw_curves(n)
    spread <- Formula::as.Formula(curves, ~ s(x1, bs = "cr"))
    ours <- time_each(list(function(i) gkwjava::gkw_reg(spread, data, "beta")), 3, pick = min)
    theirs <- elapsed(getExportedValue("gamlss", "gamlss")(
      y ~ pb(x1) + pb(x2) + pb(x3), ~ pb(x1),
      family = "BE", data = data, trace = FALSE
    ))
    data.frame(n, ours, gamlss = theirs, ratio = theirs / ours)
  }))
}

# Each size runs in a new process. Memory is the rise of its peak during the fits.
scale <- do.call(rbind, lapply(c(1e5, 1e6), function(n) {
  callr::r(args = list(n, draw_curves, curves), function(n, draw, curves) {
    source("bench/harness.R")
    for (i in 1:20) gkwjava::gkw_reg(curves, draw(5000), "beta")
    data <- draw(n)
    before <- peak_mb()
    seconds <- min(replicate(3, elapsed(gkwjava::gkw_reg(curves, data, "beta"))))
    data.frame(n, ns_a_row = 1e9 * seconds / n, bytes_a_row = 2^20 * (peak_mb() - before) / n)
  })
}))
scale$target <- c("", if (all(scale[2, -1] <= 1.5 * scale[1, -1])) "met" else "MISSED")
report("Smooths at scale: time and memory a row may grow by half at most", list(scale))
