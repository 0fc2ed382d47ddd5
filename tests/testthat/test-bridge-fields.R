test_that("numbers keep their names and bits through the layout", {
  fields <- list(a = c(1, NA, NaN, -Inf), empty = numeric(), longer_name = -3)
  expect_identical(decode_fields(encode_fields(fields)), fields)
  expect_identical(decode_fields(encode_fields(list())), list())
})

test_that("flags, texts and NULL go as numbers", {
  expect_identical(
    encode_fields(list(a = TRUE, b = "\u00e9x", c = NULL)),
    c(1, 97, 1, 1, 1, 98, 2, 233, 120, 1, 99, 0)
  )
  expect_identical(decode_fields(c(1, 97, -1, 1, 98, -2, 233)), list(a = "", b = "\u00e9"))
})

test_that("a malformed reply is refused", {
  whole <- encode_fields(list(ab = 1:3))
  for (n in seq_len(length(whole) - 1)) {
    expect_error(decode_fields(whole[seq_len(n)]), class = "gkw_java_error")
  }
  for (size in c(NA, 0.5, 1e300, -1e9, Inf)) {
    expect_error(decode_fields(replace(whole, 1, size)), class = "gkw_java_error")
    expect_error(decode_fields(replace(whole, 4, size)), class = "gkw_java_error")
  }
})
