# Runs a function in a new R process, under a time limit.
in_new_process <- function(code, ..., env = character(), libpath = .libPaths()) {
  skip_on_cran()
  skip_if_not_installed("callr")
  callr::r(
    code, list(...),
    libpath = libpath, env = c(callr::rcmd_safe_env(), env), timeout = 180
  )
}

# Returns a library, in a new folder of this name, with a copy of the package.
copy_of_package <- function(name, env = parent.frame()) {
  library <- file.path(withr::local_tempdir(.local_envir = env), name)
  dir.create(library)
  file.copy(system.file(package = "gkwjava"), library, recursive = TRUE)
  library
}

# Ways to call `f` from `k` levels down, for use in any process.
nestings <- local(envir = new.env(parent = globalenv()), {
  handlers <- compiler::cmpfun(function(k, f) {
    if (k == 0) f() else tryCatch(handlers(k - 1, f), warning = stop, error = stop)
  })
  recursion <- compiler::cmpfun(function(k, f) if (k == 0) f() else recursion(k - 1, f))
  applying <- compiler::cmpfun(function(k, f) {
    if (k == 0) f() else lapply(k - 1, applying, f)[[1]]
  })
  list(handlers = handlers, recursion = recursion, applying = applying)
})

# Runs code with every request going through call_java() and rJava.
without_jni <- function(code) {
  choose_channel()
  in_use <- jni$in_use
  on.exit(use_jni(in_use))
  use_jni(FALSE)
  code
}

skip_without_jni <- function() skip_if(gkw_info()$channel != "JNI", "the JNI channel is not built")

# Runs code with another send() in the channel to this process's JVM, and no way round it.
with_send <- function(replacement, code) {
  channel <- choose_channel()
  state <- bridge
  in_use <- jni$in_use
  on.exit({
    state$jvm <- channel
    use_jni(in_use)
  })
  state$jvm$send <- function(head, body, positions = NULL) {
    replacement(channel$send, head, slice(body, positions))
  }
  list2env(c(call = function(long_way, ...) long_way(...), long_ways()), plain)
  code
}

skip_unless_xss_limits_r <- function() {
  skip_if(on_windows_or_mac(), "the JVM uses all of R's stack here")
}
