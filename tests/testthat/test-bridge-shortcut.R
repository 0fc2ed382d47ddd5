# A seeded mixture of small calls, with good and bad arguments. Likelihoods draw on few points and
# data sets, so that a gradient often follows a value that differs from it in one respect alone.
small_calls <- function(count) {
  pick <- function(...) list(...)[[sample.int(...length(), 1)]]
  odd <- function() {
    pick(
      0, -1, 2L, NA, NaN, Inf, TRUE, "1", NULL, numeric(), c(a = 0.5), matrix(0.5), factor(3),
      I(0.5), list(0.5), c(0.25, 2), runif(3), runif(25), runif(26), 1i
    )
  }
  usually <- function(value) if (runif(1) < 0.9) value else odd()
  elementwise <- function() {
    family <- sample(names(family_table), 1)
    prefix <- sample(c("d", "p", "q"), 1)
    flags <- as.list(runif(1 + (prefix != "d")) < 0.5)
    values <- c(list(runif(pick(1, 1, 3))), exp(rnorm(family_table[[family]]$size)), flags)
    as.call(c(as.name(paste0(prefix, sub("beta", "beta_", family))), lapply(values, usually)))
  }
  samples <- list(runif(40), runif(40), runif(900), runif(3000), c(0.5, 1), gkw_sample(runif(9)))
  search <- function() {
    family <- pick("kw", "beta")
    par <- pick(c(2, 3), c(a = 2, b = 3 + 2^-51), 2:3, c(900, 1e5), c(-1, 1))
    data <- do.call(pick, samples)
    lapply(c("gr", "ll", "gr", "ll", "hs", "gr"), function(order) {
      switch(sample.int(12, 1),
        family <<- setdiff(c("kw", "beta"), family),
        par <<- par * (1 + 2^-52),
        data <<- do.call(pick, samples)
      )
      call(paste0(order, family), usually(par), usually(data))
    })
  }
  c(replicate(count, elementwise()), unlist(replicate(count / 5, search(), simplify = FALSE)))
}

# Each call's value or error, and its warnings.
outcomes <- function(calls) {
  describe <- function(condition) c(class(condition), conditionMessage(condition))
  lapply(calls, function(call) {
    warnings <- NULL
    note <- function(warning) {
      warnings <<- c(warnings, describe(warning))
      invokeRestart("muffleWarning")
    }
    value <- withCallingHandlers(
      tryCatch(eval(call, asNamespace("gkwjava")), error = describe),
      warning = note
    )
    list(value, warnings)
  })
}
environment(outcomes) <- globalenv()

calls <- seeded(1, small_calls(600))
expected <- without_shortcut(outcomes(calls))

expect_same_bits <- function(seen) {
  same <- mapply(identical, seen, expected, MoreArgs = list(num.eq = FALSE, single.NA = FALSE))
  expect_identical(which(!same), integer())
}

test_that("the shortcut gives the bits, warnings and errors of the long way", {
  expect_same_bits(outcomes(calls))
})

test_that("so it does in a fork, and leaves the parent's answers alone", {
  skip_on_cran()
  skip_on_os("windows")
  expect_same_bits(parallel::mccollect(parallel::mcparallel(outcomes(calls)))[[1]])
  expect_same_bits(outcomes(calls))
})

test_that("so it does when calls go by turns too deep for another package's JVM", {
  skip_on_os("windows")
  seen <- in_new_process(function(outcomes, calls) {
    rJava::.jinit(parameters = "-Xss1m")
    state <- asNamespace("gkwjava")
    turns <- split(calls, seq_along(calls) %/% 7)
    at_depth <- function(turn, bytes) state$deeper_by(bytes, function() outcomes(turn))
    seen <- Map(at_depth, turns, rep_len(c(0, 2^21), length(turns)))
    list(do.call(c, unname(seen)), !is.null(state$bridge$helper))
  }, outcomes, calls)
  expect_same_bits(seen[[1]])
  expect_true(seen[[2]])
})

# Counts the requests that some code makes, by any way.
crossings <- function(code) {
  counter <- environment(choose_channel()$shortcut)
  before <- c(counter$number, bridge$sequence)
  force(code)
  c(short = before[[1]] - counter$number, long = bridge$sequence - before[[2]])
}

test_that("plain calls take the shortcut, and a search's gradient comes with its value", {
  expect_identical(crossings(pgkw(1:21 / 22, 2L, c(a = 3))), c(short = 1, long = 0))
  for (warm_up in 1:2) grkw(c(1, 1), agriculture)
  search <- function(par) c(llkw(par, agriculture), grkw(par, agriculture))
  expect_identical(crossings(search(c(2, 3))), c(short = 1, long = 0))
  for (k in seq_len(pairs_after_gradient)) llkw(c(2, 3), agriculture)
  expect_identical(crossings(search(c(2, 4))), c(short = 2, long = 0))
})

test_that("a remembered gradient is not served after a change in place", {
  skip_if_not_installed("data.table")
  slopes <- in_new_process(function() {
    table <- data.table::data.table(x = c(0.25, 0.5))
    for (f in c(gkwjava::grkw, gkwjava::grkw, gkwjava::llkw)) f(c(1, 1), table$x)
    data.table::set(table, 1L, "x", 0.125)
    gkwjava::grkw(c(1, 1), table$x)
  })
  expect_equal(slopes, -2 - log(c(0.125 * 0.5, 0.875 * 0.5)))
})
