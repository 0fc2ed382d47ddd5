test_that("loading is silent and starts nothing; first use changes no setting", {
  seen <- in_new_process(function() {
    set.seed(1)
    # On macOS, rJava and the system's frameworks each set a variable.
    variables <- function(all = c(Sys.getenv())) all[!grepl("^(DYLD|__CF)_", names(all))]
    settings <- function() list(options(), Sys.getlocale(), variables(), .Random.seed)
    output <- capture.output(library(gkwjava), type = "message")
    lazy <- !isNamespaceLoaded("rJava")
    before <- settings()
    gkw_fit(c(0.2, 0.3, 0.7), "kw")
    list(output, lazy, identical(before, settings()))
  })
  expect_identical(seen, list(character(), TRUE, TRUE))
})

test_that("java.parameters is honoured, and vector flags change no bit", {
  seen <- in_new_process(x = agriculture, function(x) {
    options(java.parameters = c(
      "-Xmx100m", "-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UseFMA", "-XX:UseAVX=2"
    ))
    for (i in 1:20000) hessian <- gkwjava::hsgkw(1:5, x)
    list(gkwjava::gkw_info()$heap_mb, hessian)
  })
  expect_lte(seen[[1]], 100)
  expect_identical(seen[[2]], hsgkw(1:5, agriculture))
})

test_that("Java takes the flags for its compiler in silence, and they name real methods", {
  choose_channel()
  for (pattern in strsplit(compiled_once, "::")) {
    methods <- as.list(rJava::.jfindClass(paste0("gkwjava.", pattern[[1]]))$getDeclaredMethods())
    names <- vapply(methods, rJava::.jcall, "", "S", "getName")
    expect_match(names, glob2rx(pattern[[2]]), all = FALSE)
  }
  log <- withr::local_tempfile()
  skip_on_cran()
  skip_if_not_installed("callr")
  flags <- callr::r(stdout = log, stderr = "2>&1", timeout = 180, function() {
    gkwjava::dkw(0.5)
    rJava::J("java.lang.management.ManagementFactory")$getRuntimeMXBean() |>
      rJava::.jcall("Ljava/util/List;", "getInputArguments") |>
      rJava::.jstrVal()
  })
  expect_match(flags, toString(compiler_flags), fixed = TRUE)
  expect_identical(readLines(log), character())
})

test_that("another package's JVM and another EJML do no harm", {
  jar <- system.file("java", "gkwjava.jar", package = "gkwjava")
  classes <- grep("[.]class$", unzip(jar, list = TRUE)$Name, value = TRUE)
  expect_true(all(startsWith(classes, "gkwjava/")))
  # Loading this impostor would fail.
  impostor <- file.path(withr::local_tempdir(), "org", "ejml", "data")
  dir.create(impostor, recursive = TRUE)
  writeLines("not a class", file.path(impostor, "DMatrixRMaj.class"))
  loglik <- in_new_process(function(path, x) {
    rJava::.jinit(path)
    gkwjava::gkw_fit(x, "kw")$loglik
  }, dirname(dirname(dirname(impostor))), agriculture)
  expect_figures(loglik, "5.292")
})

test_that("it works after unloading and reloading", {
  values <- in_new_process(function() {
    first <- gkwjava::llkw(c(2, 1), 0.25)
    unloadNamespace("gkwjava")
    c(first, gkwjava::llkw(c(2, 1), 0.25))
  })
  expect_equal(values, c(log(2), log(2)))
})

first_error <- function(setup = "NULL") {
  eval(str2lang(setup))
  tryCatch(gkwjava::dkw(runif(1e6)), error = conditionMessage)
}
environment(first_error) <- globalenv()

test_that("a missing or broken jar is explained", {
  library <- copy_of_package("library")
  jar <- file.path(library, "gkwjava", "java", "gkwjava.jar")
  attempt <- function() in_new_process(first_error, libpath = c(library, .libPaths()))
  writeLines("not a jar", jar)
  expect_match(attempt(), "could not load .*Reinstall")
  unlink(jar)
  expect_match(attempt(), "gkwjava.jar is missing.*Reinstall")
})

test_that("an old Java is explained", {
  expect_error(check_java_version("1.8"), "running Java 8", class = "gkw_java_setup")
  expect_silent(check_java_version("25"))
  pretend <- "{
    rJava::.jinit()
    rJava::.jcall('java/lang/System', 'S', 'setProperty', 'java.specification.version', '11')
  }"
  expect_match(in_new_process(first_error, pretend), "Java 17 or newer.*JAVA_HOME")
})

test_that("an exhausted heap is explained, and the next call works", {
  seen <- in_new_process(function() {
    options(java.parameters = "-Xmx8m")
    message <- tryCatch(gkwjava::llkw(2:3, runif(1e6)), gkw_heap = conditionMessage)
    list(message, gkwjava::llkw(c(2, 1), 0.25))
  })
  expect_match(seen[[1]], "out of heap memory.*-Xmx")
  expect_equal(seen[[2]], log(2))
})

test_that("a heap that another package has filled is explained too", {
  fill <- "{
    rJava::.jinit(parameters = '-Xmx32m')
    kept <- list()
    for (size in 10^(6:3)) try(silent = TRUE, repeat kept <- c(kept, rJava::.jarray(numeric(size))))
  }"
  expect_match(in_new_process(first_error, fill), "out of heap memory")
})

test_that("a jar of another version is refused", {
  library <- copy_of_package("library")
  file <- file.path(library, "gkwjava", "Meta", "package.rds")
  about <- readRDS(file)
  about$DESCRIPTION[["Version"]] <- "99.0.0"
  saveRDS(about, file)
  message <- in_new_process(first_error, libpath = c(library, .libPaths()))
  expect_match(message, "version 99.0.0, but Java holds a jar of another version.*Restart R")
})

test_that("a rebuilt jar of the same version asks for a restart, which works", {
  skip_on_os("windows")
  libpath <- c(copy_of_package("library"), .libPaths())
  messages <- in_new_process(libpath = libpath, function() {
    attempt <- function() tryCatch(gkwjava::dkw(0.5), gkw_java_setup = conditionMessage)
    attempt()
    jar <- system.file("java", "gkwjava.jar", package = "gkwjava")
    # One bit of an entry's time stamp, in a new file as after an installation.
    bytes <- readBin(jar, "raw", file.size(jar))
    unlink(jar)
    writeBin(replace(bytes, 11, xor(bytes[[11]], as.raw(1))), jar)
    in_child <- parallel::mccollect(parallel::mcparallel(attempt()))[[1]]
    unloadNamespace("gkwjava")
    c(in_child, attempt())
  })
  expect_match(messages, "reinstalled while R was running.*Restart R")
  expect_equal(in_new_process(function() gkwjava::dkw(0.25, 2, 1), libpath = libpath), 0.5)
})

test_that("an unloaded rJava asks for a restart, unless JNI is open and has no need of it", {
  after <- function(start) {
    in_new_process(first_error, sprintf("{%s; unloadNamespace('rJava')}", start))
  }
  jni_is_open <- gkw_info()$channel == "JNI"
  advice <- "rJava has been unloaded.*Restart R"
  expect_match(after("rJava::.jinit()"), advice)
  seen <- after("gkwjava::dkw(0.5)")
  if (jni_is_open) expect_equal(range(seen), c(1, 1)) else expect_match(seen, advice)
})

test_that("a heap that fills between two calls on cached data gives no old result", {
  seen <- in_new_process(function() {
    options(java.parameters = "-Xmx32m")
    gkwjava::llkw(c(2, 3), 0.25)
    kept <- list()
    for (size in c(10^(6:1), 2)) {
      try(silent = TRUE, repeat kept <- c(kept, rJava::.jarray(numeric(size))))
    }
    full <- tryCatch(gkwjava::llkw(c(2, 1), 0.25), gkw_heap = function(e) "gkw_heap")
    rm(kept)
    gc()
    list(full, gkwjava::llkw(c(2, 1), 0.25))
  })
  # Java may yet find a few bytes.
  expect_true(identical(seen[[1]], "gkw_heap") || identical(seen[[1]], seen[[2]]))
  expect_equal(seen[[2]], log(2))
})
