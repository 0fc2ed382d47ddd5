plain <- gkw_fit(agriculture, "kw")
percent <- paste0(swiss$Agriculture, "%")

test_that("the conversion offered works on the text that was passed", {
  texts <- list(
    format(agriculture), percent, chartr(".", ",", agriculture), factor(percent),
    sub("%", "\u00a0%", chartr(".", ",", percent)), as.character(swiss$Agriculture),
    c(percent, "n/a", "", NA), data.frame(percent)
  )
  for (x in texts) expect_equal(coef(follow_advice(gkw_fit(x, "kw"))), coef(plain))
  expect_equal(follow_advice(llkw(c(2, 2), percent)), llkw(c(2, 2), agriculture))
})

test_that("text that no conversion is safe for is quoted", {
  expect_match(complaint(gkw_fit(c("0.2", "<0.01"))), "\"<0.01\" is a censored value")
  expect_match(complaint(gkw_fit(c("0.2", "1/3"))), "\"1/3\" cannot be read")
  expect_match(complaint(gkw_fit(c("0.2", "12%"))), "Only some")
  expect_length(offered(gkw_fit(letters)), 0)
})
