# Which Java serves a call: this process's JVM where it can, or else a helper.
# A channel to either is a list of functions:
# - send(head, body, positions) returns a reply, which may be an old one or NULL;
# - clear() discards a pending Java exception;
# - recover(give_up) does so after a lost reply, and may raise an error;
# - close().

# This process's channels, and what Java has said about itself.
bridge <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  bridge$loaded_in <- Sys.getpid()
  bridge$jar_digest <- digest_of(installed_jar())
  bridge$pid <- bridge$sequence <- bridge$slept_at <- 0
  use_jni(FALSE)
  extend_packages()
}

.onUnload <- function(libpath) {
  if (Sys.getpid() == bridge$pid && !is.null(bridge$helper)) bridge$helper$close()
  close_jni("gkwjava has been unloaded")
  # R may keep this namespace for ever, so let go of the data on both sides.
  bridge$jvm <- NULL
  cache$last <- nothing_cached
}

choose_channel <- function() {
  if (Sys.getpid() != bridge$pid) enter_process()
  jvm <- bridge$jvm
  if (!is.null(jvm) && (bridge$proven == Inf || Cstack_info()[[bridge$gauge]] <= bridge$proven)) {
    jvm
  } else {
    find_channel()
  }
}

find_channel <- function() {
  if (!bridge$forked && is.null(bridge$jvm) && can_open_jvm()) open_jvm()
  if (!is.null(bridge$jvm) && jvm_has_room()) bridge$jvm else live_helper()
}

live_helper <- function() {
  if (is.null(bridge$helper) || !bridge$helper$is_open()) {
    if (!is.null(bridge$helper)) bridge$helper$close()
    bridge$helper <- introduce(open_helper())
  }
  bridge$helper
}

# Forgets the channels of the process that this one was forked from, if any.
enter_process <- function() {
  # A parent's pipes stay referenced, or R would close them from the child.
  bridge$inherited <- c(bridge$inherited, bridge$helper)
  bridge$java_home <- c(bridge$facts$java_home, bridge$java_home)
  bridge$jvm <- bridge$helper <- bridge$facts <- NULL
  use_jni(FALSE)
  bridge$forked <- fork_bars_jvm()
  forget_depths()
  bridge$pid <- Sys.getpid()
}

# Records the facts of a new channel's Java, and returns the channel.
introduce <- function(channel) {
  on.exit(channel$close())
  repeat {
    number <- next_number()
    reply <- channel$send(c(number, operation[["info"]]), numeric())
    values <- await_values(channel, number, reply, NULL)
    if (!is.null(values)) break
    channel$recover(give_up = bridge$sequence == number)
  }
  facts <- decode_fields(values)
  check_jar_version(facts$jar_version)
  facts$default_threads <- as.integer(facts$default_threads)
  if (is.null(bridge$jvm)) bridge$facts <- facts
  on.exit()
  channel
}

# Returns one of the fields of Java's Facts, starting Java if need be.
java_fact <- function(name) {
  if (Sys.getpid() != bridge$pid || is.null(bridge$facts)) choose_channel()
  bridge$facts[[name]]
}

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
#'   built, failed its check or is turned off; or `"helper process"`, as in a
#'   forked child. All give the same results. For `"rJava"`, `channel_note` says why.
#' @section Turning JNI off:
#' `options(gkwjava.jni = FALSE)`, set before the first call, keeps the C library
#' from being loaded.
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
