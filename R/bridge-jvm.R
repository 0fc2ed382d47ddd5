# The channel through rJava; see R/bridge-channels.R.

# A handler would add a tenth to a request of up to so many numbers. Copying one
# fails only in a heap that is quite full, which is then explained on exit.
small_request <- 100

open_jvm <- function() {
  if (start_jvm() && covers_r_stack()) bridge$proven <- Inf
  object <- withCallingHandlers(new_bridge(), error = translate_failure)
  jcall <- rJava::.jcall
  read <- rJava::.jevalArray
  jcheck <- rJava::.jcheck
  cells <- jcall(object, "[D", "buffer", evalArray = FALSE)
  release_pinned <- pinned_releaser()
  list(
    send = function(head, body) {
      if (length(head) + length(body) <= small_request) {
        on.exit(check_heap(object))
        jcall(object, "V", "call", head, body, check = FALSE)
        on.exit()
      } else {
        withCallingHandlers(
          jcall(object, "V", "call", head, body, check = FALSE),
          error = translate_failure
        )
      }
      read(cells)
    },
    shortcut = new_shortcut(object, cells, jcall, read),
    overflow = function(n) {
      release_pinned(n)
      withCallingHandlers(
        jcall(object, "[D", "overflow", check = FALSE),
        error = translate_failure
      )
    },
    clear = function() jcheck(silent = TRUE),
    recover = recover_jvm,
    close = function() NULL
  )
}

# Returns a cheaper call for a quick request whose reply fits in the buffer. That
# gives NULL for anything but plain success, and call_java() then says why. Its
# requests count down, where others count up.
new_shortcut <- function(object, cells, jcall, read) {
  pid <- Sys.getpid()
  number <- 0
  function(head, body = NULL) {
    proven <- bridge$proven
    if (Sys.getpid() == pid && (proven == Inf || Cstack_info()[[bridge$gauge]] <= proven)) {
      mine <- number <<- number - 1
      on.exit(check_heap(object, length(body)))
      if (is.null(body)) {
        jcall(object, "V", "call", c(mine, head), check = FALSE)
      } else {
        jcall(object, "V", "call", c(mine, head), body, check = FALSE)
      }
      on.exit()
      buffer <- read(cells)
      if (buffer[[at_sequence]] == mine && buffer[[at_status]] == status_ok) {
        buffer[value_cells[[buffer[[at_length]] + 1]]]
      }
    }
  }
}

# After a small request has failed, sends an idle one as long, under a handler.
check_heap <- function(object, body_length = 0) {
  idle <- c(0, operation[["cancel"]], numeric(small_request + body_length))
  withCallingHandlers(
    rJava::.jcall(object, "V", "call", idle, check = FALSE),
    error = translate_failure
  )
}

# The exception may be another package's, so at first it is only cleared.
recover_jvm <- function(give_up) {
  bridge$proven <- -Inf
  if (!give_up) {
    return(rJava::.jcheck(silent = TRUE))
  }
  withCallingHandlers(rJava::.jcheck(), error = translate_failure)
  abort_lost()
}

abort_lost <- function() {
  abort(
    "Java's reply to this call was lost each time it was made. Restart R if ",
    "that happens again.",
    class = "gkw_java_error"
  )
}

# Gives rJava's errors our classes, and leaves R's own alone.
translate_failure <- function(error) {
  if (!isNamespaceLoaded("rJava")) abort_unloaded()
  thrown <- rJava::.jcheck(silent = TRUE) || inherits(error, "Throwable")
  if (is_heap_error(error)) abort_heap()
  if (thrown && !inherits(error, "gkw_error")) {
    abort("Java failed during this call: ", conditionMessage(error), class = "gkw_java_error")
  }
}

# Says whether the JVM can be entered from here, by a call that loads no class.
jvm_answers <- function() {
  if (!isNamespaceLoaded("rJava")) abort_unloaded()
  rJava::.jcheck(silent = TRUE)
  on.exit(rJava::.jcheck(silent = TRUE))
  rJava::.jcall(rJava::.jclassLoader(), "I", "hashCode", check = FALSE)
  !rJava::.jcheck(silent = TRUE)
}

# rJava holds each array it has read until R collects garbage, and R cannot see
# the Java heap filling. Results of the same length reuse one array.
pinned_releaser <- function() {
  last_length <- pinned <- 0
  function(n) {
    if (n != last_length) {
      last_length <<- n
      pinned <<- pinned + 8 * n
      if (pinned > min(bridge$facts$heap, Inf) / 8) {
        gc(verbose = FALSE)
        pinned <<- 0
      }
    }
  }
}
