fit <- penalised(agriculture, "ekw", fixed = c(lambda = 2))
shared <- list(
  method = "penalised", threads = 1, fixed = c(NaN, NaN, NaN, NaN, 2), family = "ekw",
  estimate = complete_parameters(coef(fit))
)
requests <- list(
  fit = list(task = "search", families = "ekw kw", start = rep(NaN, 5)),
  profile = list(parameter = "alpha", strength = 1, cutoff = 4, strays = TRUE),
  surface = list(first = "alpha", first_values = 1:2, second = "beta", second_values = 1:3),
  start = list(finalists = 2)
)
ask <- function(call, ...) {
  fields <- utils::modifyList(c(shared, requests[[call]]), list(...))
  call_with_fields(call, fields, sample_state(fit$sample))
}

test_that("a malformed request is refused by name", {
  expect_error(ask("fit", method = "other"), "method")
  expect_error(ask("fit", families = ""), "family")
  expect_error(ask("fit", start = 1:4), "start")
  expect_error(ask("fit", fixed = c(1, 1, 1, -1, 1)), "fixed")
  expect_error(ask("fit", task = "scores", weight = 47), "body")
  expect_error(ask("profile", parameter = "lambda"), "free parameter")
  expect_error(ask("profile", cutoff = Inf), "cutoff")
  expect_error(ask("profile", estimate = rep(NaN, 5)), "estimate")
  expect_error(ask("surface", second = "alpha"), "second")
  expect_error(ask("surface", first_values = 1:5000, second_values = 1:5000), "grid")
  expect_error(ask("start", finalists = -1), "finalists")
})

test_that("a request that is cut short or altered never meets an internal error", {
  set.seed(1)
  for (call in names(requests)) {
    head <- encode_fields(c(shared, requests[[call]]))
    outcomes <- replicate(100, {
      at <- sample(length(head), 1)
      wrong <- sample(c(NaN, -1, 0, 0.5, 3, 1e9, 1e300, Inf), 1)
      sent <- if (runif(1) < 0.3) head[seq_len(at - 1)] else replace(head, at, wrong)
      tryCatch(
        class(call_java(c(operation[[call]], sent), sample_state(fit$sample))),
        gkw_error = conditionMessage
      )
    })
    expect_identical(grep("internal", outcomes, value = TRUE), character())
    expect_identical(ask("fit")$ekw.estimate, unname(coef(fit)))
  }
})
