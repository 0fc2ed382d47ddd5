d <- provinces

expect_trouble <- function(code, class, text) {
  expect_warning(fit <- code, text, class = class)
  expect_match(printed_text(fit), paste0("Warning: .*", text))
  expect_match(printed_text(summary(fit)), paste0("Warning: .*", text))
  invisible(fit)
}

test_that("separation is named, and only the rows that it reaches lose their errors", {
  for (level in c("a", "c")) {
    d$y <- replace(provinces$y, which(d$g != level)[1:8], 0)
    fit <- expect_trouble(gkw_reg(y ~ x, d, inflation = ~g), "gkw_separation", "separation.*_gc")
    expect_lt(max(abs(coef(summary(fit))[, 1:2]), na.rm = TRUE), 3)
    expect_no_match(printed_text(fit), "2[12][.][0-9]{2}")
    apart <- d$g == level
    # The other rows' medians are too near the mass to have an error.
    for (type in c("zero", "mean", "quantile")) {
      found <- predict(fit, d, type, if (type == "quantile") 0.9, TRUE, "confidence")
      expect_identical(unname(is.na(found$se.fit) & is.na(found$fit[, "upr"])), apart)
    }
    share <- ave(as.numeric(d$y == 0), d$g)
    binomial <- sqrt(share * (1 - share) / ave(d$y, d$g, FUN = length))
    errors <- unname(predict(fit, type = "zero", se.fit = TRUE)$se.fit)
    expect_equal(errors[!apart], binomial[!apart], tolerance = 1e-6)
    expect_false(anyNA(predict(fit, type = "conditional", se.fit = TRUE)$se.fit))
  }
  d$y <- replace(provinces$y, d$v > 2.2, 0)
  fit <- expect_trouble(gkw_reg(y ~ x, d, inflation = ~v), "gkw_separation", "_v")
  new <- data.frame(x = 1, v = c(1, 2.3524, 3))
  expect_true(all(is.na(predict(fit, new, se.fit = TRUE)$se.fit)))
})

test_that("a group whose responses are all equal is named", {
  d$y[d$g == "c"] <- 0.4
  expect_trouble(gkw_reg(y ~ g | g, d), "gkw_warning", "all equal where g is c")
  fit <- expect_trouble(gkw_reg(y ~ g | g, d, "beta"), "gkw_ridge", "all equal where g is c")
  expect_identical(unname(is.na(predict(fit, type = "mean", se.fit = TRUE)$se.fit)), d$g == "c")
  d$y[d$g == "c"] <- 0
  fit <- expect_trouble(gkw_reg(round(y, 1) ~ g, d, rounded = 0.1), "gkw_ridge", "along gc")
  expect_identical(unname(is.na(predict(fit, se.fit = TRUE)$se.fit)), d$g == "c")
})

test_that("a cut-off density is named, and the advice cures it", {
  withCallingHandlers(
    fit <- expect_trouble(gkw_reg(y ~ x + v, d, "gkw", method = "ml"), "gkw_cut_off", "penalised"),
    gkw_failed = function(w) invokeRestart("muffleWarning"),
    gkw_ridge = function(w) invokeRestart("muffleWarning")
  )
  expect_identical(expect_silent(update(fit, method = "penalised"))$status, "converged")
})

test_that("a response too narrow for the Kumaraswamy is sent to the beta", {
  d$y <- 0.3 + d$y / 1e4
  fit <- expect_trouble(gkw_reg(y ~ x, d), "gkw_failed", "family = \"beta\"")
  expect_identical(expect_silent(update(fit, family = "beta"))$status, "converged")
})

test_that("too few rows, and no spread, are errors", {
  expect_error(gkw_reg(y ~ x + z + v, d[1:4, ]), "fewer rows", class = "gkw_invalid_data")
  expect_error(gkw_reg(rep(0.3, 47) ~ x, d), "constant", class = "gkw_invalid_data")
})

test_that("maximum likelihood keeps only a constant delta at 0 or above", {
  fit <- gkw_reg(y ~ x, d, "bkw", method = "ml")
  expect_identical(coef(fit, "delta")[[1]], 0)
  expect_match(printed_text(fit), "maximum is at delta = 0")
  varying <- gkw_reg(z * 0.99 ~ 1 | x, d, "beta", target = "parameters", method = "ml")
  expect_lt(min(predict(varying, type = "parameters")$delta), 0)
})

test_that("an aliased column is NA, and changes nothing else", {
  fit <- gkw_reg(ends ~ x + I(2 * x) + v | z + I(1 - z), d, inflation = ~ v + I(v + 1))
  lean <- gkw_reg(ends ~ x + v | z, d, inflation = ~v)
  expect_identical(sum(is.na(coef(fit))), 4L)
  expect_equal(coef(fit, complete = FALSE), coef(lean))
  expect_equal(vcov(fit, complete = FALSE), vcov(lean))
  expect_equal(logLik(fit), logLik(lean))
  expect_equal(na.omit(confint(fit))[, ], confint(lean))
  expect_equal(confint(fit, "v", method = "profile"), confint(lean, "v", method = "profile"))
  found <- expect_silent(predict(fit, d, "mean", se.fit = TRUE))
  expect_equal(found, predict(lean, type = "mean", se.fit = TRUE))
  expect_equal(seeded(1, residuals(fit)), seeded(1, residuals(lean)))
  expect_equal(drop1(fit)["v", ], drop1(lean)["v", ], ignore_attr = TRUE)
  expect_identical(drop1(fit, test = "Chisq")["x", "Df"], 0)
  expect_match(printed_text(summary(fit)), "Aliased.*I\\(2 \\* x\\)")
  fit <- gkw_reg(y ~ x + twice, transform(d, twice = 2 * x))
  expect_warning(predict(fit, data.frame(x = 1, twice = 1:2)), "row 1 ", class = "gkw_inestimable")
})

test_that("a stray response within rounding error of an end is named", {
  almost <- 0.7 + 0.2 + 0.1
  for (stray in c(almost, 1 - almost)) {
    d$y[2] <- d$ends[2] <- stray
    text <- paste("of", round(stray), "in row Delemont")
    expect_warning(gkw_reg(y ~ x, d, "beta"), text, class = "gkw_near_end")
    expect_warning(gkw_reg(ends ~ x, d, inflation = ~1), text, class = "gkw_near_end")
    expect_silent(gkw_reg(round(y, 12) ~ x, d, inflation = ~1))
    expect_silent(gkw_reg(y ~ x, d, weights = as.numeric(y != stray)))
  }
  expect_silent(gkw_reg(y^20 ~ x, provinces))
})

test_that("a reference level that is wholly censored is sent to relevel(), which cures it", {
  skip_if_not_installed("survival")
  d$g <- factor(d$g)
  d$seen <- d$g != "a"
  d$y[!d$seen] <- 0.05
  model <- survival::Surv(y, seen, type = "left") ~ g
  expect_trouble(gkw_reg(model, d), "gkw_ridge", "level of g, .*relevel")
  d$g <- relevel(d$g, "b")
  fit <- expect_trouble(gkw_reg(model, d), "gkw_ridge", "along ga")
  expect_no_match(printed_text(fit), "relevel")
  expect_identical(unname(is.na(predict(fit, se.fit = TRUE)$se.fit)), !d$seen)
})

test_that("inflation that rounding makes needless is to be removed", {
  d <- data.frame(y = round(qbeta(ppoints(200), 1, 4), 1), x = rep_len(0:1, 200))
  d <- d[-(1:10), ]
  for (side in c(~1, ~x)) {
    expect_trouble(
      gkw_reg(y ~ 1, d, rounded = 0.1, inflation = side), "gkw_separation", "Remove `inflation`"
    )
  }
  expect_silent(gkw_reg(y ~ 1, d, rounded = 0.1))
  d$y[1:2 + 100] <- 1
  expect_trouble(gkw_reg(y ~ 1, d, rounded = 0.1, inflation = ~1), "gkw_separation", "other end")
})

far <- seeded(10, {
  x <- rnorm(60)
  data.frame(x = c(40, x[-1]), y = c(0.5, rbeta(60, 60 * plogis(x), 60 * plogis(-x))[-1]))
})

test_that("a row that dominates a fit is named, and the advice works", {
  rownames(far)[[1]] <- "typo"
  expect_warning(fit <- gkw_reg(y ~ x, far, "beta"), "row typo dominates", class = "gkw_leverage")
  expect_match(printed_text(fit), "row typo dominates")
  rest <- expect_silent(gkw_reg(y ~ x, far, "beta", subset = rownames(far) != "typo"))
  expect_equal(coef(rest)[["x"]], 1, tolerance = 0.1)
})

test_that("rows are named as in the data, whatever is dropped or has no weight", {
  d <- rbind(data.frame(x = c(NA, 500), y = 0.4), far[c(2:30, 1, 31:60), ], make.row.names = FALSE)
  expect_warning(gkw_reg(y ~ x, d, weights = as.numeric(x != 500)), "row 32 dominates")
})

test_that("a group of far rows is named, though none has a high leverage", {
  far$x[1:7] <- 99
  far$y[1:7] <- 0.45 + 1:7 / 70
  expect_lt(max(hatvalues(lm(y ~ x, far))), 0.15)
  expect_warning(gkw_reg(y ~ x, far, "beta"), "and 2 more dominate", class = "gkw_leverage")
})

test_that("a far row that agrees with the others, or has its own level, is not named", {
  d <- seeded(1, data.frame(x = c(30, rnorm(59)), g = c("a", "lone", rep(c("a", "b"), 29))))
  d$y <- seeded(2, rbeta(60, 200 * plogis(d$x / 15), 200 * plogis(-d$x / 15)))
  expect_silent(gkw_reg(y ~ x + g, d, "beta"))
})

test_that("a regression says that its penalty was strengthened, and names a tie", {
  d <- seeded(1, data.frame(x = rnorm(400), y = pmin(rbeta(400, 6, 3), 0.75)))
  expect_warning(fit <- gkw_reg(y ~ x, d, "gkw"), "0.75 holds.*rounded.*censor", class = "gkw_ties")
  expect_gt(fit$strength, 1)
  expect_identical(fit$status, "converged")
  expect_false(fit$cut_off)
  expect_match(printed_text(fit), paste0("strength ", fit$strength, ".*0.75 holds"))
  expect_no_match(printed_text(gkw_reg(round(y, 2) ~ x, d, "kw", rounded = 0.01)), "holds")
  rows <- list(lower = d$y, designs = list(cbind(1, d$x), NULL, NULL, NULL, NULL))
  objective <- function(b) {
    loglik <- base_objective(engine_model("gkw"), rows, b, FALSE)
    loglik - fit$strength * (1 + 200 / 400) * sum(b[4:6]^2) / 2
  }
  expect_equal(objective(coef(fit)), fit$objective)
  skip_if_not_installed("numDeriv")
  limit <- confint(fit, "x", method = "profile")[[2]]
  held <- base_maximum(function(b) objective(append(b, limit, 1)), coef(fit)[-2])
  expect_equal(2 * (fit$objective - held$value), qchisq(0.95, 1), tolerance = 1e-5)
})

test_that("a dominating row is named under reml and with random effects, and no other is", {
  far$g <- gl(12, 5)
  named <- function(...) {
    expect_warning(gkw_reg(..., data = far, family = "beta"), "row 1 dom", class = "gkw_leverage")
  }
  named(y ~ x, reml = TRUE)
  named(y ~ x + (1 | g))
  # Pairs, whose modes take up half the spread, and one far row that follows the model.
  for (seed in 1:10) {
    d <- seeded(seed, {
      d <- data.frame(x = c(20, rnorm(59)), g = gl(30, 2))
      m <- plogis(d$x / 10 + 0.5 * rnorm(30)[d$g])
      transform(d, y = rbeta(60, 50 * m, 50 * (1 - m)))
    })
    expect_silent(gkw_reg(y ~ x + (1 | g), d, "beta"))
  }
})
