# The channel through rJava; see R/bridge-channels.R.

open_jvm <- function() {
  start_jvm()
  object <- withCallingHandlers(new_bridge(), error = translate_failure)
  jcall <- rJava::.jcall
  read <- rJava::.jevalArray
  jcheck <- rJava::.jcheck
  pid <- Sys.getpid()
  cells <- jcall(object, "[D", "buffer", evalArray = FALSE)
  gauge <- bridge$gauge
  release_pinned <- pinned_releaser()
  list(
    send = function(head, body) {
      withCallingHandlers(
        jcall(object, "V", "call", head, body, check = FALSE),
        error = translate_failure
      )
      read(cells)
    },
    # A cheaper call_java(head) for a short, quick answer. It returns NULL for
    # anything but plain success, and leaves the explanation to call_java().
    shortcut = function(head) {
      if (Sys.getpid() == pid && Cstack_info()[[gauge]] <= bridge$proven) {
        number <- bridge$sequence <- bridge$sequence + 1
        # A handler would add a tenth to the call. Only a full heap fails here.
        on.exit(if (jcheck(silent = TRUE)) abort_heap())
        jcall(object, "V", "call", c(number, head), check = FALSE)
        on.exit()
        buffer <- read(cells)
        if (buffer[[at_sequence]] == number && buffer[[at_status]] == status_ok) {
          buffer[value_cells[[buffer[[at_length]] + 1]]]
        }
      }
    },
    overflow = function(n) {
      release_pinned(n)
      withCallingHandlers(jcall(object, "[D", "overflow"), error = translate_failure)
    },
    clear = function() jcheck(silent = TRUE),
    recover = recover_jvm,
    close = function() NULL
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
