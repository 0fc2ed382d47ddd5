first_error <- function(setup = "NULL") {
  eval(str2lang(setup))
  tryCatch(gkwjava::dkw(runif(1e6)), error = conditionMessage)
}
environment(first_error) <- globalenv()

test_that("it works from a library path with spaces and accents", {
  skip_on_os("windows")
  library <- copy_of_package("my biblioth\xc3\xa8que")
  for (locale in c("C", "C.UTF-8")) {
    value <- in_new_process(env = c(LC_ALL = locale), function(folder) {
      loadNamespace("gkwjava", lib.loc = list.files(folder, full.names = TRUE))
      at <- function(...) gkwjava::dkw(0.25, 2, 1)
      c(at(), parallel::mccollect(parallel::mcparallel(at()))[[1]])
    }, dirname(library))
    expect_equal(value, c(0.5, 0.5))
  }
})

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
  expect_match(in_new_process(first_error, pretend), "Java 17 or newer.*javareconf")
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
