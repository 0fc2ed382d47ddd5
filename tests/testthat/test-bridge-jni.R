# A seeded mixture of small calls, with good and bad arguments. Likelihoods draw on few points and
# data sets, so that a gradient often follows a value that differs from it in one respect alone.
small_calls <- function(count) {
  pick <- function(...) list(...)[[sample.int(...length(), 1)]]
  odd <- function() {
    pick(
      0, -1, 2L, NA, NaN, Inf, TRUE, "1", NULL, numeric(), c(a = 0.5), matrix(0.5), factor(3),
      I(0.5), list(0.5), c(0.25, 2), runif(3), runif(26), 1i, 1:2, NA_integer_, c(NA, TRUE)
    )
  }
  usually <- function(value) if (runif(1) < 0.9) value else odd()
  elementwise <- function() {
    family <- sample(names(family_table), 1)
    prefix <- sample(c("d", "p", "q"), 1)
    flags <- as.list(runif(1 + (prefix != "d")) < 0.5)
    values <- c(list(runif(pick(1, 1, 3, 26))), exp(rnorm(family_table[[family]]$size)), flags)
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
expected <- without_jni(outcomes(calls))

expect_same_bits <- function(seen) {
  same <- mapply(identical, seen, expected, MoreArgs = list(num.eq = FALSE, single.NA = FALSE))
  expect_identical(which(!same), integer())
}

test_that("plain calls give the bits, warnings and errors of the long way through rJava", {
  expect_same_bits(outcomes(calls))
})

test_that("so they do in a fork, and leave the parent's answers alone", {
  skip_on_cran()
  skip_on_os("windows")
  expect_same_bits(parallel::mccollect(parallel::mcparallel(outcomes(calls)))[[1]])
  expect_same_bits(outcomes(calls))
})

test_that("so they do when calls go by turns too deep for another package's JVM", {
  skip_unless_xss_limits_r()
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

# Counts the requests that some code makes by the long way.
long_requests <- function(code) {
  before <- bridge$sequence
  force(code)
  bridge$sequence - before
}

test_that("plain calls are one step in C, on cached, new and summarised data", {
  skip_without_jni()
  # C goes no deeper in the stack than R has been.
  deeper_by(2^17, function() call_java(operation[["info"]]))
  long <- seeded(1, runif(10001))
  summary <- gkw_sample(long)
  expect_identical(long_requests(pgkw(long[1:2048], 2L, c(a = 3), long[1:2048])), 0)
  expect_identical(long_requests(for (n in c(5, 5, 10000)) hskw(2:3, long[1:n])), 0)
  for (data in list(long, summary)) {
    expect_gt(long_requests(llkw(2:3, data)), 0)
    expect_identical(long_requests(grkw(3:4, data)), 0)
  }
  expect_gt(long_requests(pgkw(long[1:2049])), 0)
})

test_that("ALTREP vectors are read by their values", {
  x <- sort(c(0.5, 0.125, 0.25)) # A wrapper that knows it is sorted.
  for (again in 1:2) {
    expect_equal(llkw(2:1, x), -sum(log(2 * x)))
    expect_equal(dkw(x, as.double(1:3), 1), 1:3 * x^(0:2))
    expect_equal(pkw(0:1, 2:3), c(0, 1))
    expect_equal(pkw(as.double(-5000:5000)), as.double(-5000:5000 > 0))
  }
})

# Every routine of the C file, with short and long replies, refusals and slow work.
every_routine <- function(x) {
  list(
    gkwjava::llkw(2:3, x), gkwjava::hsgkw(c(1, 2, 3, 4, 5), x), gkwjava::grkw(c(2, 3), x[-1]),
    gkwjava::dkw(x, 2L, x), gkwjava::qkw(0.5, 2, 3), gkwjava::dkw(c(a = 0.5), 2, 3),
    gkwjava::pkw(matrix(x), 2, 3), suppressWarnings(gkwjava::dkw(0.5, -1)), gkwjava::gkw_moments(2)
  )
}
environment(every_routine) <- globalenv()

test_that("the C code protects what it allocates", {
  skip_without_jni()
  seen <- in_new_process(function(x) {
    package <- asNamespace("gkwjava")
    package$deeper_by(2^17, gkwjava::gkw_info)
    routines <- package$jni$routines
    info <- c(1, package$operation[["info"]])
    # A collection takes so long that little but the routines themselves runs under torture.
    unlockBinding("tail_of", package)
    package$tail_of <- function(...) list(...)
    calls <- function() {
      list(
        .Call(routines$likelihood, "kw", 1, 2:3, x[-1]),
        .Call(routines$likelihood, "kw", 2, 3:4, x[-1]),
        .Call(routines$likelihood, "kw", 0, 3:4, x),
        .Call(routines$density, "kw", list(x, 2L, 1:47), FALSE),
        .Call(routines$quantile, "kw", list(0:1, 2L, 3L), TRUE, FALSE),
        .Call(routines$tail, "kw", list(quote(a + b)), NA, quote(c)),
        .Call(routines$send, info, x, 3, 5)
      )
    }
    calm <- calls()
    compiler::enableJIT(0)
    gctorture(TRUE)
    tortured <- calls()
    gctorture(FALSE)
    list(calm, tortured)
  }, agriculture)
  expect_identical(seen[[2]], seen[[1]])
  expect_identical(lengths(seen[[2]]), c(2L, 4L, 1L, 47L, 2L, 4L, 4L))
  expect_identical(seen[[2]][[6]], list("kw", list(quote(a + b)), NA, quote(c)))
})

test_that("the JVM's own checks of JNI find nothing", {
  skip_on_cran()
  skip_on_os("windows") # It has no echo program to write the marks.
  skip_without_jni()
  skip_if_not_installed("callr")
  log <- withr::local_tempfile()
  seen <- callr::r(stdout = log, stderr = "2>&1", timeout = 180, function(every_routine, x) {
    Sys.setenv(JAVA_TOOL_OPTIONS = "-Xcheck:jni") # Java says that it has picked this up.
    package <- asNamespace("gkwjava")
    mark <- function(text) system2("echo", text)
    # rJava draws warnings of its own, so only what lies between the marks counts.
    gkwjava::gkw_info()
    bridge <- package$new_bridge()
    rJava::.jcall(bridge, "V", "offer")
    mark("ours")
    lister <- getNativeSymbolInfo("JNI_GetCreatedJavaVMs", package$jvm_library())$address
    open <- function() {
      .Call(package$jni$routines$open, lister, package, names(package$family_table))
    }
    .Call(package$jni$routines$close)
    opened <- c(open(), twice = open())
    for (i in 1:50) values <- every_routine(x)
    mark("theirs")
    rJava::.jcall("java/lang/Integer", "I", "parseInt", "x", check = FALSE)
    mark("ours")
    after_exception <- every_routine(x)
    .Call(package$jni$routines$close)
    opened <- c(opened, none_offered = open())
    mark("theirs")
    list(values, after_exception, opened)
  }, list(every_routine, agriculture))
  expect_identical(seen[1:2], rep(list(every_routine(agriculture)), 2))
  expect_identical(seen[[3]], c(TRUE, twice = FALSE, none_offered = FALSE))
  lines <- readLines(log)
  expect_match(lines, "-Xcheck:jni", all = FALSE)
  ours <- cumsum(lines == "ours") > cumsum(lines == "theirs")
  expect_identical(lines[ours], c("ours", "ours"))
})

test_that("no reference is leaked, by calls or by unloading", {
  skip_without_jni()
  seen <- in_new_process(function() {
    options(java.parameters = "-Xmx32m")
    x <- runif(2000)
    # Each of these loops would pin more than the heap.
    for (i in 1:3000) values <- gkwjava::dkw(x[-(i %% 2 + 1):-1])
    for (i in 1:12) {
      value <- gkwjava::llkw(c(1, 1), runif(4e5))
      channel <- gkwjava::gkw_info()$channel
      unloadNamespace("gkwjava")
      gc()
    }
    offered <- rJava::J("java.lang.System")$getProperties()$containsKey("gkwjava.bridge")
    list(range(values), value, channel, offered, "gkwjava" %in% names(getLoadedDLLs()))
  })
  expect_equal(seen, list(c(1, 1), 0, "JNI", FALSE, FALSE))
})

test_that("a function that outlives its namespace does not disturb the next one", {
  values <- in_new_process(function() {
    old <- gkwjava::llkw
    for (i in 1:2) old(c(2, 1), 0.25)
    unloadNamespace("gkwjava")
    # The library stays in memory, since a fork runs its handler.
    maps <- "/proc/self/maps"
    if (file.exists(maps) && length(dir(system.file("libs", package = "gkwjava"))) > 0) {
      stopifnot(any(endsWith(readLines(maps), "/gkwjava.so")))
    }
    if (.Platform$OS.type == "unix") stopifnot(parallel::mccollect(parallel::mcparallel(TRUE))[[1]])
    replicate(3, c(gkwjava::llkw(c(2, 1), 0.125), old(c(2, 1), 0.25)))
  })
  expect_equal(values, matrix(log(c(4, 2)), 2, 3))
})

test_that("a library that is broken or missing leaves rJava, with the same bits", {
  skip_without_jni()
  library <- copy_of_package("library")
  attempt <- function() {
    in_new_process(libpath = c(library, .libPaths()), function(every_routine, x) {
      options(warn = 2)
      list(every_routine(x), capture.output(gkwjava::gkw_info()))
    }, every_routine, agriculture)
  }
  folder <- file.path(library, "gkwjava", "libs")
  file <- file.path(folder, .Platform$r_arch, paste0("gkwjava", .Platform$dynlib.ext))
  writeLines("not a library", file)
  broken <- attempt()
  expect_identical(broken[[1]], every_routine(agriculture))
  expect_match(toString(broken[[2]]), "Channel +rJava, Because +the C library failed")
  unlink(folder, recursive = TRUE)
  expect_match(toString(attempt()[[2]]), "Channel +rJava, Because .*without its C library")
})

test_that("the option, or a wrong reply of any kind as it opens, leaves rJava in use", {
  skip_without_jni()
  seen <- in_new_process(function(every_routine, x) {
    attempt <- function(spoilt = NULL) {
      package <- loadNamespace("gkwjava")
      on.exit(unloadNamespace("gkwjava"))
      connect <- package$connect_jni
      unlockBinding("connect_jni", package)
      package$connect_jni <- function(object) {
        connect(object)
        plain <- package$plain
        last_bit <- function(routine) 1 + 2^-52 * identical(routine, plain[[spoilt]])
        plain$call <- function(routine, ...) .Call(routine, ...) * last_bit(routine)
      }
      list(every_routine(x), package$gkw_info()$channel_note, getLoadedDLLs()$gkwjava)
    }
    failed <- lapply(c("density", "tail", "quantile", "likelihood"), attempt)
    options(gkwjava.jni = FALSE)
    list(failed, attempt())
  }, every_routine, agriculture)
  because <- function(why) list(every_routine(agriculture), why, NULL)
  failed <- because("the C library failed: its replies are not those of rJava")
  expect_identical(seen[[1]], rep(list(failed), 4))
  expect_identical(seen[[2]], because("options(gkwjava.jni) was FALSE at the first call"))
  withr::local_options(gkwjava.jni = "no")
  expect_error(reason_to_skip_jni(), "gkwjava.jni.* TRUE or FALSE", class = "gkw_bad_argument")
})

test_that("an interrupt as it opens leaves the next call to try again", {
  skip_without_jni()
  seen <- in_new_process(function() {
    package <- loadNamespace("gkwjava")
    stop_it <- quote(signalCondition(structure(class = c("interrupt", "condition"), list())))
    suppressMessages(trace("send_by_jni", stop_it, where = package, print = FALSE))
    stopped <- tryCatch(gkwjava::dkw(0.5), interrupt = function(i) "stopped")
    suppressMessages(untrace("send_by_jni", where = package))
    list(stopped, package$jni$in_use, gkwjava::dkw(0.25, 2, 1), gkwjava::gkw_info()$channel)
  })
  expect_equal(seen, list("stopped", FALSE, 0.5, "JNI"))
})

test_that("the JVM's library is that of the running VM, in whichever folder has it", {
  home <- file.path(withr::local_tempdir(), "a Java")
  files <- file.path(home, c("server", "client"), "jvm.dll")
  for (folder in dirname(files)) dir.create(folder, recursive = TRUE)
  file.create(files)
  path <- paste(basename(tempfile()), home, sep = .Platform$path.sep)
  names <- c("OpenJDK 64-Bit Server VM", "OpenJDK 64-Bit Client VM", "Eclipse OpenJ9 VM")
  found <- vapply(names, jvm_file, "", library_path = path, file_name = "jvm.dll")
  expect_identical(unname(found), files[c(1, 2, 1)])
})

test_that("our declarations of JNI have the slots, types and constants of a real jni.h", {
  skip_on_cran()
  skip_without_jni()
  include <- file.path(gkw_info()$java_home, "include")
  skip_if_not(file.exists(file.path(include, "jni.h")), "this Java is not a JDK")
  ours <- normalizePath(source_files("src", "^jni-table[.]h$"), "/")
  members <- grep("^  .*[(][*]", readLines(ours), value = TRUE)
  names <- sub(".*[(][*](\\w+)[)].*", "\\1", members)
  tables <- ifelse(grepl("(JavaVM *", members, fixed = TRUE), "vm", "env")
  code <- readLines(source_files("src", "^channel[.]c$"))
  used <- regmatches(code, gregexpr("(?<=[)]->)\\w+", code, perl = TRUE))
  expect_setequal(names, unlist(used))
  types <- c("jboolean", "jint", "jsize", "jobject", "jmethodID", "jvalue")
  facts <- c(
    sprintf("(char *)&%s->%s - (char *)%s", tables, names, tables), sprintf("sizeof(%s)", types),
    sprintf("(%s)-1 < 0", types[1:3]), "JNI_OK", "JNI_VERSION_1_8"
  )
  # Under the real header, each of our declarations must accept the real function.
  program <- c(
    "#include <stdio.h>", "static void *slots[256];", "int main(void) {",
    "JNIEnv env = (JNIEnv)slots; JavaVM vm = (JavaVM)slots;",
    sprintf("%s = %s->%s; (void)%s;", sub(";", "", members), tables, names, names),
    sprintf('printf("%%d\\n", (int)(%s));', facts), "}"
  )
  withr::local_dir(withr::local_tempdir())
  compiler <- system2(file.path(R.home("bin"), "R"), "CMD config CC", stdout = TRUE)
  run_with <- function(header) {
    writeLines(c(sprintf('#include "%s"', header), program), "facts.c")
    folders <- paste0("-I", shQuote(list.dirs(include)), collapse = " ")
    flags <- "-Werror=incompatible-pointer-types facts.c -o facts.exe"
    expect_identical(system(paste(compiler, folders, flags)), 0L)
    stats::setNames(system2(normalizePath("facts.exe"), stdout = TRUE), facts)
  }
  expect_identical(run_with(ours), run_with("jni.h"))
})
