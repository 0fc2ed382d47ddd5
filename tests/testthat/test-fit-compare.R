test_that("the best known log-likelihoods are reached", {
  skip_if_not_installed("MASS")
  order <- c("kw", "beta", "ekw", "mc", "bkw", "kkw", "gkw")
  shortfall <- function(x, known) {
    table <- gkw_compare(x)
    max(known - table$logLik[match(order, table$family)])
  }
  expect_lt(shortfall(agriculture, c(5.292, 4.982, 6.715, 6.693, 6.821, 7.077, 7.140)), 0.01)
  expect_lt(shortfall(
    MASS::Boston$lstat / 100,
    c(667.351, 675.599, 677.611, 678.176, 678.526, 677.939, 681.571)
  ), 0.01)
})

test_that("no family scores below one nested in it, on real data", {
  inner <- c("kw", "ekw", "ekw", "kkw", "bkw", "beta", "mc")
  outer <- c("ekw", "kkw", "bkw", "gkw", "gkw", "mc", "bkw")
  for (x in list(rock$shape, precip / 100, attitude$rating / 100, LakeHuron / 1000)) {
    table <- gkw_compare(x)
    score <- setNames(table$logLik, table$family)
    expect_gte(min(score[outer] - score[inner]), -1e-6)
    expect_false(is.unsorted(table$AIC) || "failed" %in% table$status)
    expect_identical(gkw_fit(x, "bkw")$loglik, score[["bkw"]])
  }
})

test_that("the distances match their textbook forms, with weights as repeats", {
  x <- seeded(1, rbeta(40, 2, 3))
  table <- gkw_compare(x, "BETA")
  shapes <- coef(attr(table, "fits")$beta) + 0:1
  u <- pbeta(sort(x), shapes[1], shapes[2])
  expect_equal(table$KS, ks.test(u, punif)$statistic[[1]])
  expect_equal(table$AD, -40 - mean((2 * 1:40 - 1) * log(u * (1 - rev(u)))))
  weights <- rep(0:3, 10)
  expect_equal(
    unlist(gkw_compare(x, "kw", weights)[2:7]),
    unlist(gkw_compare(rep(x, weights), "kw")[2:7])
  )
})

test_that("a summary gets a ranking without distances", {
  expect_message(table <- gkw_compare(gkw_sample(agriculture), c("kw", "beta")), "raw data")
  expect_identical(table$KS, c(NA_real_, NA_real_))
  expect_error(plot(table), class = "gkw_needs_data")
})

test_that("families too large for the data are left out by name", {
  expect_warning(table <- gkw_compare(c(0.2, 0.5, 0.6)), "gkw, bkw, kkw", class = "gkw_left_out")
  expect_setequal(table$family, c("ekw", "mc", "kw", "beta"))
  expect_error(gkw_compare(c(0.2, 0.5), c("gkw", "mc")), "fewer observations")
  expect_error(gkw_compare(rep(0.2, 3)), "constant")
})

test_that("a beta that is held back from a U shape says so, and the advice frees it", {
  x <- seeded(1, rbeta(200, 0.5, 0.5))
  expect_output(print(gkw_compare(x, c("kw", "beta"))), "beta may rank too low")
  freed <- gkw_compare(x, "beta", method = "penalised")
  expect_gt(freed$logLik, sum(dbeta(x, 0.5, 0.5, log = TRUE)))
  expect_false(any(grepl("too low", capture.output(print(freed)))))
})
