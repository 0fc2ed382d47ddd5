# Timing, and the rival that gkwjava is timed against.

now <- function() as.double(Sys.time())

elapsed <- function(code) {
  start <- now()
  force(code)
  now() - start
}

# Returns the seconds per call of each function, which gets the call's
# number. After a warm-up the functions take turns, so they share any noise.
time_each <- function(functions, warm_up = 0.5, round = 0.05, rounds = 9, pick = median) {
  batch <- vapply(functions, function(f) {
    start <- now()
    calls <- 0
    while (now() - start < warm_up || calls < 2) {
      calls <- calls + 1
      f(calls)
    }
    ceiling(round * calls / (now() - start))
  }, 0)
  times <- replicate(rounds, mapply(function(f, calls) {
    elapsed(for (i in seq_len(calls)) f(i)) / calls
  }, functions, batch))
  apply(rbind(times), 1, pick)
}

report <- function(title, rows) {
  cat("\n", title, "\n", sep = "")
  print(do.call(rbind, rows), digits = 3, row.names = FALSE)
}

truth <- c(alpha = 2, beta = 3, gamma = 1.5, delta = 2, lambda = 1.8)
families <- list(
  gkw = 1:5, bkw = 1:4, kkw = c(1, 2, 4, 5), ekw = c(1, 2, 5), mc = 3:5,
  kw = 1:2, beta = 3:4
)

draw_sample <- function(n) do.call(gkwjava::rgkw, c(n, as.list(truth)))

has_gkwdist <- requireNamespace("gkwdist", quietly = TRUE)
rival_name <- if (has_gkwdist) {
  paste("gkwdist", packageVersion("gkwdist"))
} else {
  "the vectorised base-R formulas of bench/baseline.R (gkwdist is not installed)"
}

ours <- function(name) getExportedValue("gkwjava", name)

# NULL where the baseline has no such function.
rival <- function(name) {
  if (has_gkwdist) getExportedValue("gkwdist", name) else baseline[[name]]
}

# Times one of our functions beside the rival's. `call(f, i)` makes call i.
versus <- function(name, call, ...) {
  contenders <- Filter(Negate(is.null), list(ours(name), rival(name)))
  times <- time_each(lapply(contenders, function(f) function(i) call(f, i)), ...)
  data.frame(
    name,
    ours_us = 1e6 * times[1], rival_us = 1e6 * times[2],
    ratio = times[2] / times[1]
  )
}

# A likelihood call with parameters that differ from one call to the next.
at_new_parameters <- function(data, family = "gkw") {
  par <- unname(truth[families[[family]]])
  function(f, i) f(par + i * 1e-9, data)
}

has_package <- function(name) requireNamespace(name, quietly = TRUE)

# glmmTMB's best time, on one thread and on all.
glmmtmb_seconds <- function(formula, data, family = glmmTMB::beta_family()) {
  min(vapply(unique(c(1, parallel::detectCores())), function(threads) {
    control <- glmmTMB::glmmTMBControl(parallel = threads)
    fit <- function() glmmTMB::glmmTMB(formula, data, family, control = control)
    min(replicate(if (nrow(data) > 1000) 1 else 3, elapsed(fit())))
  }, 0))
}

one_part <- y ~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8
two_parts <- y ~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 | z

# The logit of the mean (beta) or of the median (kw, gkw) is `eta`.
draw_response <- function(eta, family) {
  centre <- plogis(eta)
  if (family == "beta") {
    return(rbeta(length(eta), 8 * centre, 8 * (1 - centre)))
  }
  shapes <- if (family == "gkw") truth[-1] else c(beta = 3)
  with_shapes <- function(f, first, alpha) do.call(f, c(list(first, alpha), shapes))
  with_shapes(gkwjava::rgkw, length(eta), log(with_shapes(gkwjava::qgkw, 0.5, 1)) / log(centre))
}

# Groups `g` of 10 rows, crossed with 50 groups `h`. `terms` says which have effects.
draw_groups <- function(n, terms) {
  data <- list2DF(sapply(paste0("x", 1:4), function(name) rnorm(n), simplify = FALSE))
  data$g <- factor(rep(seq_len(n / 10), each = 10))
  data$h <- factor(sample(50, n, TRUE))
  eta <- 0.2 * (data$x1 - data$x2 + data$x3) - 0.5 + 0.5 * rnorm(n / 10)[data$g]
  if (terms == "slope") eta <- eta + 0.25 * rnorm(n / 10)[data$g] * data$x1
  if (terms == "crossed") eta <- eta + 0.3 * rnorm(50)[data$h]
  data$y <- rbeta(n, 20 * plogis(eta), 20 * plogis(-eta))
  structure(data, eta = eta)
}

peak_mb <- function() {
  line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) / 1024
}

# A beta regression, whose mean depends on x1 to x8 and whose precision on z.
draw_regression <- function(n, covariates = 8) {
  names <- c(paste0("x", seq_len(covariates)), "z")
  data <- list2DF(sapply(names, function(name) rnorm(n), simplify = FALSE))
  mean <- plogis(Reduce(`+`, Map(`*`, data[1:8], c(0.2, -0.1))) - 0.5)
  precision <- exp(3 + 0.2 * data$z)
  data$y <- rbeta(n, mean * precision, (1 - mean) * precision)
  data
}

# Three covariates, two of them with curves, and a spread that follows the first.
draw_curves <- function(n) {
  data <- data.frame(x1 = runif(n), x2 = runif(n), x3 = runif(n))
  mean <- plogis(sin(2 * pi * data$x1) + 4 * (data$x2 - 0.5)^2 + 0.5 * data$x3 - 1)
  precision <- exp(3 + 0.5 * cos(pi * data$x1))
  data$y <- rbeta(n, mean * precision, (1 - mean) * precision)
  data
}
