#' Fit several families and rank them
#'
#' Fits the families in one search, in which under `"ml"` none scores below a
#' family nested in it. Choose `method` by "Which method" in
#' [gkw_fit()]. A family with more parameters than there are
#' observations is left out, with a warning of class `gkw_left_out`.
#'
#' A row whose `cut_off` is `TRUE` has a density that drops to zero just beyond
#' the data. Its AIC flatters it, and the printout says so.
#'
#' A penalised fit's `df` is never under 2. A larger family with exactly that pays nothing
#' for its extra shapes, so its AIC flatters it too, and again the printout says so.
#'
#' `KS` is the Kolmogorov-Smirnov distance, and `AD` the Anderson-Darling
#' statistic; smaller is better. They come without p-values, because the usual
#' ones do not hold for estimated parameters. They and the plot need raw data:
#' for a [gkw_sample()] they are `NA`, with a message.
#'
#' `rbind()` joins tables, such as one from each method, and keeps the fits of all
#' their rows for `plot()`. It does not sort them. AIC compares only fits to the
#' same data.
#'
#' @inheritParams gkw_fit
#' @param x For `gkw_compare()`, data as for [gkw_fit()]: a numeric vector or a
#'   [gkw_sample()]. For `print()` and `plot()`, the result.
#' @param families Character vector of family names, in any case.
#' @param ... For `plot()`, graphical parameters. For `print()`, arguments of
#'   [print.data.frame()].
#' @return A data frame of class `gkw_compare`, in order of AIC, with columns
#'   `family`, `df`, `logLik`, `AIC`, `BIC`, `KS`, `AD`, `status` and `cut_off`.
#'   Its attribute `"fits"` is a named list of the [gkw_fit()] results. `plot()`
#'   draws the fitted densities over a histogram, and returns `x` invisibly.
#' @examples
#' ranking <- gkw_compare(swiss$Agriculture / 100, method = "penalised")
#' ranking
#' plot(ranking)
#' attr(ranking, "fits")$ekw
#' @export
gkw_compare <- function(x, families = c("gkw", "bkw", "kkw", "ekw", "mc", "kw", "beta"),
                        weights = NULL, na.rm = FALSE, method = c("ml", "penalised")) {
  check_no_formula(x, families)
  families <- match_families(families)
  method <- match_fit_method(method)
  given <- fit_data(x, weights, na.rm)
  fits <- fit_families(given, fittable_families(given, families), method)
  data <- if (inherits(x, "gkw_sample")) {
    message("KS and AD need the raw data, so for a summary they are NA.")
  } else {
    merge_ties(empirical(fits[[1]], "gkw_compare()"))
  }
  distances <- vapply(fits, goodness_of_fit, c(KS = 0, AD = 0), data)
  columns <- c(fit_statistics(fits), asplit(distances, 1), list(
    status = vapply(fits, `[[`, "", "status"),
    cut_off = vapply(fits, function(fit) any(fit$cut_off), NA)
  ))
  table <- list2DF(lapply(columns, function(column) as.vector(column)[order(columns$AIC)]))
  structure(table, fits = fits, class = c("gkw_compare", "data.frame"))
}

# Leaves out the families that are too large for the data. It is an error if all are.
fittable_families <- function(data, families) {
  sizes <- vapply(family_table[families], function(about) about$size, 0L)
  check_enough(data, min(sizes))
  refusal <- function(size) tryCatch(check_enough(data, size), gkw_bad_argument = identity)
  left_out <- families[vapply(lapply(sizes, refusal), inherits, NA, "error")]
  if (length(left_out) > 0) {
    warn(
      "left out ", listed(left_out), ", for having more parameters than the ", data$count,
      " observations",
      class = "gkw_left_out", data = list(families = left_out)
    )
  }
  setdiff(families, left_out)
}

#' @rdname gkw_compare
#' @export
print.gkw_compare <- function(x, ...) {
  NextMethod()
  for (note in ranking_notes(located_fits(x))) writeLines(c("", wrap_notes(note)))
  invisible(x)
}

# Says which of some fits their AIC misplaces.
ranking_notes <- function(fits) {
  families <- function(fits) listed(unique(vapply(fits, `[[`, "", "family")))
  cut <- Filter(function(fit) any(cut_off_ends(fit)), fits)
  held <- Filter(function(fit) fit$family == "beta" && fit$status == "boundary", fits)
  free <- Filter(has_free_shapes, fits)
  c(
    if (length(cut) > 0) {
      ends <- Reduce(`|`, lapply(cut, cut_off_ends))
      paste0("Distrust ", families(cut), ". ", describe_cut_off(cut[[1]], ends))
    },
    if (length(held) > 0) held_beta_note,
    if (length(free) > 0) {
      paste(
        families(free), "may rank too high: at 2 effective degrees of freedom, AIC charges",
        "nothing for the extra shapes."
      )
    }
  )
}

# The effective degrees of freedom are at their floor, which is the unpenalised parameters.
has_free_shapes <- function(fit) is_penalised(fit) && length(fit$coefficients) > 2 && fit$df == 2

held_beta_note <- paste(
  "beta may rank too low. Maximum likelihood holds its delta at 0 or above, which rules out the",
  "U and J shapes that this data asks for: method = \"penalised\" allows them."
)

# The columns that every table of fits has.
fit_statistics <- function(fits) {
  each <- function(statistic) unlist(lapply(unname(fits), statistic))
  list(
    family = each(function(fit) fit$family), df = each(function(fit) attr(logLik(fit), "df")),
    logLik = each(function(fit) fit$loglik), AIC = each(stats::AIC), BIC = each(stats::BIC)
  )
}

merge_ties <- function(data) {
  last <- c(diff(data$x) > 0, TRUE)
  after <- data$after[last]
  before <- c(0, after[-length(after)])
  weights <- (after - before) * sum(data$weights)
  list(x = data$x[last], weights = weights, before = before, after = after)
}

goodness_of_fit <- function(fit, data) {
  if (is.null(data)) {
    return(c(NA_real_, NA_real_))
  }
  lower <- fitted_tail(fit, data$x, log = TRUE)
  upper <- fitted_tail(fit, data$x, lower = FALSE, log = TRUE)
  # Without weights, `rank` is (2 i - 1) / n.
  rank <- data$before + data$after
  c(
    max(exp(lower) - data$before, data$after - exp(lower)),
    -sum(data$weights * (1 + rank * lower + (2 - rank) * upper))
  )
}

# Ties the rows of a gkw_compare table to their fits. A row finds its fit by its
# contents, so code that moves rows and copies attributes cannot mislead it.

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

located_fits <- function(table) attr(table, "fits")[stats::na.omit(locate_fits(table))]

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
  attr(table, "fits") <- do.call(c, lapply(unname(Filter(is.data.frame, list(...))), located_fits))
  table
}

#' @exportS3Method dplyr::dplyr_row_slice
dplyr_row_slice.gkw_compare <- function(data, i, ...) { # nolint: object_name_linter.
  with_fits(NextMethod(), attr(data, "fits"), locate_fits(data)[i])
}
