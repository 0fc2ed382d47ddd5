d <- provinces
row <- data.frame(x = 1.5, z = 0.3)

test_that("an average's distribution is the weighted mixture of its members', with uncertainty", {
  fit <- gkw_average(ends ~ x | z, d, inflation = ~1)
  d$mirror <- 1 - d$ends
  own <- lapply(fit$members, function(member) {
    formula <- if (member$varying) ends ~ x | z else ends ~ x
    if (member$spec$mirrored) formula[[2]] <- quote(mirror)
    alone <- gkw_reg(formula, d, member$spec$family, shape = member$spec$shape, inflation = ~1)
    function(type, at = NULL) {
      if (!member$spec$mirrored) {
        return(predict(alone, row, type, at, uncertainty = TRUE))
      }
      found <- predict(alone, row, type, if (!is.null(at)) 1 - at, uncertainty = TRUE)
      if (type %in% c("mean", "probability")) 1 - found else found
    }
  })
  mixed <- function(type, at = NULL) {
    Reduce(`+`, Map(function(of, weight) weight * of(type, at), own, fit$ranking$weight))
  }
  at <- c(0, 0.1, 0.4, 0.8, 1)
  expect_each_close(predict(fit, row, "density", at), mixed("density", at), 3e-3)
  expect_each_close(predict(fit, row, "mean"), mixed("mean"), 1e-3)
  means <- vapply(own, function(of) of("mean"), 0)
  variance <- mixed("variance") + sum(fit$ranking$weight * (means - mixed("mean"))^2)
  expect_each_close(predict(fit, row, "variance"), variance, 3e-3)
  limits <- predict(fit, row, interval = "prediction", level = 0.6)
  expect_each_close(mixed("probability", limits), c(0.5, 0.2, 0.8), 1e-3)
  masses <- mixed("density", 0:1)
  middle <- masses[[1]] + (1 - sum(masses)) / 2
  expect_each_close(mixed("probability", predict(fit, row, "conditional")), middle, 1e-3)
})

test_that("mirrored members keep their digits where 1 - y rounds to 1", {
  tiny <- transform(d, y = y * 1e-20)
  fit <- gkw_average(y ~ x | 1, tiny)
  expect_length(fit$members, 5)
  # At this scale a mirrored gkw is a scale family, to 1 part in 1e9.
  larger <- gkw_average(y ~ x | 1, transform(d, y = y * 1e-9))
  for (name in c("gkw(beta) mirrored", "gkw(alpha) mirrored")) {
    slopes <- lapply(list(fit, larger), function(each) each$members[[name]]$coefficients[["x"]])
    expect_equal(slopes[[1]], slopes[[2]], tolerance = 1e-5)
    expect_equal(fit$members[[name]]$loglik, larger$members[[name]]$loglik + 47 * log(1e11))
  }
  # The members that are not mirrored have a beta of about 1e100, which overflows at outer nodes.
  of <- function(...) suppressWarnings(predict(fit, row, ...), classes = "gkw_inexact")
  p <- c(0.001, 0.5, 0.99)
  quantiles <- of("quantile", p)
  expect_each_close(of("probability", quantiles), p, 1e-9)
  density <- function(u) as.vector(of("density", u * 1e-20)) * 1e-20
  expect_equal(integrate(density, quantiles[2] * 1e20, quantiles[3] * 1e20)$value, 0.49)

  # The Kumaraswamy of 1 - y, written out.
  model <- engine_model("kw", shape = "alpha", mirrored = TRUE)
  a <- 3e20
  b <- log(0.5) / log(-expm1(-a * 1e-20))
  y <- c(1e-22, 4e-20)
  eta <- cbind(log(1e-20), log(c(a, a)))
  expect_equal(engine_predict(model, eta, "probability", y), (-expm1(-a * y))^b)
  expect_equal(engine_predict(model, eta, "quantile", (-expm1(-a * y))^b) / y, c(1, 1))
  expected <- log(a * b) - a * y + (b - 1) * log(-expm1(-a * y))
  expect_equal(engine_predict(model, eta, "density", y, log = TRUE), expected)
})

test_that("fitted values, residuals and simulations are the mixture's, and keep dropped rows", {
  d$x[[3]] <- NA
  fit <- gkw_average(y ~ x, d[1:15, ], na.action = na.exclude)
  y <- d$y[1:15]
  expect_equal(fitted(fit), predict(fit, d[1:15, ], "quantile", 0.5))
  expect_equal(residuals(fit, "response"), y - fitted(fit))
  ranks <- predict(fit, type = "probability", at = y, elementwise = TRUE)
  expect_equal(residuals(fit), qnorm(ranks))
  expect_identical(unname(is.na(ranks)), 1:15 == 3)
  draws <- as.matrix(simulate(fit, 300, seed = 1))
  expect_identical(unname(is.na(draws[, 1])), 1:15 == 3)
  ranks <- sapply(c(1:2, 4:8), function(i) predict(fit, d[i, ], "probability", draws[i, ]))
  # The rows of one simulation share their coefficients, so each row is tested alone.
  expect_gt(min(apply(ranks, 2, function(p) ks.test(p, "punif")$p.value)), 0.01 / 7)
  expect_length(predict(fit, d[0, ]), 0)
})

test_that("simulations of new rows follow their predictions", {
  new <- data.frame(x = c(0.2, NA, 3), g = "b", row.names = c("low", "none", "high"))
  for (fit in list(gkw_average(y ~ x | 1, d), gkw_reg(y ~ x, d))) {
    draws <- as.matrix(simulate(fit, 400, seed = 1, uncertainty = TRUE, newdata = new))
    expect_identical(is.na(draws[, 1]), c(low = FALSE, none = TRUE, high = FALSE))
    for (i in c(1, 3)) {
      ranks <- predict(fit, new[i, ], "probability", draws[i, ], uncertainty = TRUE)
      expect_gt(ks.test(ranks, "punif")$p.value, 0.01)
    }
  }
  d$y <- plogis(qlogis(d$y) + 2 * (d$g == "b"))
  mixed <- gkw_reg(y ~ x + (1 | g), d)
  expect_error(simulate(mixed, newdata = new), "re.form = NULL", class = "gkw_error")
  draws <- unlist(simulate(mixed, 400, seed = 1, re.form = NULL, newdata = new[1, ]))
  expect_gt(ks.test(predict(mixed, new[1, ], "probability", draws), "punif")$p.value, 0.01)
})

test_that("a warning of a doubtful prediction names its rows", {
  fit <- gkw_average(y ~ x, transform(d, y = y / 100))
  new <- data.frame(x = c(1, 8, 1.2), row.names = c("near", "far", "close"))
  warned <- list()
  withCallingHandlers(predict(fit, new, "mean"), warning = function(w) {
    warned[[class(w)[[1]]]] <<- w
    invokeRestart("muffleWarning")
  })
  for (class in c("gkw_inexact", "gkw_remote_tail")) {
    expect_match(conditionMessage(warned[[class]]), "^in row far, ")
    expect_identical(warned[[class]]$rows, 2L)
  }
})

test_that("what an average does not have is refused", {
  fit <- gkw_average(y ~ 1, d)
  for (type in c("link", "parameters", "terms")) {
    expect_error(predict(fit, type = type), "fit\\$members", class = "gkw_bad_argument")
  }
  expect_error(predict(fit, se.fit = TRUE), "no standard errors")
  expect_error(predict(fit, interval = "confidence"), "\"prediction\"")
  expect_error(predict(fit, uncertainty = FALSE), "always")
  expect_error(simulate(fit, uncertainty = FALSE), "always")
})
