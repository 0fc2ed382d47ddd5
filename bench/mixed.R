# Random effects: the whole gkw_reg() call beside glmmTMB, and then at scale.

formulas <- list(
  intercept = y ~ x1 + x2 + x3 + x4 + (1 | g),
  slope = y ~ x1 + x2 + x3 + x4 + (x1 | g),
  crossed = y ~ x1 + x2 + x3 + x4 + (1 | g) + (1 | h)
)

cases <- expand.grid(terms = names(formulas), n = c(1000, 20000), stringsAsFactors = FALSE)
report("Random effects, in groups of 10: ours in ms, and glmmTMB's time over beta's", Map(
  function(terms, n) {
    data <- draw_groups(n, terms)
    fits <- lapply(c(beta = "beta", kw = "kw", gkw = "gkw"), function(family) {
      function(i) gkwjava::gkw_reg(formulas[[terms]], data, family)
    })
    ours <- time_each(fits, warm_up = 1, rounds = 3, pick = min)
    theirs <- if (has_package("glmmTMB")) glmmtmb_seconds(formulas[[terms]], data) else NA
    data.frame(n, terms, t(1000 * ours), glmmTMB = 1000 * theirs, ratio = theirs / ours[["beta"]])
  }, cases$terms, cases$n
))

# Each in a new process. Memory is the growth of the process's peak, from before the data is drawn.
at_scale <- function(terms, n) {
  callr::r(args = list(terms, formulas[[terms]], n), function(terms, formula, n) {
    source("bench/harness.R")
    set.seed(1)
    warm <- draw_groups(1e4, terms)
    for (i in 1:5) gkwjava::gkw_reg(formula, warm, "beta")
    before <- peak_mb()
    data <- draw_groups(n, terms)
    seconds <- elapsed(gkwjava::gkw_reg(formula, data, "beta"))
    grown <- 2^20 * (peak_mb() - before)
    data.frame(n, terms, us_a_row = 1e6 * seconds / n, bytes_a_row = grown / n)
  })
}

cases <- expand.grid(n = c(1e5, 1e6), terms = names(formulas), stringsAsFactors = FALSE)
report("Random effects at scale, with the default Java heap", Map(at_scale, cases$terms, cases$n))
