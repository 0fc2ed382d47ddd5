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
