test_that("loading is silent and starts nothing; first use changes no setting", {
  seen <- in_new_process(function() {
    set.seed(1)
    settings <- function() list(options(), Sys.getlocale(), Sys.getenv(), .Random.seed)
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
