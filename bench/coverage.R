# A seeded simulation of gkw_fit(): interval coverage, and the share of each status.
# Usage, from the package's root: Rscript bench/coverage.R
library(gkwjava)
source("bench/harness.R")
set.seed(1)
n <- 200

draw_family <- function(family) {
  draw <- ours(paste0("r", sub("beta", "beta_", family)))
  do.call(draw, c(n, as.list(truth[families[[family]]])))
}

coverage <- do.call(rbind, lapply(c("kw", "beta"), function(family) {
  true <- truth[families[[family]]]
  covered <- replicate(4000, {
    limits <- confint(gkw_fit(draw_family(family), family))
    limits[, 1] <= true & true <= limits[, 2]
  })
  data.frame(family, parameter = names(true), percent = 100 * rowMeans(covered))
}))
report("Coverage of 95% profile intervals, 4,000 samples of 200", list(coverage))

statuses <- c("converged", "boundary", "ridge", "failed")
shares <- do.call(rbind, lapply(names(families), function(family) {
  found <- replicate(500, gkw_fit(draw_family(family), family)$status)
  data.frame(family, as.list(100 * table(factor(found, statuses)) / length(found)))
}))
report("Percent of each status, each family on 500 of its own samples of 200", list(shares))

stopifnot(coverage$percent >= 93, coverage$percent <= 97, shares$failed == 0)
