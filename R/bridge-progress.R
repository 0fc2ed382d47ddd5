# Returns a function that shows how far slow work has come, in a line that it rewrites, and that
# at NULL clears the line. `format` is for sprintf(), with one whole number. Work that ends within
# `patience` seconds shows nothing, and nor does a session that is not interactive.
progress_line <- function(format, patience = 2, wanted = interactive()) {
  start <- if (wanted) proc.time()[["elapsed"]]
  width <- 0
  function(count) {
    if (is.null(count)) {
      if (width > 0) message("\r", strrep(" ", width), "\r", appendLF = FALSE)
    } else if (wanted && proc.time()[["elapsed"]] - start >= patience) {
      line <- sprintf(format, as.integer(count))
      width <<- max(width, nchar(line))
      message("\r", line, appendLF = FALSE)
    }
  }
}
