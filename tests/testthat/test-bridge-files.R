test_that("it works with accents in the library's path and in TMPDIR", {
  skip_on_os("windows")
  library <- copy_of_package("my biblioth\xc3\xa8que")
  temporary <- paste0(withr::local_tempdir(), "/\xc3\xa9t\xc3\xa9")
  dir.create(temporary)
  for (locale in c("C", "C.UTF-8")) {
    seen <- in_new_process(env = c(LC_ALL = locale, TMPDIR = temporary), function(folder) {
      package <- loadNamespace("gkwjava", lib.loc = list.files(folder, full.names = TRUE))
      at <- function(...) gkwjava::dkw(0.25, 2, 1)
      values <- c(at(), parallel::mccollect(parallel::mcparallel(at()))[[1]])
      path <- package$java_tempfile()
      writeBin(as.raw(42), path)
      list(
        values = c(values, rJava::.jnew("java/io/FileInputStream", path)$read()),
        accented = any(charToRaw(tempdir()) > 127), folder = dirname(path)
      )
    }, dirname(library))
    expect_equal(seen$values, c(0.5, 0.5, 42))
    expect_true(seen$accented)
    expect_false(dir.exists(seen$folder))
  }
})

test_that("where no path will do, the locale is named as the cause", {
  skip_on_os(c("windows", "mac"))
  temporary <- paste0(withr::local_tempdir(), "/\xc3\xa9t\xc3\xa9")
  dir.create(temporary)
  named <- in_new_process(env = c(LC_ALL = "C", TMPDIR = temporary), function() {
    package <- asNamespace("gkwjava")
    messages <- c(
      tryCatch(package$java_tempdir(file.path(tempdir(), "none")), error = conditionMessage),
      tryCatch(package$check_rjava_path(tempdir()), error = conditionMessage)
    )
    grepl("not ASCII and R is in the C locale", messages)
  })
  expect_identical(named, c(TRUE, TRUE))
})

test_that("a disk that fills as the file opens, is written or closes gives the same advice", {
  file <- withr::local_tempfile()
  write_for_java(list(1:2, NULL, 3), file)
  expect_identical(readBin(file, 0, 9), c(1, 2, 3))
  before <- nrow(showConnections())
  expect_full <- function(file, ...) {
    write <- write_for_java
    environment(write) <- list2env(list(...), parent = environment(write))
    expect_error(write(list(1:9), file), "Free some space", class = "gkw_heap")
  }
  expect_full(file.path(file, "no folder"))
  expect_full(file, writeBin = function(...) warning("problem writing to connection"))
  expect_full(file, writeBin = function(values, connection) writeBin(values[-1], connection))
  expect_full(file, close = function(connection) {
    warning("No space left on device")
    close(connection)
  })
  expect_identical(nrow(showConnections()), before)
})
