# Small calls, as in loops, integrate(), uniroot() and MCMC. gkwdist's threads make these slower,
# so they are timed again in a process where it has one, and its better run counts.

# Other load on the machine inflates short times, so this takes the best of many short rounds.
compare <- function(task, make) {
  calls <- Filter(Negate(is.null), list(make(ours), make(rival)))
  times <- time_each(calls, warm_up = 2, round = 0.005, rounds = 100, pick = min)
  data.frame(task, ours_us = 1e6 * times[1], rival_us = 1e6 * times[2], ratio = times[2] / times[1])
}

one_value <- function(name) {
  compare(paste(name, "of one value"), function(find) {
    f <- find(name)
    if (!is.null(f)) function(i) f(0.4, 2, 3, 1.5, 2, 1.8)
  })
}

search <- function(family, n) {
  x <- draw_sample(n)
  start <- unname(truth[families[[family]]])
  compare(paste0("optim() of ", family, ", n = ", n), function(find) {
    value <- find(paste0("ll", family))
    gradient <- find(paste0("gr", family))
    function(i) optim(start, value, gradient, data = x, method = "BFGS")
  })
}

# Java remembers a few dozen short vectors, so it takes many for each to be new.
in_turn <- function(task, count) {
  vectors <- replicate(count, draw_sample(1000), simplify = FALSE)
  par <- unname(truth)
  compare(task, function(find) {
    f <- find("llgkw")
    turn <- 0
    function(i) f(par, vectors[[turn <<- turn %% count + 1]])
  })
}

small_calls <- function() {
  set.seed(1)
  rbind(
    one_value("dgkw"), one_value("pgkw"), one_value("qgkw"), search("gkw", 100), search("kw", 1000),
    in_turn("llgkw, a new vector of 1000", 500), in_turn("llgkw, two vectors of 1000 in turn", 2)
  )
}

on_one_thread <- function() {
  file <- tempfile()
  script <- sprintf(
    "for (part in c('baseline', 'harness', 'small')) source(sprintf('bench/%%s.R', part))
     saveRDS(times, '%s')", file
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  system2(rscript, c("-e", shQuote(script)), stdout = FALSE, env = "OMP_NUM_THREADS=1")
  readRDS(file)
}

times <- small_calls()
if (has_gkwdist && Sys.getenv("OMP_NUM_THREADS") != "1") {
  other <- on_one_thread()
  better <- other$rival_us < times$rival_us
  times[better, ] <- other[better, ]
}
report("Small calls, best round", list(times))
