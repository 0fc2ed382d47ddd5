owners <- c(
  "we start Java" = "NULL",
  "another package started Java" = "rJava::.jinit()",
  "the user asks for a small stack" = "options(java.parameters = '-Xss1m')"
)

# Sweeps each nesting from beyond R's limit up to the top, so that the first
# call is the deepest. Data and parameters differ from one call to the next.
sweep_depths <- function(setup, nestings) {
  eval(str2lang(setup))
  library(gkwjava)
  outcome <- function(nest, k) {
    x <- seq_len(30) / (31 + k)
    a <- 1 + k / 1000
    exact <- a * x^(a - 1)
    calls <- function() c(dkw(x, a, 1), llkw(c(1, 1), x), llkw(c(a, 1), x))
    value <- tryCatch(suppressWarnings(nest(k, calls)), error = conditionMessage)
    # The other channel may now hold other data.
    after <- if (!is.character(value) || k %% 2 == 0) llkw(c(a, 1), x) else -sum(log(exact))
    if (abs(after + sum(log(exact))) > 1e-12) {
      "wrong afterward"
    } else if (is.character(value)) {
      if (grepl("^(C stack usage|evaluation nested too deeply)", value)) "R's limit" else value
    } else if (max(abs(value - c(exact, 0, -sum(log(exact))))) < 1e-12) {
      "right"
    } else {
      "wrong"
    }
  }
  lapply(nestings, function(nest) {
    fits <- function(k) tryCatch(nest(k, function() TRUE), error = function(e) FALSE)
    limit <- 0
    for (step in 2^(12:0)) if (fits(limit + step)) limit <- limit + step
    first <- tryCatch(suppressWarnings(nest(0.8 * limit - (0.8 * limit) %% 1, function() {
      dkw(0.25, 2, 1)
    })), error = conditionMessage)
    depths <- unique(round(seq(limit + 1, 0, length.out = 50)))
    list(first = first, share = depths / limit, seen = vapply(depths, outcome, "", nest = nest))
  })
}
environment(sweep_depths) <- globalenv()

for (owner in names(owners)) {
  test_that(paste("deep calls are right, or R's own error, when", owner), {
    for (sweep in in_new_process(sweep_depths, owners[[owner]], nestings)) {
      expect_equal(sweep$first, 0.5)
      expect_setequal(sweep$seen, c("right", "R's limit"))
      expect_setequal(sweep$seen[sweep$share < 0.85], "right")
    }
  })

  test_that(paste("searches give the same bits at depth 180 when", owner), {
    seen <- in_new_process(function(setup, nest, x) {
      eval(str2lang(setup))
      library(gkwjava)
      search <- function() {
        list(optim(c(1, 1), llkw, grkw, data = x, method = "BFGS"), gkw_fit(x, "ekw"))
      }
      list(deep = nest(180, search), top = search(), again = nest(180, search))
    }, owners[[owner]], nestings$recursion, agriculture)
    expect_identical(seen$deep, seen$top)
    expect_identical(seen$again, seen$top)
    expect_figures(-seen$deep[[1]]$value, "5.292")
  })
}

test_that("our own JVM serves deep calls itself", {
  helper <- in_new_process(function(nest) {
    nest(250, function() gkwjava::dkw(0.5))
    asNamespace("gkwjava")$bridge$helper
  }, nestings$recursion)
  expect_null(helper)
})

test_that("a call that overflows in spite of the check is made again", {
  skip_unless_xss_limits_r()
  values <- in_new_process(function() {
    rJava::.jinit(parameters = "-Xss1m")
    gkwjava::llkw(c(2, 3), 0.25)
    state <- asNamespace("gkwjava")$bridge
    calls <- list(function() gkwjava::llkw(c(2, 1), 0.25), function() gkwjava::dkw(0.25, 2, 1))
    deep <- vapply(calls, function(call) {
      state$proven <- Inf
      state$refused <- Inf
      asNamespace("gkwjava")$deeper_by(2^21, call)
    }, 0)
    c(deep, rJava::.jcheck(silent = TRUE), is.null(state$helper))
  })
  expect_equal(values, c(log(2), 0.5, 0, 0))
})

test_that("the stack flag is the user's, or else covers R's limit", {
  withr::local_envvar(JAVA_TOOL_OPTIONS = NA, `_JAVA_OPTIONS` = NA)
  withr::local_options(java.parameters = "-Xmx1g")
  expect_gt(flag_bytes(stack_flag()), max(0, Cstack_info()[["size"]], na.rm = TRUE))
  withr::local_envvar(JAVA_TOOL_OPTIONS = "-Dx=1 -Xss3M")
  expect_identical(flag_bytes(stack_flag()), 3 * 2^20)
  withr::local_options(java.parameters = c("-Xss1m", "-Xss900k"))
  expect_identical(flag_bytes(stack_flag()), 900 * 1024)
})

# Windows has no forks, which all that follows needs.
skip_on_os("windows")

# Enough calls and garbage to need Java's collector, and every kind of reply.
workload <- function(seed) {
  set.seed(seed)
  x <- gkwjava::rgkw(30000, 2, 3, 1.5, 2, 1.8)
  total <- 0
  for (i in 1:2500) total <- total + gkwjava::llkw(c(2, 3), x[i + 1:2000])
  list(
    total, gkwjava::hsgkw(1:5, x), gkwjava::qgkw(c(NA, NaN, x), 2, 3, 4, 5),
    gkwjava::gkw_fit(x[1:50], "ekw"),
    tryCatch(gkwjava::gkw_sample(2), error = conditionMessage)
  )
}
environment(workload) <- globalenv()

before_fork <- list(
  "before Java has started" = "loadNamespace('gkwjava')",
  "after we started Java" = "gkwjava::llkw(c(2, 3), 0.5)",
  "after another package started Java" = "rJava::.jinit()"
)

for (when in names(before_fork)) {
  test_that(paste("children forked", when, "return the parent's bits"), {
    results <- in_new_process(function(setup, workload) {
      options(java.parameters = "-Xmx48m")
      eval(str2lang(setup))
      children <- parallel::mclapply(1:2, workload, mc.cores = 2)
      list(children, lapply(1:2, workload))
    }, before_fork[[when]], workload)
    expect_identical(results[[1]], results[[2]])
  })
}

test_that("a child has one helper, without sockets, which ends with it", {
  skip_if_not(dir.exists("/proc/self"))
  seen <- in_new_process(function() {
    helpers <- function() {
      Filter(function(process) {
        line <- tryCatch(
          readBin(file.path(process, "cmdline"), "raw", 1e4),
          condition = function(gone) raw()
        )
        words <- rawToChar(line[line != 0])
        grepl(paste0("bridge.Helper", tempdir()), words, fixed = TRUE, useBytes = TRUE)
      }, Sys.glob("/proc/[0-9]*"))
    }
    gkwjava::dkw(0.5)
    during <- parallel::mccollect(parallel::mcparallel({
      for (i in 1:3) gkwjava::dkw(0.5)
      files <- function(process) Sys.readlink(Sys.glob(file.path(process, "fd", "*")))
      opened <- setdiff(files(helpers()), files("/proc/self"))
      c(length(helpers()), sum(grepl("^socket:", opened)))
    }))[[1]]
    while (length(helpers()) > 0) Sys.sleep(0.1)
    during
  })
  expect_equal(seen, c(1, 0))
})

test_that("a child recovers from closed connections, and can fork again", {
  values <- in_new_process(function() {
    value <- function(...) gkwjava::llkw(c(2, 1), 0.25)
    value()
    parallel::mccollect(parallel::mcparallel({
      first <- value()
      inner <- parallel::mclapply(1:2, value, mc.cores = 2)
      closeAllConnections()
      c(first, unlist(inner), value())
    }))[[1]]
  })
  expect_equal(values, rep(log(2), 4))
})

test_that("a helper that cannot start is an error, not a hang", {
  message <- in_new_process(function() {
    gkwjava::dkw(0.5)
    options(java.parameters = "-XX:+NoSuchFlag")
    job <- parallel::mcparallel(tryCatch(gkwjava::dkw(0.5), error = conditionMessage))
    parallel::mccollect(job)[[1]]
  })
  expect_match(message, "helper of this forked process stopped")
})

test_that("a damaged sample is named in a child too, and the next call works", {
  seen <- in_new_process(function() {
    library(gkwjava)
    good <- gkw_sample(c(0.25, 0.5))
    uses <- list(nobs, function(s) llkw(2:3, s), function(s) c(good, s), gkw_fit)
    check <- function() {
      classes <- lapply(list("text", good$state * c(1, rep(1.5, 10))), function(state) {
        bad <- utils::modifyList(good, list(state = state))
        lapply(uses, function(use) tryCatch(use(bad), error = function(e) class(e)[[1]]))
      })
      list(unique(unlist(classes)), nobs(good))
    }
    list(check(), parallel::mccollect(parallel::mcparallel(check()))[[1]])
  })
  expect_identical(seen, rep(list(list("gkw_damaged", 2)), 2))
})

test_that("a helper that is killed, idle or at work, is an error and is replaced", {
  skip_if_not(file.exists(sprintf("/proc/self/task/%d/children", Sys.getpid())))
  seen <- in_new_process(function() {
    library(gkwjava)
    dkw(0.5)
    parallel::mccollect(parallel::mcparallel({
      kill <- function(...) {
        children <- sprintf("/proc/self/task/%d/children", Sys.getpid())
        tools::pskill(scan(children, quiet = TRUE), tools::SIGKILL)
      }
      class_of <- function(code) tryCatch(code, error = function(e) class(e)[[1]])
      llkw(c(2, 3), 0.25)
      kill()
      idle <- list(class_of(llkw(c(2, 1), 0.25)), llkw(c(2, 1), 0.25))
      suppressMessages(trace("Sys.sleep", as.call(list(kill)), print = FALSE))
      c(idle, class_of(qbeta_(rep(0.5, 1e5), 1e6, 1e6)), dkw(0.25, 2, 1))
    }))[[1]]
  })
  expect_equal(seen, list("gkw_java_setup", log(2), "gkw_java_setup", 0.5))
})

test_that("a call in the middle of an exchange is refused, and the exchange ends well", {
  seen <- in_new_process(function() {
    gkwjava::dkw(0.5)
    parallel::mccollect(parallel::mcparallel({
      gkwjava::dkw(0.5)
      inner <- NULL
      intrude <- function() {
        if (is.null(inner)) inner <<- tryCatch(gkwjava::dkw(0.1), error = class)
      }
      suppressMessages(trace("readBin", as.call(list(intrude)), print = FALSE))
      list(range(gkwjava::dkw(rep(0.25, 40), 2, 1)), inner[[1]])
    }))[[1]]
  })
  expect_equal(seen, list(c(0.5, 0.5), "gkw_busy"))
})

test_that("with no list of threads, as on macOS, any forked child does without a JVM", {
  seen <- in_new_process(function() {
    barred <- function() asNamespace("gkwjava")$fork_bars_jvm(threads = character())
    in_child <- function() parallel::mccollect(parallel::mcparallel(barred()))[[1]]
    c(loaded_in_child = in_child(), parent = barred(), loaded_in_parent = in_child())
  })
  expect_identical(seen, c(loaded_in_child = TRUE, parent = FALSE, loaded_in_parent = TRUE))
})
