skip_on_os("windows")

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
