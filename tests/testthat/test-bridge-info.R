test_that("gkw_info() reports what is in use", {
  withr::local_options(gkwjava.threads = 7)
  info <- gkw_info()
  property <- function(key) rJava::.jcall("java/lang/System", "S", "getProperty", key)
  expect_identical(info$java_home, property("java.home"))
  expect_match(info$java, property("java.version"), fixed = TRUE)
  expect_output(print(info), "Heap limit.*Threads +7")
})
