x <- seeded(1, rbeta(50000, 5, 8))
whole <- gkw_sample(x)

test_that("a summary stands in for its observations", {
  expect_equal(llbeta(c(4, 6), whole), -sum(dbeta(x, 4, 7, log = TRUE)), tolerance = 1e-13)
  expect_equal(expect_silent(hsgkw(typical, whole)), hsgkw(typical, x), tolerance = 1e-13)
  expect_identical(nobs(whole), 50000)
  expect_output(print(whole), "50,000 observations, summarised in")
  expect_output(print(gkw_sample(round(x, 2))), "kept exactly")
})

test_that("summaries merge, and weights count as repeats", {
  merged <- do.call(c, lapply(split(x, cut(x, 5)), gkw_sample))
  expect_equal(grgkw(typical, merged), grgkw(typical, whole), tolerance = 1e-13)
  weights <- rep(0:3, length.out = 50000)
  weighted <- gkw_sample(x, weights)
  expect_equal(llgkw(typical, weighted), llgkw(typical, rep(x, weights)), tolerance = 1e-13)
  expect_identical(nobs(weighted), 75000)
  expect_error(c(whole, 0.5), "merges only with others")
  expect_error(llkw(1:2, gkw_sample(0.5, 0)), "no observation of positive weight")
})

test_that("a summary is a small plain value, even as text", {
  everywhere <- gkw_sample(exp(-exp(seq(-36, 6.6, length.out = 1e5))))
  expect_lt(length(serialize(everywhere, NULL)), 200000)
  file <- withr::local_tempfile()
  saveRDS(whole, file)
  expect_identical(hskw(2:3, readRDS(file)), hskw(2:3, whole))
  dput(whole, file)
  expect_equal(hskw(2:3, dget(file)), hskw(2:3, whole), tolerance = 1e-13)
})

test_that("bad observations and weights are named", {
  expect_error(gkw_sample(c(0.5, 1.5)), "1.5, at position 2", class = "gkw_invalid_data")
  expect_error(gkw_sample(1:2 / 3, c(1, -1)), "weight 2 is -1")
  expect_error(gkw_sample(1:2 / 3, c(NA, 1)), "weight 1 is NA")
  expect_error(gkw_sample(1:2 / 3, 1), "one value for each")
  expect_error(gkw_sample(1:2 / 3, c(1e308, 1e308)), "overflows")
})

test_that("a damaged or newer summary is refused", {
  altered <- function(...) llkw(2:3, utils::modifyList(whole, list(...)))
  state <- whole$state
  expect_error(altered(format_version = 2L), "newer format")
  expect_error(altered(state = replace(state, 1, 2)), "newer format", class = "gkw_newer_format")
  for (damaged in list(
    NULL, "text", 1, state[-9], replace(state, 99, NA),
    replace(state, 200, state[200] * 1.000001)
  )) {
    expect_error(altered(state = damaged), "damaged", class = "gkw_damaged")
  }
})

test_that("a summary warns where it cannot be exact, and a vector need not", {
  kinked <- c(990, 1e298, 1e-3)
  x <- seeded(1, runif(30000, 0, 0.5))
  warning <- expect_warning(llekw(kinked, gkw_sample(x)), class = "gkw_inexact")
  expect_gt(warning$estimate, 1e-12)
  direct <- -sum(dekw(x, 990, 1e298, 1e-3, log = TRUE))
  expect_equal(expect_silent(llekw(kinked, x)), direct, tolerance = 1e-12)
})

test_that("summaries travel to and from cluster workers", {
  value <- in_new_process(x = x, function(x) {
    cluster <- parallel::makeCluster(2, master = "127.0.0.1")
    on.exit(parallel::stopCluster(cluster))
    parts <- parallel::parLapply(cluster, split(x, 1:4), gkwjava::gkw_sample)
    merged <- do.call(c, parts)
    parallel::parSapply(cluster, list(2:3), gkwjava::llkw, merged)
  })
  expect_equal(value, llkw(2:3, x), tolerance = 1e-13)
})
