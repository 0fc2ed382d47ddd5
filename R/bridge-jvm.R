# The channel to this process's JVM; see R/bridge-channels.R. Requests go by JNI
# where they can, and otherwise through rJava.

open_jvm <- function() {
  has_all_stack <- start_jvm() && covers_r_stack()
  object <- withCallingHandlers(new_bridge(), error = translate_failure)
  on.exit({
    bridge$jvm <- NULL
    forget_depths()
  })
  bridge$jvm <- introduce(list(
    send = withCallingHandlers(jvm_sender(object), error = translate_failure),
    clear = function() if (isNamespaceLoaded("rJava")) rJava::.jcheck(silent = TRUE),
    recover = recover_jvm,
    close = function() NULL
  ))
  # can_open_jvm() has found room on the stack for the calls that check JNI.
  bridge$proven <- Inf
  open_jni(object)
  on.exit(if (!has_all_stack) forget_depths())
}

# A method that returns nothing, and an array made once, are rJava's cheapest.
jvm_sender <- function(object) {
  jcall <- rJava::.jcall
  read <- rJava::.jevalArray
  cells <- jcall(object, "[D", "buffer", evalArray = FALSE)
  release_pinned <- pinned_releaser()
  overflow <- function(n) {
    release_pinned(n)
    jcall(object, "[D", "overflow", check = FALSE)
  }
  function(head, body, positions = NULL) {
    if (jni$in_use) {
      return(send_by_jni(head, body, positions))
    }
    if (!is.null(positions)) body <- slice(body, positions)
    reply <- withCallingHandlers(error = translate_failure, {
      jcall(object, "V", "call", head, body, check = FALSE)
      as_reply(read(cells), overflow)
    })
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

# Starts the JVM and loads the jar. rJava is loaded here, at first use.

jvm_started <- function() {
  isNamespaceLoaded("rJava") && !is.null(rJava::.jclassLoader())
}

# Java's compiler would spend seconds copying these loops into each of their callers, which run
# slowly meanwhile. A call to one costs little beside its loop. No other code is affected.
compiled_once <- c(
  "math.Blocks::*", "math.BlockExp::*", "math.BlockLog::*", "math.Link::*", "likelihood.Kernel::*",
  "likelihood.Evaluation::add*", "distribution.DensityTerms::kernel"
)
compiler_flags <- c(
  "-XX:CompileCommand=quiet", paste0("-XX:CompileCommand=dontinline,gkwjava.", compiled_once)
)

# Returns whether it was this call that started it.
start_jvm <- function() {
  if (jvm_started()) {
    return(FALSE)
  }
  # rJava 1.0-6 sets this option as it loads; later releases leave it alone.
  before <- options("java.parameters")
  on.exit(options(before))
  was_unloaded <- !isNamespaceLoaded("rJava") && "rJava" %in% names(getLoadedDLLs())
  check_rjava_path(system.file(package = "rJava"))
  status <- tryCatch(
    suspendInterrupts({
      loadNamespace("rJava")
      # The heap is the later releases' own default.
      flags <- c(getOption("java.parameters", "-Xmx1g"), stack_flag(), compiler_flags)
      keeping_locale(rJava::.jinit(parameters = flags))
    }),
    error = conditionMessage
  )
  if (is.character(status) || !jvm_started()) {
    if (was_unloaded || identical(status, 0)) abort_unloaded()
    abort(
      "Java could not be started (", status, "). Install Java 17 or newer, ",
      how_to_choose_java(),
      class = "gkw_java_setup"
    )
  }
  TRUE
}

java_property <- function(...) rJava::.jcall("java/lang/System", "S", "getProperty", ...)

# Returns a new Bridge, if the JVM's classes are those of the installed jar.
new_bridge <- function() {
  check_java_version(java_property("java.specification.version"))
  jar <- find_jar()
  # The JVM outlives this namespace, and keeps the first classes that it loaded.
  loaded <- java_property("gkwjava.jar.md5", bridge$jar_digest)
  if (loaded != bridge$jar_digest) abort_reinstalled()
  rJava::.jcall("java/lang/System", "S", "setProperty", "gkwjava.jar.md5", loaded)
  rJava::.jaddClassPath(jar)
  object <- tryCatch(rJava::.jnew("gkwjava/bridge/Bridge"), error = function(e) {
    if (is_heap_error(e)) abort_heap()
    abort(
      "Java could not load ", jar, " (", conditionMessage(e),
      "). Reinstall gkwjava, and restart R.",
      class = "gkw_java_setup"
    )
  })
  # The first release has no such method.
  check_jar_version(tryCatch(rJava::.jcall(object, "S", "version"), error = function(e) {
    if (is_heap_error(e)) abort_heap() else "unknown"
  }))
  object
}

# A starting JVM resets the locale from the environment, and R cannot put back
# categories such as LC_NAME. So make the environment match R for that moment.
keeping_locale <- function(code) {
  settings <- grep("=", strsplit(Sys.getlocale(), ";")[[1]], value = TRUE)
  if (length(settings) > 0) {
    wanted <- stats::setNames(sub(".*=", "", settings), sub("=.*", "", settings))
    before <- Sys.getenv(c("LC_ALL", names(wanted)), unset = NA)
    on.exit(set_variables(before))
    set_variables(c(LC_ALL = NA, wanted))
  }
  code
}

set_variables <- function(values) {
  Sys.unsetenv(names(values))
  known <- values[!is.na(values)]
  if (length(known) > 0) do.call(Sys.setenv, as.list(known))
}

# What must be in place for Java to work, and what to say when it is not.

check_java_version <- function(version) {
  major <- as.integer(sub("^(1[.])?([0-9]+).*", "\\2", version))
  if (major < 17) {
    abort(
      "gkwjava needs Java 17 or newer, but R is running Java ", major,
      ". Install a newer one, ", how_to_choose_java(),
      class = "gkw_java_setup"
    )
  }
}

# R for Windows has no javareconf.
how_to_choose_java <- function() {
  reconfigure <- if (.Platform$OS.type == "unix") "run `R CMD javareconf`, "
  paste0("point JAVA_HOME at it, ", reconfigure, "and restart R.")
}

check_jar_version <- function(version) {
  ours <- getNamespaceVersion("gkwjava")[[1]]
  if (!identical(version, ours)) {
    abort(
      "gkwjava is version ", ours, ", but Java holds a jar of another version (",
      version, "). Restart R. If that does not help, reinstall gkwjava.",
      class = "gkw_java_setup"
    )
  }
}

abort_reinstalled <- function() {
  abort(
    "gkwjava has been reinstalled while R was running, and its old and new ",
    "parts cannot be mixed. Restart R.",
    class = "gkw_java_setup"
  )
}

abort_unloaded <- function() {
  abort(
    "rJava has been unloaded, and cannot start twice in one process. Restart R.",
    class = "gkw_java_setup"
  )
}

check_rjava_path <- function(path) {
  if (!java_can_open(path)) {
    abort(
      "Java cannot open rJava's folder, ", path, ", because the name is not ",
      "ASCII and R is in the C locale. Start R in a UTF-8 locale, such as ",
      "LC_ALL=C.UTF-8, or install rJava in a folder with a plain name.",
      class = "gkw_java_setup"
    )
  }
}

# `enough` is a heap that would serve, in megabytes, or 0 if Java does not know of one.
abort_heap <- function(enough = 0) {
  limit <- round(bridge$facts$heap / 2^20)
  heap <- if (length(limit) > 0) paste0(" Its heap has a limit of ", format_count(limit), " MB.")
  size <- if (enough > 0) enough else max(2000, 4 * limit)
  abort(
    if (enough > 0) {
      "Java has no room for this model: random effects and `reml` keep their rows in memory."
    } else {
      "Java ran out of heap memory, which every package that uses Java shares."
    },
    heap, " Restart R, and ", if (enough > 0) "run " else "try a higher limit, such as ",
    sprintf("options(java.parameters = \"-Xmx%.0fm\")", size),
    if (enough == 0) ",", " before anything starts Java.",
    class = c(if (enough == 0) "gkw_heap_full", "gkw_heap")
  )
}

# With the heap quite full, rJava cannot even find out what was thrown.
is_heap_error <- function(error) {
  signs <- "newDoubleArray|OutOfMemory|toString\\(\\) failed"
  inherits(error, "OutOfMemoryError") || grepl(signs, conditionMessage(error))
}
