# The model frame, which all parts share: how it is read, and made ready to fit.

as_reg_data <- function(data, name) {
  # Data read from a file has the methods of integer64 only once its package is loaded.
  if (is.list(data) && any(vapply(unclass(data), inherits, NA, "integer64"))) {
    requireNamespace("bit64", quietly = TRUE)
  }
  if (is.data.frame(data) || is.environment(data) || is.null(data)) {
    return(data)
  }
  if (is.object(data) || is.matrix(data)) {
    data <- explaining(paste0("`", name, "` is no data frame"), as.data.frame(data))
  }
  if (!is.list(data)) {
    abort("`", name, "` must be a data frame, not ", describe_type(data))
  }
  data
}

# The frame has one environment, which is lent what only that of `inflation` can see.
with_inflation_scope <- function(formula, inflation, data) {
  home <- environment(formula)
  own <- if (inherits(inflation, "formula")) environment(inflation)
  if (is.null(own) || identical(own, home)) {
    return(formula)
  }
  names <- setdiff(all.vars(inflation), names(data))
  differs <- function(name) exists(name, own) && !identical(get(name, own), get0(name, home))
  names <- Filter(differs, names)
  shared <- intersect(names, all.vars(formula))
  if (length(shared) > 0) {
    abort("`formula` and `inflation` see different values of ", listed(shared), ": use `data`")
  }
  if (length(names) > 0) {
    environment(formula) <- list2env(mget(names, own, inherits = TRUE), parent = home)
  }
  formula
}

# `terms` has every variable, and `extras` the expressions for `weights`, `subset` and `offset`.
# Returns a list of:
# - model: the frame, with plain numbers for the response, and factors for text;
# - na.action: the rows that were dropped;
# - covariates: the raw variables inside calls such as poly(x, 2), for the frame's rows;
# - needs: the names that new data must have;
# - offset_call: the expression for `offset`, if there is one;
# - origin: see reg-refit.R.
read_frame <- function(terms, data, extras, na.action) {
  env <- environment(terms)
  variables <- term_variables(terms)[-1]
  bare <- vapply(variables, is.name, NA)
  calls <- Filter(is.language, c(variables[!bare], list(extras$offset)))
  frame <- explaining("the model frame cannot be built", {
    numbered <- length(calls) > 0 || !is.null(extras$subset)
    size <- if (numbered) NROW(eval(terms[[2]], data, env))
    evaluate_frame(terms, data, c(extras, if (numbered) list(row = seq_len(size))))
  })
  if (!numbered) size <- nrow(frame)
  frame <- with_levels(drop_missing(frame, na.action))
  if (nrow(frame) == 0) {
    abort_unfit("no rows are left to fit, once `subset` and `na.action` have been applied")
  }
  rows <- .subset2(frame, "(row)")
  if (numbered) frame[["(row)"]] <- NULL
  if (is.null(.subset2(frame, "(offset)"))) extras$offset <- NULL
  raw <- raw_variables(calls, data, env, size)
  if (!all(vapply(raw, is.atomic, NA))) {
    freeze <- function(call) with_frozen_summaries(call, raw, data, env, size)
    attr(attr(frame, "terms"), "predvars") <- freeze(attr(attr(frame, "terms"), "predvars"))
    extras$offset <- freeze(extras$offset)
    raw <- raw[names(raw) %in% unlist(lapply(lapply(calls, freeze), all.vars))]
  }
  covariates <- lapply(Filter(is.atomic, raw), take_rows, rows)
  warn_of_rounded_levels(calls, covariates)
  if (needs_own_copy(nrow(frame) * (length(frame) + length(covariates)))) {
    frame <- `attributes<-`(lapply(frame, own_copy), attributes(frame))
    covariates <- lapply(covariates, own_copy)
  }
  list(
    model = frame, na.action = attr(frame, "na.action"), covariates = covariates,
    needs = union(vapply(variables[bare], as.character, ""), names(raw)),
    offset_call = if (is.language(extras$offset)) extras$offset,
    origin = list(
      constants = find_constants(c(terms[[2]], calls, extras), data, env, size), size = size,
      rows = if (!is.null(extras$subset)) rows
    )
  )
}

evaluate_frame <- function(terms, data, extras) {
  with_plain_numbers(eval(as.call(c(
    quote(stats::model.frame), quote(terms),
    data = quote(data), extras[lengths(extras) > 0], list(na.action = NULL)
  ))))
}

# The objects named in `calls` that have a value for each row, unlike a degree or knots.
raw_variables <- function(calls, data, env, size) {
  if (length(calls) == 0) {
    return(list())
  }
  found <- look_up(unique(unlist(lapply(calls, all.vars))), data, env)
  Filter(function(x) is_values(x) && NROW(x) == size, found)
}

# A censored response keeps its class and type, even if package survival is not loaded.
take_rows <- function(x, rows) {
  if (identical(rows, seq_len(NROW(x)))) {
    return(x)
  }
  if (inherits(x, "Surv")) {
    return(structure(unclass(x)[rows, , drop = FALSE], class = class(x), type = attr(x, "type")))
  }
  if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
}

# Some rows of a frame, perhaps repeated, and numbered anew.
frame_sample <- function(frame, rows) {
  as_frame(lapply(frame, take_rows, rows), seq_along(rows), terms = attr(frame, "terms"))
}

as_frame <- function(columns, row.names, ...) {
  structure(columns, class = "data.frame", row.names = row.names, ...)
}

# The raw variables that predict() needs, as a data frame with the fit's rows.
covariates <- function(fit) {
  columns <- c(fit$covariates, as.list(fit$model))[fit$needs]
  as_frame(columns[!is.na(names(columns))], .row_names_info(fit$model, 0L))
}

# Names the first few of a frame's rows, for a message.
name_rows <- function(frame, rows) {
  paste(if (length(rows) == 1) "row" else "rows", listed_few(attr(frame, "row.names")[rows]))
}

# Brings the columns and rows of a model frame into the form that is fitted.

# model.matrix() would read the bits of an integer64, and the missing codes of labelled data.
plain_covariate <- function(x, name) {
  if (inherits(x, c("integer64", "haven_labelled")) && !is.character(x)) as_doubles(x, name) else x
}

with_plain_numbers <- function(frame) {
  terms <- attr(frame, "terms")
  ids <- match(attr(terms, "ids"), term_variables(terms))
  for (i in which(vapply(unclass(frame), function(x) is.object(x) || is.character(x), NA))) {
    x <- .subset2(frame, i)
    name <- names(frame)[[i]]
    counted <- i == 1 || name %in% c("(weights)", "(offset)")
    frame[[i]] <- if (is_text(x)) {
      in_one_encoding(x)
    } else if (counted && is_numbers(x)) {
      as_doubles(x, name)
    } else if (i %in% ids) {
      frame_ids(x)
    } else {
      plain_covariate(x, name)
    }
  }
  frame
}

# The usual actions copy the frame even when it is complete, so they are then skipped.
drop_missing <- function(frame, na.action) {
  if (is.null(na.action)) {
    return(frame)
  }
  action <- na.action
  if (is.character(action)) action <- get0(action[[1]], asNamespace("stats"), mode = "function")
  if (!is.function(action)) abort("`na.action` must be a function, such as na.omit or na.exclude")
  usual <- identical(action, stats::na.omit) || identical(action, stats::na.exclude)
  if (usual && !any(vapply(unclass(frame), anyNA, NA))) {
    return(frame)
  }
  structure(explaining("`na.action` failed", action(frame)), terms = attr(frame, "terms"))
}

# Text becomes a factor now, since the order of its levels depends on the locale.
with_levels <- function(frame) {
  columns <- unclass(frame)
  categorical <- vapply(columns, is.character, NA) | vapply(columns, is.object, NA)
  for (i in which(categorical & seq_along(columns) > 1 & names(columns) != "(weights)")) {
    x <- columns[[i]]
    if (is.character(x)) {
      frame[[i]] <- factor(as.vector(unclass(x)))
    } else if (is.factor(x) && any(tabulate(x, nlevels(x)) == 0)) {
      frame[[i]] <- x[, drop = TRUE]
      if (!is.null(attr(x, "contrasts"))) {
        warn_no_effect(
          "the contrasts of `", names(frame)[[i]], "` are dropped, as some levels have no rows"
        )
      }
    }
  }
  frame
}
