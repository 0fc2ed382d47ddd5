# Data larger than the Java heap, many small calls, and interrupts. It needs about 5 GB.

live_heap_mb <- function() {
  gc()
  runtime <- rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime")
  rJava::.jcall(runtime, "V", "gc")
  used <- rJava::.jcall(runtime, "J", "totalMemory") -
    rJava::.jcall(runtime, "J", "freeMemory")
  used / 2^20
}

report("Nanoseconds a value, on new data", lapply(10^(6:8), function(n) {
  x <- draw_sample(n)
  each <- function(call) {
    seconds <- replicate(max(3, 3e7 / n), {
      x <<- c(x[-1], x[[1]]) # No chunk is one that Java remembers.
      elapsed(call())
    })
    1e9 / n * median(seconds)
  }
  data.frame(
    n,
    llgkw = each(function() gkwjava::llgkw(truth, x)),
    grgkw = each(function() gkwjava::grgkw(truth, x)),
    hsgkw = each(function() gkwjava::hsgkw(truth, x)),
    dgkw = each(function() gkwjava::dgkw(x, 2, 3, 1.5, 2, 1.8)),
    pgkw = each(function() gkwjava::pgkw(x, 2, 3, 1.5, 2, 1.8)),
    rkw = each(function() gkwjava::rkw(n, 2, 3)),
    live_heap_mb = live_heap_mb(), heap_limit_mb = gkwjava::gkw_info()$heap_mb
  )
}))

x <- draw_sample(50)
small_calls <- function(count) {
  for (i in seq_len(count / 2)) {
    gkwjava::hsgkw(truth, x)
    gkwjava::dkw(x, 2, 3)
  }
  data.frame(live_heap_mb = live_heap_mb(), r_heap_mb = sum(gc()[, 2]))
}
report(
  "Memory before and after a million small calls",
  list(small_calls(1000), small_calls(1e6))
)

interrupt_delay <- function(call) {
  sent <- now() + 3
  system(sprintf("(sleep 3; kill -INT %d)", Sys.getpid()), wait = FALSE)
  tryCatch(repeat eval(call, environment(interrupt_delay)), interrupt = function(condition) NULL)
  data.frame(call = deparse(call), seconds = now() - sent)
}
x <- runif(3e7)
library(gkwjava)
report("Delay after Ctrl-C", lapply(
  expression(qgkw(x, 2, 3, 1e8, 1e8), hsgkw(truth, x), confint(gkw_fit(x[1:2000]))),
  interrupt_delay
))
