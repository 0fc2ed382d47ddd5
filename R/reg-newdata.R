# The frame for new data, laid out like the fit's own.

new_frame <- function(fit, newdata) {
  data <- new_covariates(fit, newdata)
  terms <- stats::delete.response(attr(fit$model, "terms"))
  warn_of_shifting_terms(fit, terms)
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

# A variable that is left out is an error: one of that name elsewhere would be the old rows'.
new_covariates <- function(fit, newdata) {
  data <- as_reg_data(newdata, "newdata")
  if (is.environment(data)) data <- mget(intersect(fit$needs, names(data)), data)
  absent <- setdiff(fit$needs, names(data))
  if (length(absent) > 0) {
    abort("`newdata` lacks ", listed(absent), ", which the model takes for each row")
  }
  if (!is.data.frame(data)) {
    data <- explaining("`newdata` cannot be used", {
      data.frame(lapply(data, function(x) if (is.matrix(x)) I(x) else x), check.names = FALSE)
    })
  }
  data <- as.data.frame(data)
  for (name in names(fit$covariates)) {
    data[[name]] <- conform(data[[name]], fit$covariates[[name]], name, raw = TRUE)
  }
  data
}

# Returns `x` with the levels of `old`, after checking that it is the same kind of variable.
conform <- function(x, old, name, raw = FALSE) {
  if (is.factor(old)) {
    labels <- as.character(x)
    unseen <- setdiff(labels, c(levels(old), NA))
    if (length(unseen) > 0 && !raw) {
      abort(
        "`", name, "` has a new level in `newdata` (", listed(utils::head(unseen, 5)),
        "): the fit knows ", listed(utils::head(levels(old), 20)),
        class = "gkw_new_level"
      )
    }
    return(factor(labels, c(levels(old), unseen), exclude = NULL, ordered = is.ordered(old)))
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
  if (raw) x else plain_covariate(x, name)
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
      eval(fit$offset_call, data, environment(attr(fit$model, "terms")))
    })
    if (length(offset) == nrow(data)) {
      return(offset)
    }
  } else if (all(old == old[[1]])) {
    return(rep(old[[1]], nrow(data)))
  }
  abort("`offset` cannot be found for `newdata`: fit with an offset made from columns of the data")
}

# Enough rows to give a mean or a median of their own, and few enough to cost nothing.
probe_rows <- 5

# A term such as I(x - mean(x)) changes its meaning with the rows that it is given. It is found
# by computing it again from a few of the fit's own.
warn_of_shifting_terms <- function(fit, terms) {
  calls <- as.list(attr(terms, "predvars"))[-1]
  if (length(fit$covariates) == 0) {
    return()
  }
  probe <- utils::head(covariates(fit), probe_rows)
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  for (i in which(vapply(calls, is.call, NA))) {
    again <- try(suppressWarnings(eval(calls[[i]], probe, environment(terms))), silent = TRUE)
    if (inherits(again, "try-error") || NROW(again) != nrow(probe)) next
    old <- take_rows(fit$model[[i + 1]], seq_len(nrow(probe)))
    if (!isTRUE(all.equal(plain(plain_covariate(again, "")), plain(old)))) {
      warn(
        "the term ", names(fit$model)[[i + 1]], " depends on which rows it is given, so it means ",
        "something else in `newdata`. Compute it as a column before fitting.",
        class = "gkw_shifting_term"
      )
    }
  }
}
