# A term such as I(x - mean(x)) changes its meaning with the rows that it is given. It is found by
# computing it again from a few of the fit's own.

warn_of_shifting_terms <- function(fit) {
  if (length(fit$covariates) == 0) {
    return()
  }
  terms <- stats::delete.response(attr(fit$model, "terms"))
  scope <- fit_scope(fit)
  calls <- as.list(attr(terms, "predvars"))[-1]
  names(calls) <- names(fit$model)[seq_along(calls) + 1]
  if (!is.null(fit$model[["(offset)"]])) calls[["(offset)"]] <- fit$offset_call
  raw <- as.list(covariates(fit))
  for (name in names(Filter(is.call, calls))) {
    used <- raw[intersect(all.vars(calls[[name]]), names(raw))]
    if (length(used) > 0 && shifts(calls[[name]], used, fit$model[[name]], scope)) {
      warn(
        if (name == "(offset)") "the offset " else "the term ",
        if (name == "(offset)") deparse1(calls[[name]]) else name,
        " depends on which rows it is given, or on something that has changed since the fit, so ",
        "it means something else in `newdata`. Compute it as a column before fitting.",
        class = "gkw_shifting_term"
      )
    }
  }
}

# A summary of a whole table, such as median(d$z), is a constant. Returns `call` with each such
# summary's value in its place. `raw` is from raw_variables().
with_frozen_summaries <- function(call, raw, data, env, size) {
  if (!is.call(call)) {
    return(call)
  }
  used <- raw[intersect(free_names(call), names(raw))]
  if (length(used) > 0 && !any(vapply(used, is.atomic, NA))) {
    value <- tryCatch(eval(call, data, env), error = function(e) NULL)
    if (is.atomic(value) && length(value) > 0 && NROW(value) != size) {
      return(value)
    }
  }
  for (i in which(vapply(call, is.call, NA))) {
    call[[i]] <- with_frozen_summaries(call[[i]], raw, data, env, size)
  }
  call
}

# As all.vars(), without the names that follow `$`.
free_names <- function(call) {
  if (!is.call(call)) {
    return(all.vars(call))
  }
  unlist(lapply(as.list(call)[if (is_call_to(call, "$")) 2 else -1], free_names))
}

# Does `call`, on some rows of the variables `used`, differ from its fitted `values`? Whatever
# summary of the rows it depends on, an extreme row has another when it is alone. Each is given
# twice, as new_frame() gives a single row. Then they are tried together, for calls that need
# several values.
shifts <- function(call, used, values, env) {
  rows <- unique(c(NROW(values), 1L, unlist(lapply(c(used, list(values)), extreme_rows))))
  for (probe in c(lapply(rows, rep, 2), list(rows, rows[-1]))) {
    again <- tryCatch(
      suppressWarnings(plain_covariate(eval(call, lapply(used, take_rows, probe), env), "")),
      error = function(e) NULL
    )
    old <- take_rows(values, probe)
    if (NROW(again) == length(probe) && !same_probe(old, again, values, rows)) {
      return(TRUE)
    }
  }
  FALSE
}

# Numbers are compared beside the extreme `rows`, which give rounding error its scale.
same_probe <- function(old, again, values, rows) {
  if (!is.numeric(old) || !is.numeric(again)) {
    return(same_values(old, again))
  }
  scale <- as.vector(unclass(take_rows(values, rows)))
  same_values(c(as.vector(unclass(old)), scale), c(as.vector(unclass(again)), scale))
}

# The rows of the least and the greatest value, and the first of a missing one.
extreme_rows <- function(x) {
  size <- NROW(x)
  x <- if (is.character(x)) match(x, unique(x), incomparables = NA) else unclass(x)
  found <- c(which.min(x), which.max(x), if (anyNA(x)) which.max(is.na(x)))
  (unname(found) - 1L) %% size + 1L
}
