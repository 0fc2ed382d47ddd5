# What a fit costs in a new process, while Java is still compiling. The other ratios are warm.

# Fits are timed in stretches, which end at these counts.
ends <- c(1, 10, 100, 300, 1000, 3000)

# Returns the seconds that each stretch takes. `setup` is not timed.
stretches <- function(setup, samples, start, ends) {
  eval(setup)
  done <- 0
  vapply(ends, function(end) {
    began <- Sys.time()
    for (i in (done + 1):end) {
      optim(start, llgkw, grgkw, data = samples[[i %% length(samples) + 1]], method = "BFGS")
    }
    done <<- end
    as.double(Sys.time() - began, units = "secs")
  }, 0)
}
environment(stretches) <- globalenv()

setups <- list(
  ours = quote({
    library(gkwjava)
    gkw_info()
  }),
  # Java then lacks the package's flags for its compiler.
  ours_in_another_jvm = quote({
    rJava::.jinit()
    library(gkwjava)
    gkw_info()
  }),
  gkwdist = if (has_gkwdist) quote(library(gkwdist))
)
samples <- replicate(50, draw_sample(100), simplify = FALSE)

# One thread is gkwdist's best at this size.
in_new_process <- function(setup) {
  callr::r(stretches, list(setup, samples, unname(truth), ends), env = c(OMP_NUM_THREADS = "1"))
}
rounds <- replicate(3, sapply(Filter(Negate(is.null), setups), in_new_process))
seconds <- apply(rounds, 1:2, median)

times <- data.frame(up_to_fit = ends, 1000 * seconds / diff(c(0, ends)))
if (has_gkwdist) {
  times$ratio <- seconds[, "gkwdist"] / seconds[, "ours"]
  times$ratio_so_far <- cumsum(seconds[, "gkwdist"]) / cumsum(seconds[, "ours"])
}
report("Milliseconds for optim() of GKw at n = 100, from when Java has started", list(times))
