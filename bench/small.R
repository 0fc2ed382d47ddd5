# The family functions as loops, optim(), integrate() and MCMC call them, beside their targets.
# gkwdist's threads slow its small calls, so everything is timed again in a process where it has
# one thread, and for each task the run in which gkwdist was quicker counts.

# `make(find)` returns a function of the call's number, or NULL if `find` lacks what it needs.
# `must` is the ratio that the package promises, and `aim` the one that it hopes for.
new_task <- function(name, make, must = NA, aim = NA) {
  calls <- Filter(Negate(is.null), list(make(ours), make(rival)))
  list(name = name, calls = calls, must = must, aim = aim)
}

one_value <- function(name) {
  new_task(paste(name, "of one value"), must = 1.5, aim = 2.5, function(find) {
    f <- find(name)
    function(i) f(0.4, 2 + i * 1e-9, 3, 1.5, 2, 1.8)
  })
}

likelihood <- function(order, family, x) {
  name <- paste0(order, family)
  n <- length(x)
  goal <- if (n > 1000) {
    c(NA, NA)
  } else if (family == "gkw" && n == 1000) {
    list(ll = c(5, 8), gr = c(7, 12), hs = c(14, 25))[[order]]
  } else {
    c(if (name == "hsbeta") 0.8 else 1, 1.5)
  }
  par <- unname(truth[families[[family]]])
  new_task(paste0(name, ", n = ", n), must = goal[[1]], aim = goal[[2]], function(find) {
    f <- find(name)
    if (!is.null(f)) function(i) f(par + i * 1e-9, x)
  })
}

likelihoods <- function(n, chosen = names(families)) {
  cases <- expand.grid(order = c("ll", "gr", "hs"), family = chosen, stringsAsFactors = FALSE)
  Map(likelihood, cases$order, cases$family, list(draw_sample(n)))
}

search <- function(family, n, must, aim) {
  x <- draw_sample(n)
  start <- unname(truth[families[[family]]])
  new_task(paste0("optim() of ", family, ", n = ", n), must = must, aim = aim, function(find) {
    value <- find(paste0("ll", family))
    gradient <- find(paste0("gr", family))
    if (!is.null(value)) function(i) optim(start, value, gradient, data = x, method = "BFGS")
  })
}

# Java remembers a few dozen short vectors, so it takes many for each to be new.
in_turn <- function(name, count) {
  vectors <- replicate(count, draw_sample(1000), simplify = FALSE)
  par <- unname(truth)
  new_task(name, function(find) {
    f <- find("llgkw")
    turn <- 0
    function(i) f(par, vectors[[turn <<- turn %% count + 1]])
  })
}

# Other load on the machine inflates short times, so this takes the best of many short rounds.
# They come in several passes over all the tasks, so that no busy spell covers all of a task's.
measure <- function(tasks, passes = 3) {
  once <- function(task) {
    time_each(task$calls, warm_up = 0.02, round = 0.002, rounds = 25, pick = min)[1:2]
  }
  us <- 1e6 * do.call(pmin, replicate(passes, vapply(tasks, once, numeric(2)), simplify = FALSE))
  field <- function(name) unlist(lapply(tasks, `[[`, name))
  data.frame(
    task = field("name"), ours_us = us[1, ], rival_us = us[2, ], ratio = us[2, ] / us[1, ],
    must = field("must"), aim = field("aim")
  )
}

small_calls <- function() {
  set.seed(1)
  tasks <- c(
    lapply(c("dgkw", "pgkw", "qgkw"), one_value),
    likelihoods(30), likelihoods(100), likelihoods(1000), likelihoods(1e5, "gkw"),
    Map(search, c("kw", "kw", "gkw", "gkw"), c(100, 1000), c(1.1, 3, 1.5, 6), c(2, 5, 3, 10)),
    Map(in_turn, c("llgkw, a new vector of 1000", "llgkw, two vectors of 1000 in turn"), c(500, 2))
  )
  # Java compiles for the calls that it has seen, so it sees them all before any is timed.
  for (task in tasks) time_each(task$calls[1], warm_up = 0.15, round = 0.001, rounds = 1)
  measure(unname(tasks))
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
  times[better, ] <- other[better, names(times)]
}
# The targets are against gkwdist alone.
if (has_gkwdist) {
  times$reached <- with(times, c("NEITHER", "must", "aim")[1 + (ratio >= must) + (ratio >= aim)])
  report("Family functions, best round", list(times))
  print(table(reached = times$reached))
} else {
  report("Family functions, best round", list(times[c("task", "ours_us", "rival_us", "ratio")]))
}
