# Brings the columns and rows of a model frame into the form that is fitted.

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
