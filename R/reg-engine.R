# Java's regression, which knows matrices and no formulas.
#
# A `model` is a list of family, target, link, tau, shape, method, zero, one,
# step, and perhaps reml or nodes. `rows` is a list of lower, upper, weights, designs, offsets
# and perhaps groupings and smooths. Designs, offsets and smooths have an element for each
# part, where a NULL design is an intercept alone.

# `held` has NA for the free coefficients. Without `search`, the fit follows
# `start` alone. With `check`, the result has `misfits`. Its `penalty` is for engine_scores().
engine_fit <- function(model, rows, start = NULL, held = NULL, search = TRUE, check = FALSE) {
  settings <- list(task = "fit", start = start, held = held, search = search, check = check)
  found <- with_gathered_effects(call_with_passes(model, rows, settings), rows$groupings)
  found$coefficients[is.nan(found$coefficients)] <- NA
  dim(found$root) <- rep(length(found$coefficients), 2)
  found$undetermined <- found$undetermined == 1
  found$cut_off <- found$cut_off == 1
  found$penalty <- c(strength = found$penalty, slopes = found$slopes)
  if (isTRUE(found$dominating_count > 0)) {
    found$dominating <- list(count = found$dominating_count, rows = found$dominating_rows)
  }
  found$misfits <- misfit_table(found[["misfits"]])
  found$smooths <- smooth_table(rows$smooths, found)
  found[!names(found) %in% c("slopes", "dominating_count", "dominating_rows")]
}

# The profile limits of the coefficients at the positions `at`, with a row for each. They are
# infinite where the deviance never reaches `cutoff`, and NaN where the fit at a limit fails.
engine_profile <- function(model, rows, coefficients, strength, at, cutoff) {
  settings <- list(
    task = "profile", coefficients = coefficients, strength = strength, columns = at - 1,
    cutoff = cutoff
  )
  matrix(call_with_passes(model, rows, settings)$limits, ncol = 2, byrow = TRUE)
}

# Makes a call that reads the rows many times, and counts those passes if it is slow.
call_with_passes <- function(model, rows, settings) {
  progress <- progress_line("Fitting: pass %d over the rows")
  on.exit(progress(NULL))
  settings <- c(
    settings,
    reml = is_reml(model), nodes = count_nodes(model), grouping_fields(rows$groupings),
    smooth_fields(rows$smooths)
  )
  tryCatch(
    call_regression(model, rows, length(rows$lower), settings, progress),
    gkw_heap_full = function(e) {
      if (!is_reml(model) && length(rows$groupings) == 0) stop(e)
      abort_heap(heap_for(model, rows))
    }
  )
}

# The megabytes of heap that serve a model whose rows are kept in memory. The request has only its
# sizes, since the rows themselves may be what Java has no room for.
heap_for <- function(model, rows) {
  sizes <- lapply(rows$groupings, function(grouping) c(grouping[c("levels", "term")], level = 1))
  fields <- c(table_fields(model, rows, length(rows$lower)), grouping_fields(sizes))
  call_with_fields("regression", c(fields, task = "heap", reml = is_reml(model)))$enough
}

# Returns each row's unweighted `loglik`, and its objective's `gradient` in `eta`.
engine_scores <- function(model, rows, eta, penalty = c(strength = 0, slopes = 0)) {
  scores <- list(loglik = numeric(nrow(eta)), gradient = array(0, dim(eta)))
  response <- list(lower = rows$lower, upper = rows$upper)
  settings <- c(list(task = "scores"), penalty)
  for_predictors(model, response, eta, settings, function(positions, reply) {
    scores$loglik[positions] <<- reply$loglik
    scores$gradient[positions, ] <<- reply$gradient
  })
  scores
}

# Sends chunks of linear predictors, as the offsets of designs with no column.
for_predictors <- function(model, response, eta, settings, take) {
  for_chunks(nrow(eta), predictor_chunk, function(positions, place) {
    rows <- c(lapply(response, `[`, positions), predictor_rows(eta[positions, , drop = FALSE]))
    take(positions, call_regression(model, rows, length(positions), settings))
  })
}

# With Java's working arrays, so many rows take under 16 MB of heap.
predictor_chunk <- 2^15

call_regression <- function(model, rows, n, settings, progress = NULL) {
  columns <- table_columns(rows)
  file <- ""
  bytes <- 8 * sum(as.double(lengths(columns)))
  if (settings$task != "scores" && bytes > java_fact("heap") / heap_shares) {
    file <- java_tempfile()
    on.exit(unlink(file))
    write_for_java(columns, file)
    columns <- list()
  }
  fields <- c(table_fields(model, rows, n, file), threads = thread_count(), settings)
  call_with_fields("regression", fields, as.double(unlist(columns, use.names = FALSE)), progress)
}

# The columns of `rows`, in the order that Java's RowTable reads them.
table_columns <- function(rows) {
  c(list(rows$lower, rows$upper, rows$weights), rbind(rows$designs, part_offsets(rows)))
}

part_offsets <- function(rows) {
  lapply(seq_along(rows$designs), function(part) rows$offsets[part][[1]])
}

# The fields that describe a model and those columns.
table_fields <- function(model, rows, n, file = "") {
  c(
    model[c("family", "target", "link", "tau", "shape", "zero", "one", "step")],
    list(
      penalised = model$method == "penalised", mirrored = isTRUE(model$mirrored),
      ordered = isTRUE(model$ordered),
      rows = n, file = file, has_lower = !is.null(rows$lower), has_upper = !is.null(rows$upper),
      has_weights = !is.null(rows$weights), has_offsets = lengths(part_offsets(rows)) > 0,
      widths = vapply(rows$designs, function(x) if (is.null(x)) -1 else length(x) / n, 0)
    )
  )
}

# Data that would take more than one of so many shares of the heap goes by file.
heap_shares <- 8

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
      errors = matrix(field("errors"), width), changes = matrix(field("changes"), width^2)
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
