# gkw_fit() and gkw_compare() beside gkwdist's recipe: its start values, then BFGS.
# Then penalised fits beside maximum likelihood.

recipe <- function(x, family) {
  start <- if (has_gkwdist) {
    gkwdist::gkwgetstartvalues(x, family)
  } else {
    rep(1, 5)
  }
  suppressWarnings(optim(
    start, rival(paste0("ll", family)), rival(paste0("gr", family)),
    data = x, method = "BFGS"
  ))
}

x <- draw_sample(500)
tried <- if (has_gkwdist) names(families) else "gkw"
times <- time_each(warm_up = 3, list(
  function(i) gkwjava::gkw_compare(x),
  function(i) lapply(tried, recipe, x = x)
))
report(paste("gkw_compare, n = 500, beside the recipe for", toString(tried)), list(
  data.frame(ours_s = times[1], rival_s = times[2], ratio = times[2] / times[1])
))

# The recipe's time depends much on the sample, so there are several.
report("A GKw fit, n = 1e6, on three samples", lapply(1:3, function(sample) {
  x <- draw_sample(1e6)
  ours_s <- time_each(list(function(i) gkwjava::gkw_fit(x)), warm_up = 3)
  if (!has_gkwdist) {
    return(data.frame(ours_s)) # The baseline would take many minutes.
  }
  rival_s <- elapsed(theirs <- recipe(x, "gkw"))
  data.frame(
    ours_s, rival_s,
    ratio = rival_s / ours_s,
    loglik_gained = gkwjava::gkw_fit(x)$loglik + theirs$value
  )
}))

report("A penalised fit beside maximum likelihood", lapply(c(50, 500), function(n) {
  data <- replicate(4, draw_sample(n), simplify = FALSE)
  do.call(rbind, lapply(names(families), function(family) {
    seconds <- time_each(warm_up = 0.2, rounds = 5, lapply(c("penalised", "ml"), function(method) {
      function(i) lapply(data, gkwjava::gkw_fit, family, method = method)
    })) / length(data)
    data.frame(
      n, family,
      penalised_ms = 1e3 * seconds[1], ml_ms = 1e3 * seconds[2], ratio = seconds[2] / seconds[1]
    )
  }))
}))
