# The fixed costs: of a likelihood call, and of a cold start. bench/small.R has the likelihoods.

# Other load on the machine inflates short times, so this takes the best of many short rounds.
at_best <- function(name) {
  versus(name, at_new_parameters(0.5), warm_up = 1, round = 0.01, rounds = 150, pick = min)
}
report("Wrapper and bridge, n = 1, best round", lapply(c("llgkw", "grgkw", "hsgkw"), at_best))

report("The same through rJava alone", callr::r(args = list(at_best), function(at_best) {
  options(gkwjava.jni = FALSE)
  for (part in c("baseline", "harness")) source(sprintf("bench/%s.R", part))
  list(at_best("llgkw"))
}))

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
