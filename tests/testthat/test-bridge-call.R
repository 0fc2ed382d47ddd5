test_that("data larger than the heap crosses in chunks", {
  errors <- in_new_process(function() {
    options(java.parameters = "-Xmx32m")
    library(gkwjava)
    set.seed(1)
    x <- rkw(6e6, 2, 1)
    n <- length(x)
    c(
      llkw(c(3, 1), x) / -sum(log(3 * x^2)),
      grkw(c(3, 1), x)[1] / (-n / 3 - sum(log(x))),
      hsbeta(c(3, 0), x)[1] / (n / 9),
      llkw(c(3, 1), gkw_sample(x, rep(2, n))) / -sum(2 * log(3 * x^2)),
      range(dkw(x, c(2, 3), 1) / (c(2, 3) * x^c(1, 2))),
      range(pbeta_(x, 2, 0) / x^2)
    ) - 1
  })
  expect_lt(max(abs(errors)), 1e-12)
})

test_that("results of many different lengths do not fill the heap", {
  total <- in_new_process(function() {
    options(java.parameters = "-Xmx32m")
    x <- rep(0.5, 60000)
    sum(vapply(1:300, function(i) mean(gkwjava::dkw(x[-(1:i)])), 0))
  })
  expect_equal(total, 300)
})

long_calls <- c(
  "qgkw(runif(1e7), 2, 3, 1e8, 1e8)",
  "repeat confint(gkw_fit(runif(2000)))",
  "{x <- runif(3e7); repeat hsgkw(1:5, x)}"
)

for (call in long_calls) {
  test_that(paste("an interrupt stops", call, "and the next call works"), {
    skip_on_cran()
    skip_if_not_installed("callr")
    session <- callr::r_session$new(wait_timeout = 60000)
    withr::defer(session$close())
    session$run(function() library(gkwjava))
    session$run(function() dkw(0.5))
    session$call(function(call) {
      tryCatch(eval(str2lang(call)), interrupt = function(condition) "stopped")
    }, list(call))
    Sys.sleep(2)
    session$interrupt()
    # The limit only guards against a hang: bench/scale.R measures the delay.
    expect_identical(session$poll_process(20000), "ready")
    expect_identical(session$read()$result, "stopped")
    expect_equal(session$run(function() qbeta_(rep(0.5, 5000), 3, 2)), rep(0.5, 5000))
  })
}

test_that("a change in place is seen, in a held vector and in a later chunk", {
  skip_if_not_installed("data.table")
  changes <- in_new_process(function() {
    vapply(c(1000, 2^20 + 30000), function(n) {
      table <- data.table::data.table(x = seq_len(n) / (n + 1))
      before <- gkwjava::llkw(c(2, 1), table$x)
      data.table::set(table, as.integer(n - 5), "x", table$x[n - 5] / 2)
      gkwjava::llkw(c(2, 1), table$x) - before
    }, 0)
  })
  expect_equal(changes, c(log(2), log(2)))
})
