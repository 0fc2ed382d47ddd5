#' Versions and settings for a bug report
#'
#' Starts Java if it is not yet running, and reports what is in use.
#'
#' @param x A `gkw_info` object.
#' @param ... Unused.
#' @return A list of class `gkw_info`, with the versions of `gkwjava`, `R`,
#'   `rJava` and `java`, the `java_home`, the heap limit `heap_mb` in megabytes,
#'   and the number of `threads`.
#' @examples
#' gkw_info()
#' @export
gkw_info <- function() {
  threads <- thread_count()
  structure(
    list(
      gkwjava = getNamespaceVersion("gkwjava")[[1]],
      R = paste(getRversion(), "on", R.version$platform),
      rJava = format(utils::packageVersion("rJava")),
      java = java_fact("java_version"),
      java_home = java_fact("java_home"),
      heap_mb = round(java_fact("heap") / 2^20),
      threads = if (threads > 0) threads else java_fact("default_threads")
    ),
    class = "gkw_info"
  )
}

#' @rdname gkw_info
#' @export
print.gkw_info <- function(x, ...) {
  labels <- c(
    "gkwjava", "R", "rJava", "Java", "Java home", "Heap limit (MB)", "Threads"
  )
  writeLines(paste(format(labels), unlist(x)))
  invisible(x)
}
