test_that("no name is defined twice, since the later file would silently win", {
  steps <- unlist(lapply(source_files("R", "[.]R$"), function(file) as.list(parse(file))))
  assigned <- Filter(function(step) is.call(step) && identical(step[[1]], quote(`<-`)), steps)
  names <- vapply(assigned, function(step) deparse(step[[2]])[[1]], "")
  expect_gt(length(names), length(getNamespaceExports("gkwjava")) - 1)
  expect_identical(names[duplicated(names)], character())
})
