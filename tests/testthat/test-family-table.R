test_that("the families nest as their parameters say, and in BKw by a change of places", {
  within <- function(large) Filter(function(small) family_nested(small, large), names(free))
  expect_setequal(within("gkw"), names(free))
  expect_setequal(within("bkw"), c("bkw", "ekw", "mc", "kw", "beta"))
  expect_setequal(within("kkw"), c("kkw", "ekw", "kw"))
  expect_setequal(within("mc"), c("mc", "beta"))
  expect_setequal(within("kw"), "kw")
})
