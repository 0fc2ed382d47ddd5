# The JNI channel, src/channel.c: a quicker way than rJava's to this process's
# JVM. It is optional, so it is loaded by hand, after rJava has loaded libjvm.

# The C routines, and the `handle` that they take. Without one, calls go through
# rJava, for the reason in `why_not`.
jni <- new.env(parent = emptyenv())

# `object` is the Bridge that rJava has made. Both channels then lead to it.
open_jni <- function(object) {
  if (!is.null(jni$why_not)) {
    return()
  }
  home <- getNamespaceInfo("gkwjava", "path")
  if (length(dir(file.path(home, "libs"), recursive = TRUE)) == 0) {
    return(close_jni("gkwjava was installed without its C library; the install log says why"))
  }
  dll <- tryCatch(library.dynam("gkwjava", "gkwjava", dirname(home)), error = conditionMessage)
  if (is.character(dll)) {
    return(close_jni(paste("the C library would not load:", gsub("\\s+", " ", dll))))
  }
  jni$home <- home
  for (routine in getDLLRegisteredRoutines(dll)$.Call) jni[[routine$name]] <- routine
  on.exit(rJava::.jcall(object, "V", "withdraw", check = FALSE))
  rJava::.jcall(object, "V", "offer")
  jni$handle <- .Call(jni$open_channel)
  if (is.null(jni$handle)) close_jni("the C library could not reach the JVM that rJava started")
}

# Functions that outlive the namespace go on through rJava.
close_jni <- function(why) {
  jni$why_not <- why
  if (!is.null(jni$handle)) .Call(jni$close_channel, jni$handle)
  if (!is.null(jni$home)) library.dynam.unload("gkwjava", jni$home)
  jni$handle <- jni$home <- NULL
}

# A chunk goes from its place in the vector straight to Java.
send_by_jni <- function(head, body, positions) {
  skip <- if (is.null(positions)) 0 else positions[[1]] - 1
  count <- length(if (is.null(positions)) body else positions)
  .Call(jni$send_request, jni$handle, head, body, skip, count)
}
