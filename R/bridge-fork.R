# A forked child inherits a JVM without its garbage collector's threads, and
# hangs at the first collection. So it talks to a helper process instead.

jvm_is_inherited <- function() {
  if (!jvm_started()) {
    return(FALSE)
  }
  threads <- Sys.glob("/proc/self/task/*/comm")
  if (length(threads) > 0) {
    return(!any(vapply(threads, is_vm_thread, NA)))
  }
  Sys.getpid() != bridge$loaded_in || in_parallel_child()
}

is_vm_thread <- function(file) {
  name <- tryCatch(readLines(file), condition = function(gone) "")
  identical(name, "VM Thread")
}

in_parallel_child <- function() {
  isNamespaceLoaded("parallel") &&
    get0("isChild", asNamespace("parallel"), ifnotfound = function() FALSE)()
}
