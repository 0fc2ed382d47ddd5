test_that("marginaleffects learns our class in either order of loading, and keeps the others", {
  skip_if_not_installed("callr")
  skip_if_not_installed("marginaleffects")
  for (order in list(c("gkwjava", "marginaleffects"), c("marginaleffects", "gkwjava"))) {
    classes <- callr::r(function(order) {
      options(marginaleffects_model_classes = "other")
      lapply(order, loadNamespace)
      getOption("marginaleffects_model_classes")
    }, list(order))
    expect_identical(classes, c("other", "gkw_reg"))
  }
})

test_that("loading gkwjava loads none of the packages that it extends, and they load quietly", {
  skip_if_not_installed("callr")
  skip_if_not_installed("ggeffects")
  found <- callr::r(function() {
    loadNamespace("gkwjava")
    loaded <- loadedNamespaces()
    list(loaded, capture.output(type = "message", invisible(loadNamespace("ggeffects"))))
  })
  expect_false(any(names(optional_generics) %in% found[[1]]))
  expect_identical(found[[2]], character())
})
