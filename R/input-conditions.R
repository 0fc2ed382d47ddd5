# Every condition has a class that starts with "gkw_", and no internal call.

abort <- function(..., class = "gkw_bad_argument") {
  stop(errorCondition(paste0(...), class = c(class, "gkw_error")))
}

warn <- function(..., class, data = list()) {
  fields <- list(paste0(...), class = c(class, "gkw_warning"))
  warning(do.call(warningCondition, c(fields, data)))
}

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

# Names the first few of what may be many, such as the levels of a factor.
listed_few <- function(x, most = 5) {
  more <- length(x) - most
  paste0(listed(utils::head(x, most)), if (more > 0) paste(" and", format_count(more), "more"))
}
