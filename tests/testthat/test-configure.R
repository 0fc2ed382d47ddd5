skip_on_cran()

# Installs a package that has only our build scripts and C, with these variables set.
install_with <- function(..., spoil = FALSE) {
  package <- file.path(withr::local_tempdir(), "gkwjava")
  for (folder in c("src", "inst/java")) dir.create(file.path(package, folder), recursive = TRUE)
  file.copy(source_files(".", "^(configure|cleanup)"), package)
  file.copy(source_files("src", "[.][ch]$"), file.path(package, "src"))
  file.create(file.path(package, c("NAMESPACE", "inst/java/gkwjava.jar")))
  writeLines(c("Package: gkwjava", "Version: 0.1"), file.path(package, "DESCRIPTION"))
  if (spoil) cat("not C\n", file = file.path(package, "src", "channel.c"), append = TRUE)
  sources <- dir(package, recursive = TRUE)
  # As if left by an earlier build.
  file.create(file.path(package, "src", c("channel.o", paste0("gkwjava", .Platform$dynlib.ext))))
  library <- withr::local_tempdir()
  arguments <- c("CMD", "INSTALL", "--clean", "--no-test-load", "-l", shQuote(c(library, package)))
  log <- withr::with_envvar(
    c(R_TESTS = "", ...),
    system2(file.path(R.home("bin"), "R"), arguments, stdout = TRUE, stderr = TRUE)
  )
  expect_null(attr(log, "status"))
  expect_identical(dir(package, recursive = TRUE), sources)
  built <- dir(file.path(library, "gkwjava", "libs"), "^gkwjava", recursive = TRUE)
  expect_identical(length(built) > 0, any(grepl("will go through JNI", log)))
  toString(log)
}

test_that("whatever the C library lacks, the package installs, and the log says why", {
  no_compiler <- withr::local_tempfile(lines = "CC = false")
  expect_match(install_with(R_MAKEVARS_USER = no_compiler), "through rJava, because there is no")
  # R 4.5 itself asks make for any of these that is unset, before it runs a configure script.
  asked <- c("CC", "CFLAGS", "CXX", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "FC", "FCFLAGS")
  # The second is like that of a Mac with no developer tools, which exists but always fails.
  for (make in c("no-such-make", "false")) {
    no_make <- c(MAKE = make, setNames(rep("false", length(asked)), asked))
    expect_match(install_with(no_make), "through rJava, because there is no make")
  }
  skip_without_jni()
  expect_match(install_with(spoil = TRUE), "error.*through rJava, because there is no C compiler")
})

test_that("the C library needs nothing of Java to build", {
  skip_without_jni()
  no_jdk <- withr::local_tempfile(lines = c("JAVA_CPPFLAGS =", "JAVA_LIBS ="))
  expect_match(install_with(R_MAKEVARS_USER = no_jdk, JAVA_HOME = NA_character_), "through JNI")
})
