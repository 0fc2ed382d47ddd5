convert <- function(x) gkwjava:::as_doubles(x, "x")

test_that("containers give their values, with names and dimensions", {
  grid <- matrix(1:4, 2, dimnames = list(c("a", "b"), NULL))
  expect_identical(convert(grid), grid + 0)
  expect_identical(convert(I(grid)), grid + 0)
  expect_identical(convert(c(a = TRUE, b = NA)), c(a = 1, b = NA))
  expect_identical(convert(I(c(a = NaN, b = NA))), c(a = NaN, b = NA))
  expect_identical(convert(ts(1:3, start = 2000)), c(1, 2, 3))
  expect_identical(c(convert(table(c("a", "a", "b")))), c(a = 2, b = 1))
  expect_identical(convert(data.frame(y = 1:2)), c(1, 2))
  skip_if_not_installed("tibble")
  expect_identical(convert(tibble::tibble(y = 1:2)), c(1, 2))
  skip_if_not_installed("Matrix")
  expect_identical(convert(Matrix::Matrix(grid, sparse = TRUE)), grid + 0)
})

test_that("what is not a number is refused by name", {
  expect_error(convert(Sys.Date()), "`x` must be numeric, not a Date", class = "gkw_bad_argument")
  expect_error(convert(as.difftime(1, units = "days")), "not a difftime")
  expect_error(convert(as.POSIXlt(Sys.time())), "not a POSIXlt")
  expect_error(convert(I(factor(1))), "not a factor")
  expect_error(convert(data.frame(y = "a")), "not text")
  expect_error(convert(cars), "2 columns")
  expect_error(convert(list(1)), "not a list")
  expect_error(convert(1i), "not a complex")
  expect_error(convert(NULL), "not NULL")
})

test_that("a class's own as.double() and is.na() are honoured", {
  registerS3method("as.double", "gkw_test_cents", function(x, ...) unclass(x) / 100)
  registerS3method("is.na", "gkw_test_cents", function(x) unclass(x) == 99)
  cents <- structure(c(a = 25L, b = 99L), class = "gkw_test_cents")
  expect_identical(convert(cents), c(a = 0.25, b = NA))
  registerS3method("as.double", "gkw_test_shy", function(x, ...) stop("no"))
  expect_warning(value <- convert(structure(2, class = "gkw_test_shy")), "stored numbers")
  expect_identical(value, 2)
})

test_that("a result keeps a class that arranges numbers, and no other", {
  lent <- function(x) gkwjava:::lent_attributes(x, convert(x))
  expect_identical(lent(Nile), attributes(Nile))
  expect_identical(lent(structure(c(a = 1), class = "price")), list(names = "a"))
})
