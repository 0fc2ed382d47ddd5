# Checks of what users pass.

is_number <- function(x) is.numeric(x) && length(x) == 1 && !is.na(x)

# A bare NA is logical, but means a missing number.
is_numbers <- function(x) is.numeric(x) || (is.logical(x) && all(is.na(x)))

check_flag <- function(x, name) {
  if (!(is.logical(x) || is.numeric(x)) || length(x) != 1 || is.na(x)) {
    abort("`", name, "` must be TRUE or FALSE")
  }
  x != 0
}

check_count <- function(x, name) {
  if (!is_number(x) || x < 1 || x > .Machine$integer.max || x != round(x)) {
    abort("`", name, "` must be one whole number, at least 1")
  }
  x
}

check_level <- function(level) {
  if (!is_number(level) || level <= 0 || level >= 1) {
    abort("`level` must be one number between 0 and 1")
  }
  level
}

thread_count <- function() {
  threads <- getOption("gkwjava.threads")
  if (is.null(threads)) {
    return(0) # Java's default, which is at most 2.
  }
  check_count(threads, "options(gkwjava.threads)")
}

# Returns the data as a plain double vector.
as_observations <- function(x, name, allow_empty = FALSE) {
  if (is.data.frame(x) && ncol(x) == 1) {
    x <- x[[1]]
  }
  if (!is_numbers(x)) {
    abort(
      "`", name, "` must be a numeric vector of proportions, not ",
      describe_type(x),
      if (is.character(x) || is.factor(x)) {
        ": convert it with as.numeric(as.character(.))"
      }
    )
  }
  if (length(x) == 0 && !allow_empty) {
    abort("`", name, "` is empty: it must hold at least one observation")
  }
  as.double(x)
}

as_weights <- function(weights, n) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (!is_numbers(weights)) {
    abort("`weights` must be a numeric vector, not ", describe_type(weights))
  }
  if (length(weights) != n) {
    abort(
      "`weights` must have one value for each of the ", n,
      " observations, not ", length(weights)
    )
  }
  if (anyNA(weights) || min(weights, 0) < 0 || max(weights, 0) == Inf) {
    at <- which.min(is.finite(weights) & weights >= 0)
    abort(
      "`weights` must be finite and non-negative, but weight ", at, " is ",
      weights[[at]]
    )
  }
  as.double(weights)
}

# Says how many observations are invalid, of which kinds, and where first.
describe_invalid <- function(x, name) {
  at <- which(is.na(x) | x <= 0 | x >= 1)
  bad <- x[at]
  counts <- c(
    "NA" = sum(is.na(bad)),
    "below 0" = sum(bad < 0, na.rm = TRUE),
    "exactly 0" = sum(bad == 0, na.rm = TRUE),
    "exactly 1" = sum(bad == 1, na.rm = TRUE),
    "above 1" = sum(bad > 1, na.rm = TRUE)
  )
  counts <- counts[counts > 0]
  paste0(
    "`", name, "` has ", length(at),
    if (length(at) == 1) " observation that is" else " observations that are",
    " not strictly inside (0, 1): ", listed(paste(counts, names(counts))),
    ". The first is ", format(bad[[1]], digits = 15), ", at position ",
    format(at[[1]], scientific = FALSE), "."
  )
}

# Says what is usually done about invalid observations.
advise_invalid <- function(x) {
  known <- x[!is.na(x)]
  percentages <- any(known > 1) && all(known >= 0 & known <= 100)
  paste0(
    if (anyNA(x)) "\nDrop the NA values, or give gkw_fit() `na.rm = TRUE`.",
    if (percentages) "\nThe values look like percentages: divide by 100.",
    if (!percentages && any(known < 0 | known > 1)) {
      "\nRescale data with known bounds a and b as (x - a) / (b - a)."
    },
    if (any(known == 0 | known == if (percentages) 100 else 1)) {
      paste(
        "\nThese distributions give no probability to the ends. If such values",
        "come from rounding, squeeze the data with (x * (n - 1) + 0.5) / n. If",
        "they are real, model them apart (a zero-one-inflated model) and fit",
        "the rest."
      )
    }
  )
}
