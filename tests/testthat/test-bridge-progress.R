test_that("slow work shows a line and then clears it, and quick work shows nothing", {
  slow <- progress_line("Step %d", patience = 0, wanted = TRUE)
  expect_identical(capture_messages(lapply(list(12.7, NULL), slow)), c("\rStep 12", "\r       \r"))
  quick <- progress_line("Step %d", patience = 1000, wanted = TRUE)
  expect_silent(lapply(list(1, NULL), quick))
})
