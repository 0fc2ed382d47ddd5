# The model frame, which all parts share.

as_reg_data <- function(data, name) {
  if (is.object(data) && !is.data.frame(data) && !is.environment(data) || is.matrix(data)) {
    data <- explaining(paste0("`", name, "` is no data frame"), as.data.frame(data))
  }
  if (!is.list(data) && !is.environment(data) && !is.null(data)) {
    abort("`", name, "` must be a data frame, not ", describe_type(data))
  }
  data
}

# `extras` holds the expressions for `weights`, `subset` and `offset`. Returns a list of:
# - model: the frame, with plain numbers for the response, and factors for text;
# - na.action: the rows that were dropped;
# - covariates: the raw variables inside calls such as poly(x, 2), for the frame's rows;
# - needs: the names that new data must have;
# - offset_call: the expression for `offset`, if there is one.
reg_frame <- function(formula, sides, data, extras, na.action) {
  terms <- joint_terms(c(sides$model, sides$inflation), formula[[2]], environment(formula))
  variables <- term_variables(terms)[-1]
  bare <- vapply(variables, is.name, NA)
  frame <- explaining("the model frame cannot be built", {
    raw <- raw_variables(c(variables[!bare], extras$offset), formula, data)
    if (length(raw) > 0) extras$row <- seq_len(NROW(raw[[1]]))
    eval(as.call(c(
      quote(stats::model.frame), quote(terms),
      data = quote(data), extras[lengths(extras) > 0], list(na.action = NULL)
    )))
  })
  frame <- with_levels(drop_missing(with_plain_numbers(frame), na.action))
  if (nrow(frame) == 0) {
    abort("no rows are left to fit, once `subset` and `na.action` have been applied")
  }
  rows <- .subset2(frame, "(row)")
  if (!is.null(rows)) frame[["(row)"]] <- NULL
  if (is.null(.subset2(frame, "(offset)"))) extras$offset <- NULL
  list(
    model = frame, na.action = attr(frame, "na.action"),
    covariates = lapply(Filter(is.atomic, raw), take_rows, rows),
    needs = union(vapply(variables[bare], as.character, ""), names(raw)),
    offset_call = if (is.language(extras$offset)) extras$offset
  )
}

# The objects named in `calls` that have a value for each row, unlike a degree or knots.
raw_variables <- function(calls, formula, data) {
  names <- unique(unlist(lapply(Filter(is.language, calls), all.vars)))
  if (length(names) == 0) {
    return(list())
  }
  env <- environment(formula)
  size <- NROW(eval(formula[[2]], data, env))
  find <- function(name) tryCatch(eval(as.name(name), data, env), error = function(e) NULL)
  by_row <- function(x) (is.atomic(x) || is.list(x)) && NROW(x) == size
  Filter(by_row, lapply(stats::setNames(nm = names), find))
}

take_rows <- function(x, rows) {
  if (identical(rows, seq_len(NROW(x)))) {
    return(x)
  }
  if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
}

# model.matrix() would read the bits of an integer64, and the missing codes of labelled data.
plain_covariate <- function(x, name) {
  if (inherits(x, c("integer64", "haven_labelled")) && !is.character(x)) as_doubles(x, name) else x
}

with_plain_numbers <- function(frame) {
  for (i in which(vapply(unclass(frame), is.object, NA))) {
    x <- .subset2(frame, i)
    name <- names(frame)[[i]]
    counted <- i == 1 || name %in% c("(weights)", "(offset)")
    if (!is.factor(x)) {
      frame[[i]] <- if (counted && is_numbers(x)) as_doubles(x, name) else plain_covariate(x, name)
    }
  }
  frame
}

# The usual actions copy the frame even when it is complete, so they are then skipped.
drop_missing <- function(frame, na.action) {
  if (is.null(na.action)) {
    return(frame)
  }
  action <- if (is.character(na.action)) {
    get0(na.action[[1]], asNamespace("stats"), mode = "function")
  } else {
    na.action
  }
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
        warn(
          "the contrasts of `", names(frame)[[i]], "` are dropped, as some levels have no rows",
          class = "gkw_ignored_argument"
        )
      }
    }
  }
  frame
}

# The raw variables that predict() needs, as a data frame with the fit's rows.
covariates <- function(fit) {
  columns <- c(fit$covariates, as.list(fit$model))[fit$needs]
  structure(
    columns[!is.na(names(columns))],
    class = "data.frame", row.names = .row_names_info(fit$model, 0L)
  )
}

# Names the first few of a frame's rows, for a message.
name_rows <- function(frame, rows) {
  shown <- attr(frame, "row.names")[utils::head(rows, 5)]
  paste0(
    if (length(rows) == 1) "row " else "rows ", listed(shown),
    if (length(rows) > 5) paste(" and", format_count(length(rows) - 5), "more")
  )
}
