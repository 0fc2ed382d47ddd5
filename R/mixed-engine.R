# Java's random effects. The engine's `rows` may have `groupings`, from engine_groupings().

# Each grouping's fields, under names such as "level 1". Java counts levels from 0.
grouping_fields <- function(groupings, prefix = "") {
  fields <- lapply(seq_along(groupings), function(i) {
    grouping <- groupings[[i]]
    grouping$level <- replace(grouping$level - 1, is.na(grouping$level), -1)
    stats::setNames(grouping, paste0(prefix, names(grouping), " ", i))
  })
  c(stats::setNames(list(length(groupings)), paste0(prefix, "groupings")), do.call(c, fields))
}

# Gathers a fit's fields of each grouping, which Java sends by rows, as its `effects`.
with_gathered_effects <- function(found, groupings) {
  found$effects <- lapply(seq_along(groupings), function(i) {
    field <- function(name) found[[paste(name, i)]]
    width <- length(groupings[[i]]$term)
    list(
      factor = t(matrix(field("factor"), width)), modes = t(matrix(field("modes"), width)),
      conditional = array(field("conditional"), c(width, width, groupings[[i]]$levels)),
      errors = matrix(field("errors"), width)
    )
  })
  found[!grepl(" ", names(found), fixed = TRUE)]
}

# The profile limits of the standard deviation of one grouping's effect.
engine_deviation_limits <- function(model, rows, coefficients, strength, grouping, effect, cutoff) {
  # Java profiles the first effect of the first grouping.
  chosen <- rows$groupings[[grouping]]
  order <- order(seq_along(chosen$term) != effect, chosen$term != chosen$term[[effect]])
  chosen$columns <- chosen$columns[, order, drop = FALSE]
  chosen$term <- chosen$term[order]
  rows$groupings <- c(list(chosen), rows$groupings[-grouping])
  engine_profile(model, rows, coefficients, strength, 0, cutoff)
}

# How unsure the effects of some `new` rows' known levels are. `rows` are the fit's, with its
# linear predictors as offsets. Returns each new row's `variance` given the coefficients, and as
# `slopes` how its effects change with each coefficient of the first part.
engine_effect_errors <- function(model, rows, random, new) {
  factors <- lapply(random, function(grouping) t(grouping$factor))
  settings <- c(
    list(task = "effects"), grouping_fields(new, "new "),
    stats::setNames(factors, paste("factor", seq_along(factors)))
  )
  found <- call_with_passes(model, rows, settings)
  slopes <- 0
  for (i in seq_along(new)) {
    width <- length(new[[i]]$term)
    changes <- matrix(found[[paste("sensitivity", i)]], width * new[[i]]$levels)
    for (effect in seq_len(width)) {
      of_rows <- changes[(new[[i]]$level - 1) * width + effect, , drop = FALSE]
      slopes <- slopes + new[[i]]$columns[, effect] * replace(of_rows, is.na(of_rows), 0)
    }
  }
  list(variance = found$variance, slopes = slopes)
}
