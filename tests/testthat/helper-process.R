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
