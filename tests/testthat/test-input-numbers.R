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

plain <- gkw_fit(agriculture, "kw")

test_that("several columns are pooled with a warning, and one is not", {
  both <- cbind(agriculture, 1 - agriculture)
  expect_warning(pooled <- gkw_fit(both, "kw"), "2 columns", class = "gkw_pooled")
  expect_identical(pooled, gkw_fit(as.vector(both), "kw"))
  expect_warning(gkw_compare(both, "kw"), class = "gkw_pooled")
  expect_warning(gkwgetstartvalues(data.frame(y = I(both)), "kw"), class = "gkw_pooled")
  expect_identical(expect_silent(gkw_fit(t(agriculture), "kw")), plain)
  expect_silent(llkw(c(1, 1), both))
})

test_that("only the weights of rows that stay are checked", {
  x <- c(NA, agriculture)
  fit <- gkw_fit(x, "kw", weights = c(NA, rep(1, 47)), na.rm = TRUE)
  expect_equal(coef(fit), coef(plain))
  expect_error(gkw_fit(x, "kw", weights = c(NA, NA, rep(1, 46)), na.rm = TRUE), "weight 2 is NA")
})

test_that("weights scaled to shares get a warning, whose factor mends them", {
  shares <- rep(1 / 47, 47)
  said <- expect_warning(gkw_fit(agriculture, "kw", weights = shares), class = "gkw_scant_weights")
  factor <- as.numeric(sub(".* by (.*)[.]$", "\\1", conditionMessage(said)))
  mended <- expect_silent(gkw_fit(agriculture, "kw", weights = shares * factor))
  expect_equal(mended$se, plain$se)
  expect_warning(gkw_fit(gkw_sample(agriculture, shares), "kw"), class = "gkw_scant_weights")
  expect_warning(gkw_compare(agriculture, "kw", shares / 100), class = "gkw_scant_weights")
})

test_that("sorting or changing a data.table in place leaves a fit as it was", {
  skip_if_not_installed("data.table")
  table <- data.table::as.data.table(provinces[rep(1:47, 2), ])
  fits <- list(
    gkw_reg(y ~ v + log(x) + I(z) + (1 | g), table, weights = w, offset = z),
    gkw_average(y ~ v | 1, table), gkw_fit(table$y, "kw", weights = table$z)
  )
  before <- unserialize(serialize(lapply(fits, residuals, "response"), NULL))
  data.table::setkeyv(table, "y")
  data.table::set(table, 1:5, "y", 0.5)
  expect_identical(lapply(fits, residuals, "response"), before)
  expect_equal(fits[[1]]$covariates$x, rep(provinces$x, 2))
  expect_equal(fits[[3]]$weights, rep(provinces$z, 2))
})
