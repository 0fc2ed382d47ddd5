# Conditions, the words in them, and checks of the arguments that are not data. Every condition has
# a class that starts with "gkw_", and no internal call.

abort <- function(..., class = "gkw_bad_argument") {
  stop(errorCondition(paste0(...), class = c(class, "gkw_error")))
}

warn <- function(..., class, data = list()) {
  fields <- list(paste0(...), class = c(class, "gkw_warning"))
  warning(do.call(warningCondition, c(fields, data)))
}

abort_data <- function(...) abort(..., class = "gkw_invalid_data")

warn_no_effect <- function(...) warn(..., class = "gkw_ignored_argument")

warn_inexact <- function(estimate) {
  warn(
    "the summary is too coarse for these parameters: the estimated error is ",
    format(estimate, digits = 2), " of the size of the terms, above the ",
    "1e-12 promised. Pass the observations themselves for an exact result.",
    class = "gkw_inexact", data = list(estimate = estimate)
  )
}

# Names a value's type for an error message.
describe_type <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.character(x)) {
    "text"
  } else if (is.data.frame(x)) {
    if (ncol(x) == 1) describe_type(x[[1]]) else paste("a data frame with", ncol(x), "columns")
  } else {
    class <- c(setdiff(class(x), "AsIs"), typeof(x))[[1]]
    paste(if (grepl("^[aeio]", class)) "an" else "a", class)
  }
}

listed <- function(x) paste(x, collapse = ", ")

format_count <- function(n) format(n, big.mark = ",", scientific = 15)

# Names the first few of what may be many, such as the levels of a factor.
listed_few <- function(x, most = 5) {
  more <- length(x) - most
  paste0(listed(utils::head(x, most)), if (more > 0) paste(" and", format_count(more), "more"))
}

# Checks of what users pass. Each returns the value as plain numbers: use that,
# and not the argument.

is_number <- function(x) is.numeric(x) && length(x) == 1 && !is.na(x)

# A bare NA is logical, but means a missing number.
is_numbers <- function(x) {
  x <- unwrap(x)
  holds_numbers(x) || (is.logical(x) && all(is.na(x)))
}

# Returns `x` as one bare double, or NA if it is anything but one number.
one_number <- function(x, name) {
  value <- if (is.numeric(x) && !is.object(x) || is_numbers(x)) as_doubles(x, name)
  if (length(value) == 1) value[[1]] else NA_real_
}

check_flag <- function(x, name) {
  value <- if (is.logical(x) && length(x) == 1) x[[1]] else one_number(x, name)
  if (is.na(value)) abort("`", name, "` must be TRUE or FALSE")
  value != 0
}

check_number <- function(x, name) {
  x <- one_number(x, name)
  if (!is.finite(x)) abort("`", name, "` must be one finite number")
  x
}

check_count <- function(x, name) {
  x <- one_number(x, name)
  if (is.na(x) || x < 1 || x > .Machine$integer.max || x != round(x)) {
    abort("`", name, "` must be one whole number, at least 1")
  }
  x
}

check_level <- function(level, name = "level") {
  level <- one_number(level, name)
  if (is.na(level) || level <= 0 || level >= 1) {
    abort("`", name, "` must be one number between 0 and 1")
  }
  level
}

check_probabilities <- function(x, name) {
  x <- if (is_numbers(x)) as.vector(as_doubles(x, name)) else NA
  if (anyNA(x) || any(x < 0 | x > 1)) abort("`", name, "` must be numbers from 0 to 1")
  x
}

# Like match.arg(), with a classed error that names the argument.
match_choice <- function(x, choices, name) {
  if (identical(x, choices)) {
    return(choices[[1]])
  }
  found <- if (is.character(x) && length(x) == 1) pmatch(tolower(x), tolower(choices))
  if (length(found) == 0 || is.na(found)) {
    abort(
      "`", name, "` must be one of ", listed(dQuote(choices, FALSE)), ", not ",
      deparse(x, nlines = 1)
    )
  }
  choices[[found]]
}

thread_count <- function() {
  threads <- getOption("gkwjava.threads")
  if (is.null(threads)) {
    return(0) # Java's default, which is at most 2.
  }
  check_count(threads, "options(gkwjava.threads)")
}

# Returns the `names` at the positions `chosen`, or else `chosen` itself.
pick_names <- function(names, chosen, name) {
  if (!is_numbers(chosen)) {
    return(chosen)
  }
  positions <- as.vector(as_doubles(chosen, name))
  if (anyNA(positions) || any(positions < 0) && any(positions > 0)) NA else names[positions]
}
