# What to do about observations that cannot be fitted. Advice ends in calls to
# paste, each on an indented line, which mend all that is wrong at once.

# Says how many observations are invalid, of which kinds, and where first.
describe_invalid <- function(x, name, count_na = TRUE) {
  at <- which(count_na & is.na(x) | x <= 0 | x >= 1)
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

# `x` is the data of the exported function now running, at best as it was given.
advise_invalid <- function(x, name = "x") advise(x, current_request(name))

# `y` is the response of a `call` to gkw_reg(), whose formula is `formula`.
advise_response <- function(y, call, formula) {
  if (NCOL(y) == 1 && (is_numbers(y) || is_text(y))) advise(y, regression_request(call, formula))
}

# Each step takes a case, and returns it with its values `x` mended, the same
# done to its `request`, and a sentence added to `said`. A step that knows no
# remedy sets `stuck`.
advise <- function(x, request) {
  case <- list(x = x, request = request, said = character(), stuck = FALSE)
  for (step in list(mend_class, mend_text, mend_scale, mend_strays, mend_missing)) {
    if (!case$stuck) case <- step(case)
  }
  advice <- if (length(case$said) > 0) paste0("\n", paste(case$said, collapse = " "))
  if (case$stuck) {
    return(advice)
  }
  calls <- if (any(case$x %in% 0:1) && request$name %in% c(fitting_functions, "gkw_reg")) {
    advise_ends(case)
  } else if (length(case$said) > 0) {
    call_line(case$request)
  }
  paste0(advice, calls, if (length(request$unnamed) > 0 && !is.null(calls)) {
    paste0("\nPut your own in place of ", listed(paste0("`", request$unnamed, "`")), ".")
  })
}

fitting_functions <- c("gkw_fit", "gkw_compare", "gkw_sample", "gkwgetstartvalues")
