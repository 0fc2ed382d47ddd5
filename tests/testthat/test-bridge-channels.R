test_that("gkw_info() reports what is in use", {
  withr::local_options(gkwjava.threads = 7)
  info <- gkw_info()
  property <- function(key) rJava::.jcall("java/lang/System", "S", "getProperty", key)
  expect_identical(info$java_home, property("java.home"))
  expect_match(info$java, property("java.version"), fixed = TRUE)
  expect_output(print(info), "Heap limit.*Threads +7.*Channel +(JNI|rJava)")
})

test_that("it names the channel, which is JNI wherever that was built", {
  built <- length(dir(system.file("libs", package = "gkwjava"), recursive = TRUE)) > 0
  # CI says which it expects, so that a build that quietly fell back is a failure.
  expected <- Sys.getenv("GKWJAVA_EXPECTED_CHANNEL", if (built) "JNI" else "rJava")
  info <- gkw_info()
  expect_identical(info$channel, expected)
  expect_identical(is.null(info$channel_note), expected == "JNI")
  skip_on_cran()
  skip_on_os("windows")
  in_child <- parallel::mccollect(parallel::mcparallel(gkw_info()$channel))[[1]]
  expect_identical(in_child, "helper process")
})
