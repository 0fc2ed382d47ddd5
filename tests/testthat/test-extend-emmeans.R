d <- transform(provinces, twice = 2 * x, cluster = rep_len(1:8, 47))
fit <- gkw_reg(y ~ x + g + v | z, d)
aliased <- gkw_reg(y ~ x + twice + g + v | z, d)

test_that("emmeans gives the predictions of its grid, on the link and the response scale", {
  skip_if_not_installed("emmeans")
  grid <- data.frame(g = c("a", "b", "c"), as.list(colMeans(d[c("x", "z", "v", "twice")])))
  expect_grid <- function(fit, predicted, ...) {
    found <- as.data.frame(summary(emmeans::emmeans(fit, "g", ...)))
    wanted <- lapply(predict(fit, grid, predicted, se.fit = TRUE), unname)
    expect_equal(list(fit = found[[2]], se.fit = found$SE), wanted, tolerance = 1e-6)
  }
  shifted <- gkw_reg(y ~ poly(x, 2) + g + offset(v) | offset(z), d, link = "loglog")
  for (model in list(fit, aliased, shifted, gkw_reg(y ~ g, d, offset = v))) {
    expect_grid(model, "link")
    expect_grid(model, "response", type = "response")
    expect_grid(model, "mean", mode = "mean")
  }
  inflated <- gkw_reg(ends ~ g + x | z, d, "beta", inflation = ~v)
  expect_grid(inflated, "response")
  expect_grid(inflated, "response", type = "response")
  for (mode in c("link", "zero", "conditional")) expect_grid(inflated, mode, mode = mode)
  expect_grid(gkw_reg(y ~ g | z, d, target = "parameters"), "response")
  differences <- summary(pairs(emmeans::emmeans(fit, "g"), reverse = TRUE))
  expect_equal(differences$SE[1:2], unname(sqrt(diag(vcov(fit)))[3:4]))
  expect_equal(summary(emmeans::emtrends(fit, ~1, "x"))$x.trend, coef(fit)[["x"]])
  skip_if_not_installed("survival")
  expect_grid(gkw_reg(survival::Surv(y, z < 0.9) ~ g, d), "response", type = "response")
})

test_that("emmeans does not estimate a separated cell", {
  skip_if_not_installed("emmeans")
  d$y[which(d$g != "a")[1:8]] <- 0
  fit <- suppressWarnings(gkw_reg(y ~ x, d, inflation = ~g))
  found <- summary(emmeans::emmeans(fit, "g", mode = "zero"))
  expect_equal(found$SE, c(NA, sqrt(4 * 12 / 16^3), sqrt(4 * 11 / 15^3)), tolerance = 1e-6)
})

test_that("emmeans takes an offset on the link scale, or refuses it with advice that works", {
  skip_if_not_installed("emmeans")
  term <- gkw_reg(ends ~ g + offset(z), d, inflation = ~1)
  argument <- gkw_reg(ends ~ g, d, inflation = ~1, offset = z)
  for (value in 0:1) {
    expect_error(emmeans::emmeans(term, ~g, offset = value), "at = list", class = "gkw_error")
    expect_error(emmeans::ref_grid(fit, mode = "mean", offset = value), "at = list")
  }
  means <- function(...) summary(emmeans::emmeans(..., specs = "g"))$emmean
  wanted <- function(type) unname(predict(term, data.frame(g = c("a", "b", "c"), z = 1), type))
  expect_equal(means(term, at = list(z = 1)), wanted("response"))
  expect_equal(means(argument, at = list(offset_argument = 1)), wanted("response"))
  expect_equal(means(term, mode = "link", offset = 1), wanted("link"))
})

means_of <- function(...) as.data.frame(summary(emmeans::emmeans(...)))

test_that("a factor inside a call is averaged by its codes, or else stays a factor", {
  skip_if_not_installed("emmeans")
  d$k <- factor(d$w + (d$z > 0.9), labels = c("low", "mid", "high", "top"))
  d$code <- as.numeric(d$k)
  wanted <- means_of(gkw_reg(y ~ g + code, d), "g")
  expect_equal(means_of(gkw_reg(y ~ g + as.numeric(k), d), "g"), wanted)
  expect_equal(means_of(gkw_reg(y ~ g + as.integer(k), d), "g", data = d), wanted)
  coded <- gkw_reg(y ~ as.numeric(k), d)
  expect_equal(means_of(coded, "k", at = list(k = "high"))$emmean, sum(coef(coded, 1) * c(1, 3)))
  grid <- expand.grid(k = levels(d$k), g = c("a", "b", "c"), x = mean(d$x))
  share <- 5
  for (formula in c(
    y ~ g + I(k == "mid"), y ~ g + I(x * (k == "mid")), y ~ g + as.numeric(k) | k,
    y ~ g + offset(nchar(as.character(k)) / share)
  )) {
    model <- gkw_reg(formula, d)
    found <- suppressMessages(means_of(model, ~ k + g))
    expect_identical(levels(found$k), levels(d$k))
    expect_equal(found$emmean, unname(predict(model, grid, "link")))
  }
})

test_that("dates, times and durations are held at their means", {
  skip_if_not_installed("emmeans")
  wanted <- means_of(gkw_reg(y ~ g + x, d), "g")
  days <- round(10 * d$x)
  start <- as.Date("2020-01-01")
  for (when in list(start + days, as.POSIXct(start) + 3600 * days, (start + days) - start)) {
    expect_equal(means_of(gkw_reg(y ~ g + when, d), "g"), wanted, tolerance = 1e-6)
  }
  when <- start + days
  model <- gkw_reg(y ~ g + as.numeric(when - start), d)
  expect_equal(means_of(model, "g"), wanted, tolerance = 1e-6)
  found <- means_of(model, "g", at = list(when = start + 5))$emmean
  expect_equal(found[[1]], sum(coef(model)[c(1, 4)] * c(1, 5)))
})

test_that("a weight of 2 is two rows when covariates are averaged", {
  skip_if_not_installed("emmeans")
  d$counts <- round(5 * d$z)
  d$when <- as.Date("2020-01-01") + 1:47
  d$pair <- cbind(d$v, d$v^2)
  long <- gkw_reg(y ~ g + x + when + pair, d[rep(1:47, d$counts), ], "beta", offset = z)
  for (scale in c(1, 0.7, 1e4)) {
    short <- gkw_reg(y ~ g + x + when + pair, d, "beta", weights = scale * counts, offset = z)
    expect_equal(means_of(short, "g")$emmean, means_of(long, "g")$emmean, tolerance = 1e-6)
    found <- means_of(short, ~x, weights = "proportional", cov.reduce = list(x = range))
    wanted <- means_of(long, ~x, weights = "proportional", cov.reduce = list(x = range))
    expect_equal(found[1:2], wanted[1:2], tolerance = 1e-6, ignore_attr = TRUE)
  }
})

test_that("`component` gives any part's linear predictor, and its parameter", {
  skip_if_not_installed("emmeans")
  grid <- data.frame(g = c("a", "b", "c"), z = mean(d$z))
  d$zeros <- replace(d$y, 1:7, 0)
  model <- gkw_reg(zeros ~ 1 | g + offset(z), d, "beta", inflation = ~g, offset = z)
  shapes <- predict(model, grid, "parameters")
  found <- means_of(model, "g", component = "precision", type = "response")
  expect_equal(found$phi, shapes$gamma + shapes$delta + 1)
  expect_equal(means_of(model, "g", component = 2)$SE[[1]], sqrt(vcov(model, "phi")[[1]]))
  found <- means_of(model, "g", component = "zero", type = "response")
  expect_equal(found$prob, c(3 / 16, 2 / 16, 2 / 15), tolerance = 1e-7)
  both <- gkw_reg(ends ~ 1 | g, d, "mc", inflation = ~1)
  expect_equal(means_of(both, ~1, component = "one", type = "response")$odds, 3 / 40)
  found <- means_of(both, "g", component = "delta", type = "response")
  expect_equal(found$delta, predict(both, grid, "parameters")$delta)
  expect_error(means_of(model, "g", component = "zi"), "\"zero\"", class = "gkw_error")
  expect_error(means_of(model, "g", component = 2, mode = "mean"), class = "gkw_error")
  expect_error(means_of(model, "g", what = "sigma"), "`component`", class = "gkw_error")
})

test_that("an inflated fit's grid says what it is, takes no offset, and has joint tests", {
  skip_if_not_installed("emmeans")
  model <- gkw_reg(ends ~ g + factor(cluster %% 4) + x + offset(z), d, inflation = ~v)
  expect_match(printed_text(emmeans::emmeans(model, "g")), "median of the mixture")
  expect_match(printed_text(emmeans::emmeans(model, "g", mode = "mean")), "mean of the mixture")
  stored <- emmeans::ref_grid(model)
  expect_error(means_of(stored, "g", offset = 1), "at = list", class = "gkw_error")
  expect_error(means_of(model, "x", nuisance = "g"), "nuisance", class = "gkw_error")
  expect_equal(means_of(fit, "x", nuisance = "g")$emmean, means_of(fit, "x")$emmean)
  said <- capture.output(type = "message", {
    tests <- emmeans::joint_tests(model, showconf = FALSE)
    again <- emmeans::joint_tests(stored, showconf = FALSE)
  })
  expect_identical(said, character())
  expect_false(anyNA(c(tests$p.value, again$p.value)))
  differences <- emmeans::contrast(emmeans::emmeans(stored, "g"), "consec")
  b <- predict(differences)
  wald <- drop(b %*% solve(vcov(differences), b))
  expect_equal(again$F.ratio[again[["model term"]] == "g"], round(wald / 2, 3))
})

test_that("a median on a mass keeps its value, and has no error, nor does what depends on it", {
  skip_if_not_installed("emmeans")
  fit <- gkw_reg(y ~ x, often_one(), inflation = ~x)
  expect_warning(grid <- emmeans::emmeans(fit, "x"), "mean", class = "gkw_steep_quantile")
  wanted <- predict(fit, data.frame(x = 0), se.fit = TRUE)
  expect_equal(summary(grid)$emmean, c(wanted$fit[[1]], 1))
  expect_equal(summary(grid)$SE, c(wanted$se.fit[[1]], NA), tolerance = 1e-6)
  difference <- summary(pairs(grid))
  expect_equal(c(difference$estimate, difference$p.value), c(wanted$fit[[1]] - 1, NA))
  expect_identical(summary(emmeans::emmeans(grid, ~1))$SE, NA_real_)
  expect_false(anyNA(expect_silent(means_of(fit, "x", mode = "mean"))$SE))
})
