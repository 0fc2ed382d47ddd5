convert <- function(x) gkwjava:::as_doubles(x, "x")

test_that("64-bit integers are read over their whole range", {
  skip_if_not_installed("bit64")
  text <- c("0", "2", "-1", "2147483648", "-4294967296", "9007199254740991", NA)
  expect_identical(convert(bit64::as.integer64(text)), as.numeric(text))
  expect_identical(convert(bit64::lim.integer64()), c(-2^63, 2^63))
  expect_identical(convert(bit64::integer64()), numeric())
})

test_that("codes for missing values are missing", {
  skip_if_not_installed("haven")
  x <- haven::labelled_spss(c(0.2, 0.99, -8, NA), na_values = 0.99, na_range = c(-9, -1))
  expect_identical(convert(x), c(0.2, NA, NA, NA))
  expect_identical(convert(haven::labelled(1:2, c(low = 1L))), c(1, 2))
  coded <- haven::labelled_spss(c(agriculture, 0.99), na_values = 0.99)
  expect_error(gkw_fit(coded, "kw"), "1 NA")
  expect_identical(gkw_fit(coded, "kw", na.rm = TRUE), gkw_fit(agriculture, "kw"))
})

test_that("stored vectors are read rightly before their packages are loaded", {
  for (package in c("bit64", "haven", "units", "callr")) skip_if_not_installed(package)
  file <- withr::local_tempfile()
  saveRDS(file = file, list(
    bit64::as.integer64(c(2, -1, NA)), haven::labelled_spss(c(1, 9), na_values = 9),
    units::set_units(50, "%")
  ))
  read <- callr::r(function(file) lapply(readRDS(file), gkwjava:::as_doubles, "x"), list(file))
  expect_identical(read, list(c(2, -1, NA), c(1, NA), 0.5))
})

test_that("a unit is converted if it is a pure number, and otherwise named", {
  skip_if_not_installed("units")
  with_unit <- function(x, unit) units::set_units(x, unit, mode = "standard")
  expect_identical(convert(with_unit(swiss$Agriculture, "%")), agriculture)
  expect_equal(convert(with_unit(5, "ppm")), 5e-6)
  expect_equal(convert(with_unit(5, "g/kg")), 5e-3)
  expect_identical(convert(with_unit(0.5, "1")), 0.5)
  for (unit in c("m", "degree", "m/s")) {
    expect_warning(value <- convert(with_unit(0.5, unit)), class = "gkw_ignored_unit")
    expect_identical(value, 0.5)
  }
})
