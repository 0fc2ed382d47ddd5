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
  "{p <- runif(2000); repeat qgkw(p, 2, 3, 1e8, 1e8)}",
  "{x <- runif(1e6); repeat hsgkw(c(900, 1e5, 1, 1, 1), x)}",
  "repeat confint(gkw_fit(runif(2000)))",
  "{x <- runif(3e7); repeat hsgkw(1:5, x)}",
  "{x <- runif(3e5); repeat gkw_reg(round(rev(x), 3) ~ x, family = 'gkw', rounded = 1e-3)}"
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

test_that("a change in place is seen, in a cached vector and in a later chunk", {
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

# Medians of a symmetric distribution, in one request that outlasts several polls.
slow_medians <- function(progress, n = 1e5) {
  request <- NULL
  record <- function(send, head, body) {
    if (is.null(request)) request <<- head[-1]
    send(head, body)
  }
  with_send(record, qbeta_(rep(0.5, 30), 1e6, 1e6 - 1)) # nolint: object_usage_linter.
  call_java(request, rep(0.5, n), progress)
}

test_that("calls made while slow work is pending are served, and it finishes", {
  inner <- list()
  outer <- slow_medians(function(count) {
    # As long as the outer result, whose array it must not share.
    inner <<- c(inner, list(c(count, range(dkw(rep(0.125, 1e5), 2, 1)))))
    if (length(inner) == 1) expect_figures(gkw_fit(agriculture, "kw")$loglik, "5.292")
  })
  expect_equal(range(outer), c(0.5, 0.5))
  expect_gt(length(inner), 0)
  expect_equal(unlist(inner), rep(c(0, 0.25, 0.25), length(inner)))
})

test_that("work is cancelled when R leaves the call", {
  job <- NULL
  leave <- function(count) {
    job <<- bridge$sequence
    stop("leaving")
  }
  expect_error(slow_medians(leave), "leaving")
  expect_error(call_java(c(operation[["wait"]], job)), "not pending")
})

test_that("the reply to an earlier request is never read", {
  old <- NULL
  with_send(function(send, head, body) old <<- send(head, body), dkw(0.25, 2, 1))
  expect_error(
    with_send(function(send, head, body) old, dkw(0.125, 2, 1)),
    "reply to this call was lost",
    class = "gkw_java_error"
  )
  expect_equal(dkw(0.125, 2, 1), 0.25)
})

test_that("a call between two reads of a long reply does not replace it", {
  intruded <- FALSE
  intrude <- function(send, head, body) {
    buffer <- send(head, body)
    if (!intruded) {
      intruded <<- TRUE
      dkw(rep(0.125, 40), 2, 1)
    }
    buffer
  }
  expect_equal(with_send(intrude, dkw(rep(0.25, 40), 2, 1)), rep(0.5, 40))
  # Only rJava reads twice, and R may collect garbage and run finalizers in between.
  reader <- environment(choose_channel()$send)
  release <- reader$release_pinned
  withr::defer(reader$release_pinned <- release)
  intruded <- FALSE
  reader$release_pinned <- function(n) intrude(function(...) NULL)
  expect_equal(without_jni(dkw(rep(0.25, 40), 2, 1)), rep(0.5, 40))
  expect_true(intruded)
})

test_that("an interrupt between sending and reading leaves nothing to misread", {
  llkw(c(2, 1), 0.25)
  interrupt <- function(send, head, body) {
    send(head, body)
    signalCondition(structure(class = c("interrupt", "condition"), list()))
  }
  expect_null(tryCatch(with_send(interrupt, llkw(c(2, 1), 0.125)), interrupt = function(i) NULL))
  expect_equal(llkw(c(2, 1), 0.25), log(2))
})

test_that("a Java exception is cleared, and is a classed error of the call that threw it", {
  throw <- function(...) rJava::.jcall("java/lang/Integer", "I", "parseInt", "x", check = FALSE)
  failing <- function(send, head, body) {
    buffer <- send(c(0, operation[["cancel"]], 0), body)
    throw()
    buffer
  }
  expect_error(with_send(failing, dkw(0.5)), "NumberFormatException", class = "gkw_java_error")
  expect_false(as.logical(rJava::.jcheck(silent = TRUE)))
  # One that another package left pending does no harm.
  llkw(c(2, 3), 0.25)
  throw()
  expect_equal(llkw(c(2, 1), 0.25), log(2))
  throw()
  expect_equal(dkw(rep(0.25, 40), 2, 1), rep(0.5, 40))
  rJava::.jcheck(silent = TRUE)
})

test_that("numbers keep their names and bits through the layout", {
  fields <- list(a = c(1, NA, NaN, -Inf), empty = numeric(), longer_name = -3)
  expect_identical(decode_fields(encode_fields(fields)), fields)
  expect_identical(decode_fields(encode_fields(list())), list())
})

test_that("flags, texts and NULL go as numbers", {
  expect_identical(
    encode_fields(list(a = TRUE, b = "\u00e9x", c = NULL)),
    c(1, 97, 1, 1, 1, 98, 2, 233, 120, 1, 99, 0)
  )
  expect_identical(decode_fields(c(1, 97, -1, 1, 98, -2, 233)), list(a = "", b = "\u00e9"))
})

test_that("a malformed reply is refused", {
  whole <- encode_fields(list(ab = 1:3))
  for (n in seq_len(length(whole) - 1)) {
    expect_error(decode_fields(whole[seq_len(n)]), class = "gkw_java_error")
  }
  for (size in c(NA, 0.5, 1e300, -1e9, Inf)) {
    expect_error(decode_fields(replace(whole, 1, size)), class = "gkw_java_error")
    expect_error(decode_fields(replace(whole, 4, size)), class = "gkw_java_error")
  }
})

test_that("slow work shows a line and then clears it, and quick work shows nothing", {
  slow <- progress_line("Step %d", patience = 0, wanted = TRUE)
  expect_identical(capture_messages(lapply(list(12.7, NULL), slow)), c("\rStep 12", "\r       \r"))
  quick <- progress_line("Step %d", patience = 1000, wanted = TRUE)
  expect_silent(lapply(list(1, NULL), quick))
})
