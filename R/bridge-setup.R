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

find_jar <- function() {
  jar <- system.file("java", "gkwjava.jar", package = "gkwjava")
  if (!nzchar(jar)) {
    abort(
      "gkwjava.jar is missing from ", system.file(package = "gkwjava"),
      ". Reinstall gkwjava from its source tarball, or from a checkout with ",
      "Maven installed.",
      class = "gkw_java_setup"
    )
  }
  # Java cannot open an accented path in the C locale, nor one with a separator.
  if (any(charToRaw(jar) > 127) || grepl(.Platform$path.sep, jar)) {
    copy <- tempfile("gkwjava", tempdir(check = TRUE), ".jar")
    if (file.copy(jar, copy)) jar <- copy
  }
  jar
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

abort_heap <- function() {
  abort(
    "Java ran out of heap memory. gkwjava needs about 32 MB of it free. ",
    "Restart R, and run options(java.parameters = \"-Xmx2g\") before anything ",
    "starts Java.",
    class = "gkw_heap"
  )
}
