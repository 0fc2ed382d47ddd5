# Large samples, through their summaries.

x <- draw_sample(1e6)
report(
  "The same plain vector again, n = 1e6",
  lapply(c("llgkw", "grgkw", "hsgkw"), versus, at_new_parameters(x), rounds = 5)
)

report("A vector never seen before, n = 1e6", list(
  versus("llgkw", function(f, i) {
    x[1] <<- runif(1)
    f(truth, x)
  })
))

small <- gkwjava::gkw_sample(x)
large <- do.call(c, lapply(1:10, function(i) gkwjava::gkw_sample(draw_sample(1e7))))
timed <- function(f, data) {
  call <- at_new_parameters(data)
  function(i) call(f, i)
}
times <- time_each(list(
  timed(ours("llgkw"), small), timed(ours("llgkw"), large), timed(rival("llgkw"), x)
))
report("llgkw on a gkw_sample", list(data.frame(
  n_1e6_us = 1e6 * times[1], n_1e8_us = 1e6 * times[2],
  growth = times[2] / times[1], rival_at_1e6_over_ours = times[3] / times[1],
  kilobytes_at_1e8 = length(serialize(large, NULL)) / 1000
)))
