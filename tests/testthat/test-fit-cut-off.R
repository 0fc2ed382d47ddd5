fit <- gkw_fit(urban)

test_that("a density that is cut off is reported wherever it is used", {
  expect_identical(fit$cut_off, c(below = FALSE, above = TRUE))
  expect_lt(apply_family("p", "gkw", 0.92, coef(fit), lower.tail = FALSE), 1e-100)
  printed <- paste(capture.output(fit), collapse = " ")
  expect_match(printed, "cut off.*method = \"penalised\"")
  expect_false(grepl("usable", printed))
  expect_warning(quantile(fit, 0.999), "penalised", class = "gkw_cut_off")
  expect_warning(simulate(fit), class = "gkw_cut_off")
  expect_warning(predict(fit, type = "density", at = 0.5), class = "gkw_cut_off")
  expect_identical(gkw_fit(gkw_sample(urban))$cut_off, fit$cut_off)
})

test_that("the remedy works", {
  cured <- update(fit, method = "penalised")
  expect_gt(expect_silent(quantile(cured, 0.999))[[1]], 0.95)
})

test_that("it does not depend on the status, or on an exact summary", {
  held <- gkw_fit(urban, fixed = coef(fit)[-1], start = coef(fit)[1])
  expect_identical(held$status, "converged")
  expect_true(held$cut_off[["above"]])
  expect_true(gkw_fit(seeded(1, runif(30000, 0, 0.7)), "mc")$cut_off[["above"]])
})

test_that("a wall at the lower end is found", {
  beta <- log(1e30) / -log(0.7) # This is uniform from 0.3 to 1.
  shape <- c(beta = beta, gamma = 1e30, delta = 1 / beta - 1)
  wall <- penalised(qunif(ppoints(50), 0.3, 1), "bkw", fixed = c(alpha = 1, shape))
  expect_identical(wall$cut_off, c(below = TRUE, above = FALSE))
  expect_output(print(wall), "below\\s+the\\s+smallest")
})

test_that("a comparison flags the rows", {
  table <- gkw_compare(urban, c("gkw", "kw", "beta"))
  expect_identical(table$family[table$cut_off], "gkw")
  expect_output(print(table), "Distrust gkw.*cut off")
  expect_false(any(grepl("Distrust", capture.output(table[!table$cut_off, ]))))
})
