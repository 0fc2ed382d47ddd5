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
