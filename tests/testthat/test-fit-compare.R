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

test_that("a family whose extra shapes cost nothing says so", {
  table <- gkw_compare(agriculture, c("bkw", "kw"), method = "penalised")
  expect_identical(table$df, c(2, 2))
  expect_output(print(table), "\nbkw may rank too high")
  expect_false(grepl("too high", printed_text(gkw_compare(rock$shape, method = "penalised"))))
})

first <- gkw_compare(agriculture, c("kw", "beta", "ekw"))
second <- gkw_compare(rock$shape, c("kw", "beta", "ekw"))
both <- rbind(first, second)
picture <- function(table) {
  Filter(function(line) length(line$x) > 2, drawn_lines(drawing(plot(table))))
}

test_that("rows plot their own data and fits, however they were chosen", {
  expect_identical(picture(both[4:6, ]), picture(second))
  expect_identical(picture(subset(both, logLik > 20)), picture(second))
  expect_identical(picture(head(both, 3)[c("family", "KS")]), picture(first))
  expect_identical(picture(split(both, rep(1:2, each = 3))[[2]]), picture(second))
  expect_identical(picture(both), c(picture(first), picture(second)))
  expect_identical(attr(both[4:6, ], "fits")$kw, gkw_fit(rock$shape, "kw"))
  expect_identical(attr(subset(first, df == 2), "fits"), attr(first, "fits"))
  expect_identical(both[, "family"], c(first$family, second$family))
})

test_that("fits with the very same scores are told apart", {
  twin <- first
  attr(twin, "fits")$kw$x <- 1 - agriculture
  twins <- rbind(first, twin)
  last_kw <- twins[max(which(twins$family == "kw")), ]
  expect_identical(attr(last_kw, "fits")$kw$x, 1 - agriculture)
})

test_that("a table that was rounded for show still plots", {
  shown <- first
  shown[c("logLik", "AIC", "BIC")] <- round(shown[c("logLik", "AIC", "BIC")], 1)
  expect_identical(picture(shown), picture(first))
})

test_that("a table says why it cannot plot", {
  expect_error(plot(first[0, ]), "no rows")
  expect_error(plot(first[-1]), "column `family`")
  first[2, ] <- second[2, ]
  expect_error(plot(first), "rows 2[.]", class = "gkw_lost_fits")
})

test_that("dplyr's verbs keep the fits, or the plot says that they are lost", {
  skip_if_not_installed("dplyr")
  expect_identical(picture(dplyr::filter(both, logLik > 20)), picture(second))
  expect_identical(picture(dplyr::slice(dplyr::arrange(both, AIC), 1:3)), picture(second))
  expect_identical(picture(dplyr::select(second, family, AIC)), picture(second))
  expect_identical(picture(dplyr::mutate(second, AIC = AIC - min(AIC))), picture(second))
  bound <- dplyr::bind_rows(first, second)
  expect_error(plot(bound[4:6, ]), "rbind", class = "gkw_lost_fits")
  expect_error(plot(dplyr::select(bound, family)[4:6, , drop = FALSE]), class = "gkw_lost_fits")
})

test_that("a table stored in the first format plots", {
  stored <- readRDS(test_path("stored", "version-1.rds"))
  tables <- Filter(function(object) inherits(object, "gkw_compare"), stored)
  expect_length(picture(tables[[1]]), nrow(tables[[1]]))
})
