# Files that Java must open. In the C locale it can open only ASCII paths, except
# on Windows and macOS, where it names files in Unicode whatever the locale.

installed_jar <- function() system.file("java", "gkwjava.jar", package = "gkwjava")

# NA for a file that is missing.
digest_of <- function(file) unname(tools::md5sum(file))

# Returns a path to the jar that was installed when the package was loaded.
find_jar <- function() {
  jar <- installed_jar()
  if (!nzchar(jar)) {
    abort(
      "gkwjava.jar is missing from ", system.file(package = "gkwjava"),
      ". Reinstall gkwjava from its source tarball, or from a checkout with ",
      "Maven installed.",
      class = "gkw_java_setup"
    )
  }
  if (!identical(digest_of(jar), bridge$jar_digest)) abort_reinstalled()
  if (!is_plain_path(jar)) {
    copy <- java_tempfile(".jar")
    if (file.copy(jar, copy)) jar <- copy
  }
  jar
}

# Returns the path of a new temporary file that both R and Java can open. The
# caller removes the file.
java_tempfile <- function(extension = "") {
  tempfile(paste0("gkwjava", Sys.getpid()), java_tempdir(), extension)
}

java_tempdir <- function(shared = c("/tmp", "/var/tmp", "/dev/shm")) {
  usual <- tempdir(check = TRUE)
  if (is_plain_path(usual) || .Platform$OS.type != "unix") {
    return(usual)
  }
  if (is.null(bridge$folder) || !dir.exists(bridge$folder)) {
    bridge$folder <- private_folder(shared)
  }
  if (is.null(bridge$folder) && !java_can_open(usual)) {
    abort(
      "Java cannot open files in ", usual, ", because the name is not ASCII and ",
      "R is in the C locale. Set TMPDIR to a folder with a plain name, or ",
      "LC_ALL to a UTF-8 locale, and restart R.",
      class = "gkw_java_setup"
    )
  }
  c(bridge$folder, usual)[[1]]
}

# Makes a folder that only this user can enter, and that goes when R ends.
private_folder <- function(parents) {
  pid <- Sys.getpid()
  for (folder in tempfile("gkwjava", parents)) {
    if (dir.create(folder, showWarnings = FALSE, mode = "0700")) {
      remove <- function(owner) if (Sys.getpid() == pid) unlink(folder, recursive = TRUE)
      reg.finalizer(baseenv(), remove, onexit = TRUE)
      return(folder)
    }
  }
  NULL
}

# A class path cannot hold its own separator, in any locale.
is_plain_path <- function(path) {
  opens_in_any_locale(path) && !grepl(.Platform$path.sep, path, fixed = TRUE)
}

# Java follows links, so where they lead matters too.
opens_in_any_locale <- function(path) {
  on_windows_or_mac() ||
    all(c(charToRaw(path), charToRaw(normalizePath(path, mustWork = FALSE))) < 128)
}

java_can_open <- function(path) {
  opens_in_any_locale(path) || !Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
}

on_windows_or_mac <- function() Sys.info()[["sysname"]] %in% c("Windows", "Darwin")

# Writes `columns` as doubles, end to end. A disk can fill as the file opens, as it is written, or
# as it closes and the last bytes leave their buffer.
write_for_java <- function(columns, file) {
  problem <- NULL
  write <- function() {
    connection <- file(file, "wb")
    on.exit(close(connection))
    for (values in columns) {
      for_chunks(length(values), 2^16, function(positions, place) {
        if (is.null(problem)) writeBin(as.double(values[positions]), connection)
      })
    }
  }
  # To leave close() at its warning would leak the connection.
  note <- function(w) {
    problem <<- c(problem, conditionMessage(w))[[1]]
    invokeRestart("muffleWarning")
  }
  tryCatch(withCallingHandlers(write(), warning = note), error = function(e) {
    if (is.null(problem)) stop(e)
  })
  bytes <- 8 * sum(as.double(lengths(columns)))
  # Some versions of R close a connection that has lost bytes without a word.
  if (is.character(problem) || !isTRUE(file.size(file) == bytes)) {
    abort(
      "the rows do not fit in Java's heap, and could not be written to ", dirname(file), " (",
      if (is.character(problem)) problem else "the file was cut short",
      "). Free some space there, or set TMPDIR and restart R.",
      class = "gkw_heap"
    )
  }
}
