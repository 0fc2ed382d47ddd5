# The one way into Java. A request is a head of settings and an optional body
# of data, both doubles. The codes are those of Java's Bridge and Reply.

operation <- c(
  likelihood = 0, elementwise = 1, summarise = 2, merge = 3, describe = 4,
  fit = 5, profile = 6, surface = 7, start = 8, info = 9, wait = 10, cancel = 11,
  moments = 12, regression = 13
)

statuses <- c(
  "busy", "error", "out_of_memory", "no_data", "invalid_data", "inexact",
  "nan_produced"
)

# The buffer holds a status, a detail, a length, and up to so many values.
inline_values <- 25

# This process's channel, and what Java has said about itself.
bridge <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  bridge$loaded_in <- Sys.getpid()
  bridge$pid <- 0L
  bridge$shortcut <- function(head) NULL
}

.onUnload <- function(libpath) disconnect()

# Returns Java's values. Anything but plain success is in the attributes
# "status" and "detail", except that failure is an error.
call_java <- function(head, body = numeric()) {
  if (Sys.getpid() != bridge$pid) connect()
  buffer <- bridge$send(head, body)
  if (buffer[[1]] == 1) buffer <- await()
  n <- buffer[[3]]
  values <- if (n > inline_values) bridge$overflow(n) else buffer[3 + seq_len(n)]
  if (buffer[[1]] == 0) values else qualify(values, buffer)
}

qualify <- function(values, buffer) {
  status <- statuses[[buffer[[1]]]]
  switch(status,
    error = abort(intToUtf8(values), class = "gkw_java_error"),
    out_of_memory = abort_heap(),
    structure(values, status = status, detail = buffer[[2]])
  )
}

# Polls work that Java is doing on another thread, and stops it on an interrupt.
await <- function() {
  on.exit(call_java(c(operation[["cancel"]], 0)))
  repeat {
    allow_interrupt()
    buffer <- bridge$send(c(operation[["wait"]], 0), numeric())
    if (buffer[[1]] != 1) break
  }
  on.exit()
  buffer
}

# R looks for an interrupt every so many steps, however long each one takes.
allow_interrupt <- function() Sys.sleep(0)

# Opens this process's channel, which is four functions:
# - send(head, body) returns the buffer;
# - overflow(n) returns the values that did not fit in it;
# - shortcut(head) is a cheaper send() that may decline, by returning NULL;
# - close().
connect <- function() {
  # A parent's pipes stay referenced, or R would close them from the child.
  if (bridge$pid != 0) bridge$inherited <- c(bridge$inherited, bridge$close)
  list2env(if (jvm_is_inherited()) open_helper() else open_jvm(), bridge)
  bridge$pid <- Sys.getpid()
  bridge$last_length <- bridge$pinned <- 0
  bridge$heap <- Inf
  facts <- intToUtf8(call_java(c(operation[["info"]], 0)))
  facts <- strsplit(facts, "\n", fixed = TRUE)[[1]]
  bridge$java_version <- paste0(facts[[1]], " (", facts[[2]], ")")
  bridge$java_home <- facts[[3]]
  bridge$heap <- as.double(facts[[4]])
  bridge$default_threads <- as.integer(facts[[5]])
}

disconnect <- function() {
  if (Sys.getpid() == bridge$pid) {
    bridge$pid <- 0L
    bridge$close()
  }
}

# Returns a fact that connect() records, starting Java if need be.
java_fact <- function(name) {
  if (Sys.getpid() != bridge$pid) connect()
  bridge[[name]]
}

# The most observations that cross at once, as in Java's Observations.
chunk_size <- 2^20

# Calls `visit(positions, place)` on successive chunks of 1:n.
for_chunks <- function(n, size, visit) {
  for (place in seq_len(ceiling(n / size)) - 1) {
    if (place > 0) allow_interrupt()
    visit((place * size + 1):min(n, (place + 1) * size), place)
  }
}

# Takes a chunk, with no copy if it is the whole.
slice <- function(x, positions) {
  if (length(positions) == length(x)) x else x[positions]
}
