test_that("the leverages of a beta regression are betareg's, and follow its information", {
  fit <- gkw_reg(y ~ x + z, provinces, "beta")
  reported <- c(0.03468364, 0.06000286, 0.31752934)
  expect_equal(unname(hatvalues(fit)[c(1, 19, 45)]), reported, tolerance = 1e-5)
  fit <- gkw_reg(y ~ x + z | v, provinces, "beta", link = "probit", weights = w)
  p <- predict(fit, type = "parameters")
  slope <- (p$gamma + p$delta + 1) * dnorm(predict(fit, type = "link"))
  information <- provinces$w * slope^2 * (trigamma(p$gamma) + trigamma(p$delta + 1))
  expect_equal(unname(hatvalues(fit)), hat(sqrt(information) * model.matrix(fit), FALSE))
})

test_that("the leverages of a median regression follow its integrated information", {
  fit <- gkw_reg(y ~ x | v, provinces)
  information <- mapply(function(median, shape) {
    at <- function(y, by) kw_log_density(y, kw_shapes(median + by, shape))
    square <- function(y) ((at(y, 1e-5) - at(y, -1e-5)) / 2e-5)^2 * exp(at(y, 0))
    integrate(square, 0, 1, rel.tol = 1e-8)$value
  }, predict(fit, type = "link"), log(predict(fit, type = "parameters")$beta))
  wanted <- hat(sqrt(information) * model.matrix(fit), FALSE)
  expect_equal(unname(hatvalues(fit)), wanted, tolerance = 1e-6)
})

test_that("rows at an inflated end have no leverage, and a U-shaped response has its own", {
  inside <- provinces$ends > 0 & provinces$ends < 1
  leverages <- hatvalues(gkw_reg(ends ~ x, provinces, inflation = ~z))
  expect_equal(leverages[inside], hatvalues(gkw_reg(y ~ x, provinces[inside, ])), tolerance = 1e-6)
  expect_equal(sum(leverages[!inside]), 0)
  steep <- data.frame(y = qbeta(ppoints(30), 0.15, 0.15), g = c("a", "b", "b"))
  expect_equal(unname(hatvalues(gkw_reg(y ~ g, steep, "beta"))), rep(c(0.1, 0.05, 0.05), 10))
})

test_that("one step comes close to fitting without the row, in every part", {
  d <- seeded(1, {
    d <- data.frame(x = runif(2000), w = 1:2)
    transform(d, y = rbinom(2000, 1, 0.8) * rbeta(2000, 2 + 3 * x, 3))
  })
  fit <- gkw_reg(y ~ x | x, d, inflation = ~x, weights = w)
  changes <- t(sapply(1:12, function(i) coef(fit) - coef(update(fit, data = d[-i, ]))))
  missed <- colSums(abs(dfbeta(fit)[1:12, ] - changes)) / colSums(abs(changes))
  expect_lt(max(missed), 0.02)
  distances <- mahalanobis(changes, FALSE, vcov(fit)) / 6
  expect_equal(unname(cooks.distance(fit)[1:12]) / distances, rep(1, 12), tolerance = 0.02)
  expect_equal(dfbetas(fit)[3, ], dfbeta(fit)[3, ] / sqrt(diag(vcov(fit))))
})

test_that("excluded rows keep their places, and aliased columns change nothing", {
  provinces$x[[2]] <- NA
  fit <- gkw_reg(y ~ x + I(2 * x), provinces, na.action = na.exclude)
  plain <- gkw_reg(y ~ x, provinces)
  for (measure in c(hatvalues, cooks.distance, dfbeta, dfbetas)) {
    values <- as.matrix(measure(fit))
    expect_true(all(is.na(values[2, ])))
    expect_equal(values[-2, , drop = FALSE], as.matrix(measure(plain)), tolerance = 1e-6)
  }
})
