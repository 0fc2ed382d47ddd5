# The frame for new data, laid out like the fit's own, and terms that change meaning there.

# It leaves out the variables that only random terms have.
new_frame <- function(fit, newdata) {
  if (is_mixed(fit)) fit <- typical_group(fit)
  data <- new_covariates(fit, newdata)
  terms <- stats::delete.response(attr(fit$model, "terms"))
  environment(terms) <- fit_scope(fit)
  warn_of_shifting_terms(fit)
  rows <- nrow(data)
  # poly(a, b) takes a `b` of length 1 for its degree.
  padded <- if (rows == 1) data[c(1, 1), , drop = FALSE] else data
  if (rows == 0) padded <- utils::head(covariates(fit), 2)
  frame <- explaining("`newdata` cannot be used", {
    stats::model.frame(terms, padded, na.action = NULL)
  })
  if (nrow(frame) != nrow(padded)) {
    abort("the formula's variables do not come from `newdata`: name its columns, with no `$`")
  }
  for (name in names(frame)) frame[[name]] <- conform(frame[[name]], fit$model[[name]], name)
  frame[["(offset)"]] <- new_offset(fit, padded)
  if (rows < 2) frame <- frame[seq_len(rows), , drop = FALSE]
  structure(frame, terms = terms, row.names = .row_names_info(data, 0L))
}

advise_offset <- function(offset, absent) {
  if (!any(all.vars(offset) %in% absent)) {
    return(NULL)
  }
  paste0(
    ", in `offset = ", deparse1(offset), "`",
    if (is_call_to(offset, "$")) {
      paste0(". Fit with `offset = ", deparse1(offset[[3]]), "`, so that it comes from the data.")
    }
  )
}

# A variable that is left out is an error: one of that name elsewhere would be the old rows'.
new_covariates <- function(fit, newdata) {
  data <- as_reg_data(newdata, "newdata")
  if (is.environment(data)) data <- mget(intersect(fit$needs, names(data)), data)
  absent <- setdiff(fit$needs, names(data))
  if (length(absent) > 0) {
    abort(
      "`newdata` lacks ", listed(absent), ", which the model takes for each row",
      advise_offset(fit$offset_call, absent)
    )
  }
  if (!is.data.frame(data)) {
    data <- explaining("`newdata` cannot be used", {
      data.frame(lapply(data, function(x) if (is.matrix(x)) I(x) else x), check.names = FALSE)
    })
  }
  data <- as.data.frame(data)
  data[setdiff(names(fit$origin$constants), fit$needs)] <- NULL
  calls <- c(attr(attr(fit$model, "terms"), "variables"), fit$offset_call)
  for (name in names(fit$covariates)) {
    old <- fit$covariates[[name]]
    if (any(vapply(term_variables(attr(fit$model, "terms")), has_levels_of, NA, name))) {
      data[[name]] <- as_fitted(data[[name]], old, name)
    }
    if (is.character(old) && any(vapply(calls, is_category_in, NA, name))) {
      conform(data[[name]], factor(unique(old)), name)
    }
    data[[name]] <- conform(data[[name]], old, name, raw = TRUE)
  }
  data
}

has_levels_of <- function(call, name) {
  calls_one_of(call, id_makers) && any(vapply(as.list(call)[-1], identical, NA, as.name(name)))
}

# The fit's own values, `old`, in place of the same ids in `x`, so that they get the same labels.
as_fitted <- function(x, old, name) {
  rows <- combination_codes(list(x), stats::setNames(list(frame_ids(old)), name))
  if (any(is.na(rows) & !is.na(x))) x else old[rows]
}

# Does `call` use the text `name` as a factor? Then it has levels, as in I(g == "a"), whereas any
# text suits nchar(g).
is_category_in <- function(call, name) {
  if (!is.call(call) || !name %in% all.vars(call)) {
    return(FALSE)
  }
  arguments <- as.list(call)[-1]
  takes_levels <- calls_one_of(call, c("==", "!=", "%in%", "match", "factor", "ordered"))
  takes_levels && any(vapply(arguments, identical, NA, as.name(name))) ||
    any(vapply(Filter(is.call, arguments), is_category_in, NA, name))
}

# Returns `x` with the levels of `old`, after checking that it is the same kind of variable. A
# `raw` variable is one that a call such as log(x) has yet to read.
conform <- function(x, old, name, raw = FALSE) {
  if (is.factor(old)) {
    at <- match_ids(x, levels(old), name)
    unseen <- unique(id_labels(frame_ids(x)[is.na(at) & !is.na(x)]))
    if (length(unseen) > 0) {
      abort(
        "`", name, "` has a new level in `newdata` (", listed(utils::head(unseen, 5)),
        "): the fit knows ", listed(utils::head(levels(old), 20)),
        class = "gkw_new_level"
      )
    }
    return(factor(levels(old)[at], levels(old), exclude = NULL, ordered = is.ordered(old)))
  }
  if (is.logical(x) && all(is.na(x))) {
    return(take_rows(old, rep(NA_integer_, NROW(x))))
  }
  if (variable_kind(x) != variable_kind(old)) {
    abort(
      "`", name, "` was fitted as ", variable_kind(old), ", but is ", variable_kind(x),
      " in `newdata`"
    )
  }
  # A call such as format(time, "%H") reads the time zone.
  if (inherits(old, "POSIXct")) attr(x, "tzone") <- attr(old, "tzone")
  # Where the fit had text, as.numeric() must not meet a factor's codes.
  if (!raw) plain_covariate(x, name) else if (is.factor(x)) as.character(x) else x
}

variable_kind <- function(x) {
  if (is.character(x) || is.factor(x)) {
    return("text")
  }
  kind <- c(intersect(c("Date", "POSIXct"), class(x)), if (is.logical(x)) "logical", "numbers")
  unit <- if (inherits(x, c("units", "difftime"))) attr(x, "units")
  paste(c(
    kind[[1]], if (NCOL(x) > 1) c("in", NCOL(x), "columns"), if (!is.null(unit)) "in", unlist(unit)
  ), collapse = " ")
}

new_offset <- function(fit, data) {
  old <- fit$model[["(offset)"]]
  if (is.null(old)) {
    return(NULL)
  }
  if (any(all.vars(fit$offset_call) %in% fit$needs)) {
    offset <- explaining("`offset` cannot be found for `newdata`", {
      eval(fit$offset_call, data, fit_scope(fit))
    })
    if (length(offset) == nrow(data)) {
      return(offset)
    }
  } else if (all(old == old[[1]])) {
    return(rep(old[[1]], nrow(data)))
  }
  abort("`offset` cannot be found for `newdata`: fit with an offset made from columns of the data")
}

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
    if (length(used) > 0 && depends_on_rows(calls[[name]], used, fit$model[[name]], scope)) {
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
depends_on_rows <- function(call, used, values, env) {
  rows <- unique(c(NROW(values), 1L, unlist(lapply(c(used, list(values)), extreme_rows))))
  for (probe in c(lapply(rows, rep, 2), list(rows, rows[-1]))) {
    again <- tryCatch(
      suppressWarnings(plain_covariate(eval(call, lapply(used, take_rows, probe), env), "")),
      error = function(e) NULL
    )
    old <- take_rows(values, probe)
    if (NROW(again) == length(probe) && !same_on_scale(old, again, values, rows)) {
      return(TRUE)
    }
  }
  FALSE
}

# Numbers are compared beside the extreme `rows`, which give rounding error its scale.
same_on_scale <- function(old, again, values, rows) {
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
