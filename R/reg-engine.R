# Java's regression, which knows matrices and no formulas.
#
# A `model` is a list of family, target, link, tau, shape, method, zero, one and
# step. `rows` is a list of lower, upper, weights, designs and offsets. The last
# two have an element for each part, where a NULL design is an intercept alone.

# `held` has NA for the free coefficients. Without `search`, the fit follows
# `start` alone. The result's `penalty` is for engine_scores().
engine_fit <- function(model, rows, start = NULL, held = NULL, search = TRUE) {
  settings <- list(task = "fit", start = start, held = held, search = search)
  found <- call_with_passes(model, rows, settings)
  found$coefficients[is.nan(found$coefficients)] <- NA
  dim(found$root) <- rep(length(found$coefficients), 2)
  found$undetermined <- found$undetermined == 1
  found$cut_off <- found$cut_off == 1
  found$penalty <- c(strength = found$penalty, slopes = found$slopes)
  found[names(found) != "slopes"]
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
  progress <- if (interactive()) pass_counter()
  on.exit(if (!is.null(progress)) progress(NULL))
  call_regression(model, rows, length(rows$lower), settings, progress)
}

# `eta` has a row for each case and a column for each part; `at` is recycled.
engine_predict <- function(model, eta, type, at = NULL, lower = TRUE, log = FALSE) {
  at <- if (!is.null(at)) rep_len(as.double(at), nrow(eta))
  values <- numeric(nrow(eta))
  inexact <- FALSE
  settings <- list(task = "predict", type = type, lower = lower, log = log)
  for_predictors(model, list(lower = at), eta, settings, function(positions, reply) {
    values[positions] <<- reply$values
    inexact <<- inexact || reply$inexact == 1
  })
  if (inexact) {
    warn("some rows' parameters are too extreme for exact moments", class = "gkw_inexact")
  }
  if (anyNA(values)) {
    missing <- is.na(rowSums(eta) + if (is.null(at)) 0 else at)
    values[missing] <- NA
    if (anyNA(values[!missing])) {
      warn("NaNs produced: some rows are beyond what doubles can hold", class = "gkw_nan")
    }
  }
  values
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
    rows <- lapply(response, `[`, positions)
    rows$offsets <- lapply(seq_len(ncol(eta)), function(part) eta[positions, part])
    rows$designs <- rep(list(numeric()), ncol(eta))
    take(positions, call_regression(model, rows, length(positions), settings))
  })
}

# With Java's working arrays, so many rows take under 16 MB of heap.
predictor_chunk <- 2^15

# The columns are in the order that Java's RowTable reads them.
call_regression <- function(model, rows, n, settings, progress = NULL) {
  parts <- seq_along(rows$designs)
  offsets <- lapply(parts, function(part) rows$offsets[part][[1]])
  columns <- c(
    list(rows$lower, rows$upper, rows$weights), rbind(rows$designs, offsets)
  )
  file <- ""
  bytes <- 8 * sum(as.double(lengths(columns)))
  if (settings$task %in% c("fit", "profile") && bytes > java_fact("heap") / heap_shares) {
    file <- java_tempfile()
    on.exit(unlink(file))
    write_columns(columns, file)
    columns <- list()
  }
  fields <- c(
    model[c("family", "target", "link", "tau", "shape", "zero", "one", "step")],
    list(
      penalised = model$method == "penalised", threads = thread_count(), rows = n, file = file,
      has_lower = !is.null(rows$lower), has_upper = !is.null(rows$upper),
      has_weights = !is.null(rows$weights), has_offsets = lengths(offsets) > 0,
      widths = vapply(rows$designs, function(x) if (is.null(x)) -1 else length(x) / n, 0)
    ),
    settings
  )
  call_with_fields("regression", fields, as.double(unlist(columns, use.names = FALSE)), progress)
}

# Data that would take more than one of so many shares of the heap goes by file.
heap_shares <- 8

write_columns <- function(columns, file) {
  connection <- file(file, "wb")
  on.exit(close(connection))
  withCallingHandlers(
    for (values in columns) {
      for_chunks(length(values), 2^16, function(positions, place) {
        writeBin(as.double(values[positions]), connection)
      })
    },
    warning = function(w) {
      abort(
        "the rows do not fit in Java's heap, and could not be written to ", dirname(file),
        " (", conditionMessage(w), "). Free some space there, or set TMPDIR and restart R.",
        class = "gkw_heap"
      )
    }
  )
}

# Returns a function that shows a long fit's passes over the rows, and at NULL
# clears its line.
pass_counter <- function(patience = 2) {
  start <- Sys.time()
  shown <- FALSE
  function(passes) {
    if (is.null(passes)) {
      if (shown) message("\r", strrep(" ", 50), "\r", appendLF = FALSE)
    } else if (difftime(Sys.time(), start, units = "secs") >= patience) {
      shown <<- TRUE
      message("\rFitting: pass ", passes, " over the rows", appendLF = FALSE)
    }
  }
}
