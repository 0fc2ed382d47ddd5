# The channel to this process's JVM; see R/bridge-channels.R. Requests go by JNI
# where they can, and otherwise through rJava.

open_jvm <- function() {
  if (start_jvm() && covers_r_stack()) bridge$proven <- Inf
  object <- withCallingHandlers(new_bridge(), error = translate_failure)
  send_by_rjava <- rjava_sender(object)
  withCallingHandlers(open_jni(object), error = translate_failure)
  list(
    send = function(head, body, positions = NULL) {
      if (jni$in_use) {
        return(send_by_jni(head, body, positions))
      }
      withCallingHandlers(send_by_rjava(head, slice(body, positions)), error = translate_failure)
    },
    clear = function() if (isNamespaceLoaded("rJava")) rJava::.jcheck(silent = TRUE),
    recover = recover_jvm,
    close = function() NULL
  )
}

# A method that returns nothing, and an array made once, are rJava's cheapest.
rjava_sender <- function(object) {
  jcall <- rJava::.jcall
  read <- rJava::.jevalArray
  cells <- jcall(object, "[D", "buffer", evalArray = FALSE)
  release_pinned <- pinned_releaser()
  overflow <- function(n) {
    release_pinned(n)
    jcall(object, "[D", "overflow", check = FALSE)
  }
  function(head, body) {
    jcall(object, "V", "call", head, body, check = FALSE)
    reply <- as_reply(read(cells), overflow)
    # A call made between the two reads may have replaced the values.
    if (bridge$sequence == head[[1]]) reply
  }
}

# The exception may be another package's, so at first it is only cleared.
recover_jvm <- function(give_up) {
  if (!isNamespaceLoaded("rJava")) abort_unloaded()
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
