# The requests that Java's FitCalls answers.

call_about_fits <- function(call, method, fixed, fields, body) {
  shared <- list(
    method = method, fixed = complete_parameters(fixed, NaN), threads = thread_count()
  )
  call_with_fields(call, c(shared, fields), body)
}

# Asks about a fit, which Java is given as its family and estimates.
ask_about_fit <- function(call, fit, ..., body = sample_state(fit$sample)) {
  fit <- check_fit(fit)
  fields <- list(
    family = fit$family, estimate = complete_parameters(fit$coefficients),
    strength = penalty_strength(fit), ...
  )
  call_about_fits(call, fit$method, fit$coefficients[fit$fixed], fields, body)
}

# Returns a list of fields for each family.
search_families <- function(sample, families, method, start, fixed) {
  reply <- call_about_fits("fit", method, fixed, list(
    task = "search", families = paste(families, collapse = " "),
    start = complete_parameters(start, if (is.null(start)) NaN else neutral)
  ), sample_state(sample))
  lapply(paste0(families, "."), function(prefix) {
    own <- reply[startsWith(names(reply), prefix)]
    stats::setNames(own, substring(names(own), nchar(prefix) + 1))
  })
}

moderate_start <- function(sample, family, finalists) {
  fields <- list(family = family, finalists = finalists, strength = 1)
  reply <- call_about_fits("start", "ml", NULL, fields, sample_state(sample))
  stats::setNames(reply$start, family_table[[family]]$parameters)
}

# Returns the `limits`, and the `deviance` at each `value`. With `strays`, it also looks outside
# the limits, and may add a `stray_value` whose `stray_deviance` is under the cut-off.
profile_one <- function(fit, name, level, strays = FALSE) {
  ask_about_fit("profile", fit, parameter = name, cutoff = stats::qchisq(level, 1), strays = strays)
}

# The profile deviance of two parameters, with a row for each value in the first of `axes`.
profile_surface <- function(fit, pair, axes) {
  reply <- ask_about_fit("surface", fit,
    first = pair[[1]], first_values = axes[[1]], second = pair[[2]], second_values = axes[[2]]
  )
  matrix(reply$deviance, nrow = length(axes[[1]]))
}

# Five scores for each of so many observations fit well within the smallest heap.
score_chunk <- 2^15

# The scores of `x` in log units, for a weight of 1, with a column for each parameter.
unit_scores <- function(fit, x) {
  scores <- matrix(0, length(x), length(fit$coefficients))
  for_chunks(length(x), score_chunk, function(positions, place) {
    reply <- ask_about_fit("fit", fit, task = "scores", weight = fit$nobs, body = x[positions])
    scores[positions, ] <<- reply$scores
  })
  scores
}
