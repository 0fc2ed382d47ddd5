test_that("some rows of a profile plot as they do in the whole", {
  curves <- profile(gkw_fit(agriculture, "kw"))
  drawn <- drawn_lines(drawing(plot(subset(curves, parameter == "beta"))))[[2]]
  expect_identical(drawn, drawn_lines(drawing(plot(curves)))[[4]])
  expect_identical(drawn$y, curves$deviance[curves$parameter == "beta"])
  expect_error(plot(curves["value"]), "no longer a profile")
})
