# A forked child inherits a JVM without its garbage collector's threads, and
# hangs at the first collection. So it talks to a helper process instead.

jvm_is_inherited <- function() {
  if (!jvm_started()) {
    return(FALSE)
  }
  threads <- Sys.glob("/proc/self/task/*/comm")
  if (length(threads) > 0) {
    return(!any(vapply(threads, is_vm_thread, NA)))
  }
  Sys.getpid() != bridge$loaded_in || in_parallel_child()
}

is_vm_thread <- function(file) {
  name <- tryCatch(readLines(file), condition = function(gone) "")
  identical(name, "VM Thread")
}

in_parallel_child <- function() {
  isNamespaceLoaded("parallel") &&
    get0("isChild", asNamespace("parallel"), ifnotfound = function() FALSE)()
}

helper_command <- function(replies) {
  java <- file.path(java_home(), "bin", "java")
  chosen <- grep("^-X(mx|X:)", getOption("java.parameters"), value = TRUE)
  words <- c(
    if (file.exists(java)) java else "java",
    "-Xmx512m", "-XX:-UsePerfData", chosen,
    "-cp", find_jar(), "gkwjava.bridge.Helper", replies
  )
  # The shell opens the reply pipe, so R sees its end even if Java never starts.
  paste(
    "trap '' INT; exec", paste(shQuote(words), collapse = " "),
    "3>", shQuote(replies), "1>&2"
  )
}

# Returns a channel to a new helper; see connect(). The helper reads its
# standard input, and so ends when this process does.
open_helper <- function() {
  path <- tempfile(paste0("gkwjava", Sys.getpid()), tempdir(check = TRUE))
  close(fifo(path, "w+b"))
  requests <- pipe(helper_command(path), "wb")
  replies <- file(path, "rb", raw = TRUE)
  overflow <- NULL
  shut <- function() {
    unlink(path)
    for (end in Filter(is_live, list(replies, requests))) {
      try(suppressWarnings(close(end)), silent = TRUE)
    }
  }
  read <- function(n) {
    values <- readBin(replies, "double", n, endian = "big")
    if (length(values) < n) stop("its output ended")
    values
  }
  exchange <- function(head, body) {
    for (part in list(c(length(head), length(body)), head, body)) {
      writeBin(as.double(part), requests, endian = "big")
    }
    flush(requests)
    buffer <- read(3 + inline_values)
    overflow <<- if (buffer[[3]] > inline_values) read(buffer[[3]])
    buffer
  }
  list(
    send = function(head, body) {
      if (!is_live(requests) || !is_live(replies)) {
        disconnect()
        connect()
        return(bridge$send(head, body))
      }
      # An exchange that is cut short leaves the pipes out of step.
      on.exit(disconnect())
      buffer <- tryCatch(exchange(head, body), error = abort_helper)
      on.exit(unlink(path))
      buffer
    },
    overflow = function(n) overflow,
    shortcut = function(head) NULL,
    close = shut
  )
}

# After closeAllConnections(), a number may belong to the user's own file.
is_live <- function(end) {
  end %in% getAllConnections() &&
    identical(attr(getConnection(end), "conn_id"), attr(end, "conn_id"))
}

abort_helper <- function(error) {
  abort(
    "the Java helper of this forked process stopped (", conditionMessage(error),
    "). Check JAVA_HOME and the heap in options(java.parameters), or use a ",
    "cluster from parallel::makeCluster().",
    class = "gkw_java_setup"
  )
}

java_home <- function() {
  # In a forked child the JVM must not be called, but its library is mapped.
  maps <- if (file.exists("/proc/self/maps")) readLines("/proc/self/maps")
  pattern <- "^[^/]*(/.*)/lib/[^/]+/libjvm[.]so$"
  mapped <- sub(pattern, "\\1", grep(pattern, maps, value = TRUE))
  c(bridge$java_home, mapped, Sys.getenv("JAVA_HOME"))[[1]]
}
