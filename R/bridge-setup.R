# What must be in place for Java to work, and what to say when it is not.

check_java_version <- function(version) {
  major <- as.integer(sub("^(1[.])?([0-9]+).*", "\\2", version))
  if (major < 17) {
    abort(
      "gkwjava needs Java 17 or newer, but R is running Java ", major,
      ". Install a newer one, point JAVA_HOME at it, run `R CMD javareconf`, ",
      "and restart R.",
      class = "gkw_java_setup"
    )
  }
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

abort_heap <- function() {
  abort(
    "Java ran out of heap memory. gkwjava needs about 32 MB of it free. ",
    "Restart R, and run options(java.parameters = \"-Xmx2g\") before anything ",
    "starts Java.",
    class = "gkw_heap"
  )
}

# With the heap quite full, rJava cannot even find out what was thrown.
is_heap_error <- function(error) {
  signs <- "newDoubleArray|OutOfMemory|toString\\(\\) failed"
  inherits(error, "OutOfMemoryError") || grepl(signs, conditionMessage(error))
}
