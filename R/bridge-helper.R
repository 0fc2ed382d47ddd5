# The channel to a helper process; see R/bridge-channels.R. The helper reads its
# standard input, and so ends when this process does.

open_helper <- function() {
  if (.Platform$OS.type != "unix") {
    abort("this call is nested too deeply for Java to run", class = "gkw_java_setup")
  }
  # If R is to run out of stack, let that be before there is a process to tend.
  deeper_by(room_to_call, function() NULL)
  path <- java_tempfile()
  command <- helper_command(path)
  suspendInterrupts({
    close(fifo(path, "w+b"))
    requests <- pipe(command, "wb")
    replies <- file(path, "rb", raw = TRUE)
  })
  in_use <- FALSE
  is_open <- function() is_live(requests) && is_live(replies)
  shut <- function() {
    unlink(path)
    for (end in Filter(is_live, list(replies, requests))) {
      try(suppressWarnings(close(end)), silent = TRUE)
    }
  }
  send <- function(head, body, positions = NULL) {
    if (in_use) abort_in_use()
    if (!is_open()) abort_helper(simpleError("its pipes were closed"))
    body <- slice(body, positions)
    # An exchange that is cut short leaves the pipes out of step.
    in_step <- FALSE
    on.exit({
      in_use <<- FALSE
      if (in_step) unlink(path) else shut()
    })
    in_use <<- TRUE
    reply <- tryCatch(exchange(requests, replies, head, body), error = abort_helper)
    in_step <- reply$sequence == head[[1]]
    reply
  }
  list(
    send = send, clear = function() NULL,
    recover = function(give_up) if (give_up) abort_lost(),
    is_open = function() in_use || is_open(), close = shut
  )
}

exchange <- function(requests, replies, head, body) {
  read <- function(n) {
    values <- readBin(replies, "double", n, endian = "big")
    if (length(values) < n) stop("its output ended")
    values
  }
  for (part in list(c(length(head), length(body)), head, body)) {
    writeBin(as.double(part), requests, endian = "big")
  }
  flush(requests)
  as_reply(read(length(header) + inline_values), read)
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

# After closeAllConnections(), a number may belong to the user's own file.
is_live <- function(end) {
  end %in% getAllConnections() &&
    identical(attr(getConnection(end), "conn_id"), attr(end, "conn_id"))
}

abort_helper <- function(error) {
  if (is_stack_error(error)) stop(error)
  abort(
    "the Java helper of this ", if (bridge$forked) "forked process" else "deeply nested call",
    " stopped (", conditionMessage(error), "). The next call starts another. If that ",
    "stops too, check JAVA_HOME and the heap in options(java.parameters)",
    if (bridge$forked) ", or use a cluster from parallel::makeCluster()", ".",
    class = "gkw_java_setup"
  )
}

abort_in_use <- function() {
  abort(
    "gkwjava was called from a finalizer or event handler while it was talking ",
    "to its Java helper. Make this call again afterward.",
    class = "gkw_busy"
  )
}

java_home <- function() {
  # In a forked child the JVM must not be called, but its library is mapped.
  maps <- if (file.exists("/proc/self/maps")) readLines("/proc/self/maps")
  pattern <- "^[^/]*(/.*)/lib/[^/]+/libjvm[.]so$"
  mapped <- sub(pattern, "\\1", grep(pattern, maps, value = TRUE))
  c(bridge$java_home, mapped, Sys.getenv("JAVA_HOME"))[[1]]
}
