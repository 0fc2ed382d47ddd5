# The JNI channel, src/channel.c: a quicker way than rJava's to this process's
# JVM. It is optional, so it is loaded by hand, after rJava has loaded libjvm.

# The C `routines`, and whether they are `in_use`. If they never will be, calls
# go through rJava, for the reason in `why_not`.
jni <- new.env(parent = emptyenv())

# The exported wrappers are `plain$call(plain$density, ...)` and the like, since
# one more R function would add a fifth to a small call. With JNI, that is a
# .Call(), and C hands anything unusual to the R function that it stands for.
plain <- new.env(parent = emptyenv())

long_ways <- function() {
  list(density = density_of, tail = tail_of, quantile = quantile_of, likelihood = likelihood)
}

use_jni <- function(in_use) {
  jni$in_use <- in_use
  ways <- if (in_use) {
    c(call = .Call, lapply(jni$routines[names(long_ways())], `[[`, "address"))
  } else {
    c(call = function(long_way, ...) long_way(...), long_ways())
  }
  list2env(ways, plain)
}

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
  jni$routines <- unclass(getDLLRegisteredRoutines(dll)$.Call)
  on.exit(rJava::.jcall(object, "V", "withdraw", check = FALSE))
  rJava::.jcall(object, "V", "offer")
  if (!.Call("open", topenv(), names(family_table), PACKAGE = "gkwjava")) {
    return(close_jni("the C library could not reach the JVM that rJava started"))
  }
  jni$opened_from <- home
  use_jni(TRUE)
}

# Functions that outlive the namespace go on through rJava.
close_jni <- function(why) {
  jni$why_not <- why
  use_jni(FALSE)
  if (!is.null(jni$opened_from)) {
    .Call("close", PACKAGE = "gkwjava")
    library.dynam.unload("gkwjava", jni$opened_from)
  }
  jni$routines <- jni$opened_from <- NULL
}

# A chunk goes from its place in the vector straight to Java.
send_by_jni <- function(head, body, positions) {
  skip <- if (is.null(positions)) 0 else positions[[1]] - 1
  count <- length(if (is.null(positions)) body else positions)
  .Call("send", head, body, skip, count, PACKAGE = "gkwjava")
}
