# Starts the JVM and loads the jar. rJava is loaded here, at first use.

jvm_started <- function() {
  isNamespaceLoaded("rJava") && !is.null(rJava::.jclassLoader())
}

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
      flags <- c(getOption("java.parameters", "-Xmx1g"), stack_flag())
      keeping_locale(rJava::.jinit(parameters = flags))
    }),
    error = conditionMessage
  )
  if (is.character(status) || !jvm_started()) {
    if (was_unloaded || identical(status, 0)) abort_unloaded()
    abort(
      "Java could not be started (", status, "). Install Java 17 or newer, ",
      "point JAVA_HOME at it, run `R CMD javareconf`, and restart R.",
      class = "gkw_java_setup"
    )
  }
  TRUE
}

# Returns a new Bridge, if the JVM's classes are those of the installed jar.
new_bridge <- function() {
  property <- function(method, ...) rJava::.jcall("java/lang/System", "S", method, ...)
  check_java_version(property("getProperty", "java.specification.version"))
  jar <- find_jar()
  # The JVM outlives this namespace, and keeps the first classes that it loaded.
  loaded <- property("getProperty", "gkwjava.jar.md5", bridge$jar_digest)
  if (loaded != bridge$jar_digest) abort_reinstalled()
  property("setProperty", "gkwjava.jar.md5", loaded)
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
