# The only file that calls rJava. It is loaded at first use, not with gkwjava.

# Returns a channel to a new Bridge in this process's JVM; see connect().
open_jvm <- function() {
  start_jvm()
  object <- withCallingHandlers(new_bridge(), error = translate_full_heap)
  jcall <- rJava::.jcall
  pid <- Sys.getpid()
  read <- rJava::.jevalArray
  buffer <- jcall(object, "[D", "buffer", evalArray = FALSE)
  list(
    # Bridge.call throws nothing, so only rJava's copy of the arguments can fail.
    send = function(head, body) {
      withCallingHandlers(
        jcall(object, "V", "call", head, body, check = FALSE),
        error = translate_full_heap
      )
      read(buffer)
    },
    shortcut = function(head) {
      if (Sys.getpid() == pid) {
        jcall(object, "V", "call", head, check = FALSE)
        read(buffer)
      }
    },
    overflow = function(n) {
      release_pinned(n)
      jcall(object, "[D", "overflow")
    },
    close = function() NULL
  )
}

new_bridge <- function() {
  check_java_version(
    rJava::.jcall(
      "java/lang/System", "S", "getProperty", "java.specification.version"
    )
  )
  jar <- find_jar()
  rJava::.jaddClassPath(jar)
  tryCatch(rJava::.jnew("gkwjava/bridge/Bridge"), error = function(e) {
    translate_full_heap(e)
    abort(
      "Java could not load ", jar, " (", conditionMessage(e),
      "). Reinstall gkwjava.",
      class = "gkw_java_setup"
    )
  })
}

# With the heap quite full, rJava cannot even find out what was thrown.
translate_full_heap <- function(error) {
  rJava::.jcheck(silent = TRUE)
  signs <- "newDoubleArray|OutOfMemory|toString\\(\\) failed"
  if (inherits(error, "OutOfMemoryError") || grepl(signs, conditionMessage(error))) {
    abort_heap()
  }
}

# rJava holds each array it has read until R collects garbage, and R cannot see
# the Java heap filling. Results of the same length reuse one array.
release_pinned <- function(n) {
  if (n != bridge$last_length) {
    bridge$last_length <- n
    bridge$pinned <- bridge$pinned + 8 * n
    if (bridge$pinned > bridge$heap / 8) {
      gc(verbose = FALSE)
      bridge$pinned <- 0
    }
  }
}

start_jvm <- function() {
  # rJava 1.0-6 sets this option as it loads; later releases leave it alone.
  before <- options("java.parameters")
  on.exit(options(before))
  status <- tryCatch(
    {
      loadNamespace("rJava")
      if (jvm_started()) 0 else keeping_locale(rJava::.jinit())
    },
    error = conditionMessage
  )
  if (is.character(status) || status < 0) {
    abort(
      "Java could not be started (", status, "). Install Java 17 or newer, ",
      "point JAVA_HOME at it, run `R CMD javareconf`, and restart R.",
      class = "gkw_java_setup"
    )
  }
}

jvm_started <- function() {
  isNamespaceLoaded("rJava") && isTRUE(rJava::.jniInitialized)
}
