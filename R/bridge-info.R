#' Versions and settings for a bug report
#'
#' Starts Java if it is not yet running, and reports what is in use.
#'
#' @param x A `gkw_info` object.
#' @param ... Unused.
#' @return A list of class `gkw_info`, with the versions of `gkwjava`, `R`,
#'   `rJava` and `java`, the `java_home`, the heap limit `heap_mb` in megabytes,
#'   the number of `threads`, and the `channel` that calls take to Java. That is
#'   `"JNI"`, the quickest; `"rJava"`, if the package's small C library was not
#'   built or would not load; or `"helper process"`, as in a forked child. All
#'   give the same results. For `"rJava"`, `channel_note` says why.
#' @examples
#' gkw_info()
#' @export
gkw_info <- function() {
  threads <- thread_count()
  channel <- channel_name()
  structure(
    list(
      gkwjava = getNamespaceVersion("gkwjava")[[1]],
      R = paste(getRversion(), "on", R.version$platform),
      rJava = format(utils::packageVersion("rJava")),
      java = java_fact("java_version"),
      java_home = java_fact("java_home"),
      heap_mb = round(java_fact("heap") / 2^20),
      threads = if (threads > 0) threads else java_fact("default_threads"),
      channel = channel,
      channel_note = if (channel == "rJava") jni$why_not
    ),
    class = "gkw_info"
  )
}

channel_name <- function() {
  if (!identical(choose_channel(), bridge$jvm)) {
    "helper process"
  } else if (jni$in_use) {
    "JNI"
  } else {
    "rJava"
  }
}

#' @rdname gkw_info
#' @export
print.gkw_info <- function(x, ...) {
  chkDots(...)
  labels <- c(
    "gkwjava", "R", "rJava", "Java", "Java home", "Heap limit (MB)", "Threads", "Channel", "Because"
  )
  values <- unlist(x)
  writeLines(paste(format(labels)[seq_along(values)], values))
  invisible(x)
}
