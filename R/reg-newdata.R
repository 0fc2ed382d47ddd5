# The frame for new data, laid out like the fit's own.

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
    if (is.character(old) && any(vapply(calls, is_category_in, NA, name))) {
      conform(data[[name]], factor(unique(old)), name)
    }
    data[[name]] <- conform(data[[name]], old, name, raw = TRUE)
  }
  data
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
    labels <- as.character(x)
    unseen <- setdiff(labels, c(levels(old), NA))
    if (length(unseen) > 0) {
      abort(
        "`", name, "` has a new level in `newdata` (", listed(utils::head(unseen, 5)),
        "): the fit knows ", listed(utils::head(levels(old), 20)),
        class = "gkw_new_level"
      )
    }
    return(factor(labels, levels(old), exclude = NULL, ordered = is.ordered(old)))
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
