# Ties the rows of a gkw_compare table to their fits. A row finds its fit by its
# contents, so code that moves rows and copies attributes cannot mislead it.

new_comparison <- function(table, fits) {
  structure(table, fits = fits, class = c("gkw_compare", "data.frame"))
}

# Returns each row's position in the attribute "fits", or NA. Of fits that look
# alike, the first row takes the first.
locate_fits <- function(table) {
  fits <- attr(table, "fits")
  found <- rep(NA_integer_, nrow(table))
  if (length(fits) == 0 || is.null(table[["family"]])) {
    return(found)
  }
  known <- fit_statistics(fits)
  scores <- Filter(is.numeric, as.list(table)[intersect(c("logLik", "AIC", "BIC"), names(table))])
  for (row in seq_along(found)) {
    scored_alike <- function(k) {
      agrees <- function(name) is_rounding(scores[[name]][[row]], known[[name]][[k]])
      length(scores) == 0 || any(vapply(names(scores), agrees, NA))
    }
    unused <- setdiff(which(known$family == table[["family"]][[row]]), found)
    found[[row]] <- c(Filter(scored_alike, unused), NA)[[1]]
  }
  found
}

# People round a table for show, and then plot it.
is_rounding <- function(shown, exact) {
  shown %in% c(exact, round(exact, 0:15), signif(exact, 2:15))
}

# Returns the fit of each row, or says why there is none.
row_fits <- function(table) {
  if (nrow(table) == 0) abort("`x` has no rows to plot")
  if (is.null(table[["family"]])) abort("`x` has lost its column `family`, which names its fits")
  found <- locate_fits(table)
  if (anyNA(found)) {
    abort(
      "`x` has lost its fits for rows ", listed(utils::head(which(is.na(found)), 7)),
      ". They were edited, or came from another table: join tables with rbind(), ",
      "which keeps the fits of them all.",
      class = c("gkw_lost_fits", "gkw_bad_argument")
    )
  }
  attr(table, "fits")[found]
}

# Numbers the data sets that some fits were made to.
data_sets <- function(fits) {
  data <- lapply(unname(fits), function(fit) fit[c("x", "weights", "sample")])
  first <- vapply(data, function(one) Position(function(other) identical(one, other), data), 0L)
  match(first, unique(first))
}

# Gives `table` the `fits` at the positions `found`. Rows of one comparison keep
# all its fits. Otherwise names can repeat, and only the rows' own are kept.
with_fits <- function(table, fits, found) {
  whole <- !anyNA(found) && !anyDuplicated(found) && !anyDuplicated(names(fits))
  attr(table, "fits") <- if (whole) fits else fits[found[!is.na(found)]]
  table
}

#' @export
`[.gkw_compare` <- function(x, i, j, drop) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  rows <- data.frame(found = locate_fits(x), row.names = row.names(x))
  indices <- nargs() - 1 - !missing(drop)
  if (indices == 2 && !missing(i)) rows <- rows[i, , drop = FALSE]
  with_fits(part, attr(x, "fits"), rows$found)
}

#' @export
rbind.gkw_compare <- function(...) {
  table <- rbind.data.frame(...)
  own_fits <- function(part) attr(part, "fits")[stats::na.omit(locate_fits(part))]
  attr(table, "fits") <- do.call(c, lapply(unname(Filter(is.data.frame, list(...))), own_fits))
  table
}

#' @exportS3Method dplyr::dplyr_row_slice
dplyr_row_slice.gkw_compare <- function(data, i, ...) { # nolint: object_name_linter.
  with_fits(NextMethod(), attr(data, "fits"), locate_fits(data)[i])
}
