# The JNI channel, src/channel.c: a quicker way than rJava's to this process's
# JVM. It is optional, so it is loaded by hand, once rJava can reach Java.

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
    c(call = .Call, jni$routines[names(long_ways())])
  } else {
    c(call = function(long_way, ...) long_way(...), long_ways())
  }
  list2env(ways, plain)
}

# Puts JNI in use if it answers as rJava does. `object` is the Bridge that both lead to.
open_jni <- function(object) {
  if (is.null(jni$why_not)) jni$why_not <- reason_to_skip_jni()
  if (!is.null(jni$why_not)) {
    return()
  }
  expected <- sample_replies()
  # An interrupt gives no reason, so the next call tries again.
  on.exit(close_jni(jni$why_not))
  jni$why_not <- tryCatch(
    {
      connect_jni(object)
      # C takes a call only at a depth that R has sent from, so the first round may go through R.
      same <- vapply(1:2, function(round) identical(sample_replies(), expected, FALSE, FALSE), NA)
      if (!all(same)) stop("its replies are not those of rJava")
    },
    error = function(e) paste("the C library failed:", gsub("\\s+", " ", conditionMessage(e)))
  )
  if (is.null(jni$why_not)) on.exit()
}

reason_to_skip_jni <- function() {
  if (!check_flag(getOption("gkwjava.jni", TRUE), "options(gkwjava.jni)")) {
    "options(gkwjava.jni) was FALSE at the first call"
  } else if (.Machine$sizeof.pointer < 8) {
    "the C library is for 64-bit R"
  } else if (length(dir(system.file("libs", package = "gkwjava"), recursive = TRUE)) == 0) {
    "gkwjava was installed without its C library; the install log says why"
  }
}

# One request for each routine of the C, with new and cached data, and short and long replies.
# The Kumaraswamy family is the one for which Java loads the fewest classes.
sample_replies <- function() {
  x <- seq_len(inline_values + 1) / 32
  cache$last <- nothing_cached
  list(
    dkw(x, 2, 3), pkw(0.5, 2, 3), qkw(0.5, 2, 3), llkw(c(2, 3), x), hskw(c(2, 3), x),
    call_java(operation[["info"]])
  )
}

connect_jni <- function(object) {
  lister <- getNativeSymbolInfo("JNI_GetCreatedJavaVMs", jvm_library())$address
  home <- getNamespaceInfo("gkwjava", "path")
  dll <- library.dynam("gkwjava", "gkwjava", dirname(home))
  jni$loaded_from <- home
  jni$routines <- lapply(getDLLRegisteredRoutines(dll)$.Call, `[[`, "address")
  on.exit(rJava::.jcall(object, "V", "withdraw", check = FALSE))
  rJava::.jcall(object, "V", "offer")
  if (!.Call("open", lister, topenv(), names(family_table), PACKAGE = "gkwjava")) {
    stop("it could not reach the JVM that rJava started")
  }
  use_jni(TRUE)
}

# Returns R's record of the running JVM's library, which must never be unloaded. On macOS rJava
# has made one. Elsewhere the system gives dyn.load() the copy that is already in memory.
jvm_library <- function() {
  loaded <- getLoadedDLLs()
  known <- match(c("libjvm", "jvm"), names(loaded), nomatch = 0)
  if (any(known > 0)) {
    return(loaded[[max(known)]])
  }
  dyn.load(now = FALSE, jvm_file(
    java_property("sun.boot.library.path"), java_property("java.vm.name"),
    rJava::.jcall("java/lang/System", "S", "mapLibraryName", "jvm")
  ))
}

# A Java may have several VMs, each in a folder named after it.
jvm_file <- function(library_path, vm_name, file_name) {
  kind <- regmatches(vm_name, regexpr("Client|Minimal|Zero", vm_name))
  folders <- strsplit(library_path, .Platform$path.sep, fixed = TRUE)[[1]]
  files <- file.path(folders, c(tolower(kind), "server")[[1]], file_name)
  c(files[file.exists(files)], files)[[1]]
}

# Functions that outlive the namespace go on through rJava.
close_jni <- function(why) {
  jni$why_not <- why
  use_jni(FALSE)
  if (!is.null(jni$routines)) .Call("close", PACKAGE = "gkwjava")
  if (!is.null(jni$loaded_from)) library.dynam.unload("gkwjava", jni$loaded_from)
  jni$routines <- jni$loaded_from <- NULL
}

# A chunk goes from its place in the vector straight to Java.
send_by_jni <- function(head, body, positions) {
  skip <- if (is.null(positions)) 0 else positions[[1]] - 1
  count <- length(if (is.null(positions)) body else positions)
  .Call("send", head, body, skip, count, PACKAGE = "gkwjava")
}
