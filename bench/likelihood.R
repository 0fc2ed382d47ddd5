# ll*, gr* and hs* on plain vectors, warm, and the cost of a cold start.

orders <- c("ll", "gr", "hs")

for (n in c(100, 1000, 1e5)) {
  call <- at_new_parameters(draw_sample(n))
  report(paste("GKw, n =", n), lapply(paste0(orders, "gkw"), versus, call))
}

# These two tables are about microseconds, not ratios. Other load on the machine
# inflates those, so they take the best of many short rounds.
at_best <- function(name, call) {
  versus(name, call, warm_up = 0.3, round = 0.01, rounds = 150, pick = min)
}

x <- draw_sample(1000)
report("Sub-families, n = 1000, best round", lapply(names(families)[-1], function(family) {
  do.call(rbind, lapply(paste0(orders, family), at_best, at_new_parameters(x, family)))
}))

report(
  "Wrapper and bridge, n = 1, best round",
  lapply(paste0(orders, "gkw"), at_best, at_new_parameters(0.5))
)

both <- list(x, draw_sample(1000))
report("Data that changes at every call, n = 1000", list(
  versus("llgkw", function(f, i) f(truth, both[[i %% 2 + 1]]))
))

cold <- function(package) {
  script <- sprintf(
    "library(%s); x <- swiss$Agriculture / 100
     invisible(optim(c(1, 1), llkw, grkw, data = x, method = 'BFGS'))", package
  )
  function(i) system2(file.path(R.home("bin"), "Rscript"), c("-e", shQuote(script)))
}
packages <- c("gkwjava", if (has_gkwdist) "gkwdist")
seconds <- time_each(lapply(packages, cold), rounds = 5)
report("Process start to first fit", list(data.frame(packages, seconds)))
