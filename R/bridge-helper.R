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
    "-Xmx512m", "-XX:-UsePerfData", chosen, compiler_flags,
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

# A forked child inherits a JVM without its garbage collector's threads, and
# hangs at the first collection. So it talks to a helper process instead.

fork_bars_jvm <- function(threads = Sys.glob("/proc/self/task/*/comm")) {
  if (length(threads) > 0) {
    return(jvm_started() && !any(vapply(threads, is_vm_thread, NA)))
  }
  # On macOS a child cannot even start a JVM, which uses system frameworks that forbid forks.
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

# On Linux a JVM takes R's stack to end at its -Xss, which may be far short of R's
# own limit. Past that a call does nothing. Near it a class can fail to initialise,
# and then stays broken. So the JVM is entered only with room to spare.

# Bytes for R's frames between the check and the call, and for Java's own, which
# are deepest while it loads a class.
room_to_call <- 2^18

# Bytes to start a JVM or to load the jar; rJava takes more of R's own to load.
room_to_open <- 2^19
room_to_load <- 2^20

# R reports this share of the real limit, and keeps the rest in reserve.
usable_share <- 0.95

# With no stack limit R counts only nested calls. Each takes at most about this.
bytes_per_call <- 2^14

# A depth is element `gauge` of Cstack_info(). Calls are known to have room down
# to `proven`, and to lack it from `refused`.
forget_depths <- function() {
  info <- Cstack_info()
  bridge$gauge <- match(if (is.na(info[["current"]])) "eval_depth" else "current", names(info))
  bridge$proven <- -Inf
  bridge$refused <- Inf
}

stack_used <- function() {
  info <- Cstack_info()
  if (is.na(info[["current"]])) info[["eval_depth"]] * bytes_per_call else info[["current"]]
}

# Whoever started the JVM, and with whatever flags, a trial finds the answer.
jvm_has_room <- function() {
  depth <- Cstack_info()[[bridge$gauge]]
  if (depth > bridge$proven && depth < bridge$refused) {
    if (deeper_by(room_to_call, jvm_answers)) bridge$proven <- depth else bridge$refused <- depth
  }
  depth <= bridge$proven
}

# A JVM that starts beyond its own -Xss ends the process, and an rJava that is
# stopped while it loads cannot be loaded again.
can_open_jvm <- function() {
  if (jvm_started()) {
    return(r_has_room(room_to_open) && deeper_by(room_to_open, jvm_answers))
  }
  r_has_room(room_to_load) && stack_used() + room_to_open <= jvm_stack()
}

# Says whether a JVM started with stack_flag() has room wherever R itself has.
covers_r_stack <- function() {
  limit <- Cstack_info()[["size"]]
  !is.na(limit) && limit + room_to_call <= min(limit / usable_share, jvm_stack())
}

# The bytes of R's stack that a new JVM will use. Windows and macOS tell it the real size.
jvm_stack <- function() if (on_windows_or_mac()) Inf else flag_bytes(stack_flag())

r_has_room <- function(bytes) {
  tryCatch(deeper_by(bytes, function() TRUE), error = function(overflow) FALSE)
}

# Calls a function from further down the stack. Going through do.call() takes
# stack even where R would run a plain recursive call in place.
deeper_by <- function(bytes, f) {
  target <- stack_used() + bytes
  descend <- function() if (stack_used() < target) do.call(descend, list()) else f()
  descend()
}

# The -Xss to start Java with: the user's, or else one that covers R's stack.
stack_flag <- function() {
  words <- function(variable) strsplit(Sys.getenv(variable), "[[:space:]]+")[[1]]
  flags <- c(words("JAVA_TOOL_OPTIONS"), getOption("java.parameters"), words("_JAVA_OPTIONS"))
  own <- grep("^-Xss[0-9]+[kmgKMG]?$", flags, value = TRUE)
  if (length(own) > 0) {
    return(own[[length(own)]])
  }
  # R ignores a limit above 100 MB.
  limit <- Cstack_info()[["size"]] / usable_share
  paste0("-Xss", if (is.na(limit)) 128 else ceiling(limit / 2^20), "m")
}

flag_bytes <- function(flag) {
  unit <- match(tolower(sub(".*[0-9]", "", flag)), c("k", "m", "g"), nomatch = 0)
  as.double(gsub("[^0-9]", "", flag)) * 1024^unit
}

# R before 4.2 gives these errors no class.
is_stack_error <- function(error) {
  inherits(error, "stackOverflowError") ||
    grepl("C stack usage|nested too deeply", conditionMessage(error))
}
