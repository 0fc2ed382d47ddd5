d <- provinces

test_that("each member is its own regression, and a mirrored one is that of 1 - y", {
  skip_if_not_installed("survival")
  censored <- function(y, lower, upper) {
    survival::Surv(ifelse(y < lower, NA, pmin(y, upper)), ifelse(y > upper, NA, pmax(y, lower)),
      type = "interval2"
    )
  }
  kinds <- list(
    list(y = d$y, mirror = 1 - d$y),
    list(y = round(d$y, 1), mirror = 1 - round(d$y, 1), rounded = 0.1),
    list(y = round(d$y, 6), mirror = 1 - round(d$y, 6), rounded = 1e-6),
    list(y = censored(d$y, 0.2, 0.8), mirror = censored(1 - d$y, 0.2, 0.8)),
    list(y = pmin(d$ends, 0.9), mirror = 1 - pmin(d$ends, 0.9), inflation = ~z)
  )
  for (kind in kinds) {
    d[c("y", "mirror")] <- kind[c("y", "mirror")]
    fit <- gkw_average(y ~ x, d, "cloglog", kind$inflation, kind$rounded, w, offset = z / 2)
    expect_length(fit$members, 10)
    for (member in fit$members) {
      sign <- if (member$spec$mirrored) -1 else 1
      formula <- if (member$varying) y ~ x | x else y ~ x
      if (sign < 0) formula[[2]] <- quote(mirror)
      own <- gkw_reg(formula, d, member$spec$family,
        link = if (sign < 0) "loglog" else "cloglog", shape = member$spec$shape, weights = w,
        inflation = kind$inflation, rounded = kind$rounded, offset = sign * z / 2
      )
      expected <- coef(own) * ifelse(seq_along(coef(own)) <= 2, sign, 1)
      expect_equal(unname(member$coefficients), unname(expected), tolerance = 1e-5)
      expect_equal(unname(member$se), unname(sqrt(diag(vcov(own)))), tolerance = 1e-5)
      expect_equal(member$loglik, own$loglik, tolerance = 1e-7)
    }
  }
})

test_that("every member has the ordered ends", {
  members <- gkw_average(ends ~ x | 1, d, inflation = "ordered")$members
  for (family in c("beta", "gkw")) {
    own <- gkw_reg(ends ~ x, d, family, inflation = "ordered")
    member <- members[[if (family == "beta") "beta" else "gkw(beta)"]]
    expect_equal(member$coefficients, coef(own), tolerance = 1e-5)
  }
})

test_that("scores and weights follow their definitions", {
  skip_if_not_installed("numDeriv")
  d$w <- 5 * d$w # No row then needs a refit.
  fit <- gkw_average(y ~ x, d, weights = w)
  scores <- sapply(fit$members, function(member) {
    loglik <- function(b) {
      second <- if (member$varying) 3:4 else 3
      location <- (b[[1]] + b[[2]] * d$x) * if (member$spec$mirrored) -1 else 1
      spread <- cbind(1, d$x)[, seq_along(second), drop = FALSE] %*% b[second]
      shapes <- matrix(rep(b[-c(1:2, second)], each = 47), 47)
      u <- base_units(member$spec, cbind(location, spread, shapes))
      base_log_density(if (member$spec$mirrored) 1 - d$y else d$y, u)
    }
    p <- length(member$coefficients)
    found <- numDeriv::genD(function(u) loglik(member$coefficients + member$root %*% u), rep(0, p),
      method.args = list(eps = 0.1)
    )
    found$f0 - apply(found$D, 1, function(row) {
      g <- row[1:p]
      rest <- diag(p)
      rest[upper.tri(rest, TRUE)] <- rest[upper.tri(rest, TRUE)] + row[-(1:p)]
      (sum(backsolve(chol(rest), g, transpose = TRUE)^2) + p - sum(diag(rest))) / 2
    })
  })[rep(1:47, d$w), ]
  error <- function(x) unname(apply(x, 2, sd)) * sqrt(nrow(x))
  z <- c(0, (colSums(scores - scores[, 1]) / error(scores - scores[, 1]))[-1])
  prior <- 2 * exp(-z^2 / 8) + 0.001
  weights <- rep(0.1, 10)
  for (step in 1:2000) { # EM
    shares <- t(t(exp(scores)) * weights)
    weights <- (colSums(shares / rowSums(shares)) + prior) / (nrow(scores) + sum(prior))
  }
  expected <- data.frame(
    weight = unname(weights), loo = unname(colSums(scores)), loo_se = error(scores),
    difference = unname(colSums(scores - scores[, 1])), difference_se = error(scores - scores[, 1])
  )
  expect_equal(fit$ranking[names(expected)], expected, tolerance = 1e-6)
  expect_false(is.unsorted(-fit$ranking$loo))
  expect_equal(fit$loo[["estimate"]], sum(log(exp(scores) %*% weights)), tolerance = 1e-6)
  expect_equal(gkw_average(y ~ x, d[rep(1:47, d$w), ])$ranking, fit$ranking, tolerance = 1e-5)
})

test_that("an influential row's score is that of a refit, for each kind of response", {
  set.seed(1)
  far <- data.frame(x = rnorm(30))
  far$y <- rbeta(30, 15 * plogis(0.6 * far$x - 0.5), 15 * plogis(0.5 - 0.6 * far$x))
  far[1, ] <- c(8, 0.3)
  for (step in list(NULL, 0.01, 1e-9)) {
    if (!is.null(step)) far$y <- round(far$y, 2)
    refits <- vapply(1:30, function(i) {
      others <- suppressWarnings(gkw_reg(y ~ x, far[-i, ], "beta", rounded = step), "gkw_leverage")
      of <- function(...) predict(others, far[i, ], ..., uncertainty = TRUE)
      y <- far$y[[i]]
      if (is.null(step)) of("density", y) else diff(c(of("probability", y + c(-1, 1) * step / 2)))
    }, 0)
    ranking <- suppressWarnings(gkw_average(y ~ x | 1, far, rounded = step), "gkw_leverage")$ranking
    expect_lt(abs(ranking$loo[ranking$member == "beta"] - sum(log(refits))), 0.3)
  }
})

# The precision grows 180-fold along x.
steep <- seeded(1, local({
  x <- runif(300, -2, 2)
  y <- rbeta(300, plogis(0.3 * x) * exp(3.5 + 1.3 * x), plogis(-0.3 * x) * exp(3.5 + 1.3 * x))
  data.frame(x, y, f = sample(c("b", "c"), 300, TRUE))
}))

expect_steep_coverage <- function(fit) {
  x <- c(-2, 0, 2)
  ends <- predict(fit, data.frame(x, f = "b"), "quantile", c(0.05, 0.95))
  below <- pbeta(ends, plogis(0.3 * x) * exp(3.5 + 1.3 * x), plogis(-0.3 * x) * exp(3.5 + 1.3 * x))
  expect_lt(max(abs(below[, 2] - below[, 1] - 0.91)), 0.05)
}

test_that("members that the data rule out do not widen the intervals", {
  fit <- gkw_average(y ~ x, steep)
  expect_lt(sum(fit$ranking$weight[!grepl("varying", fit$ranking$member)]), 1e-3)
  expect_steep_coverage(fit)
})

test_that("a rare level leaves the spread, however it is coded, and the members stay", {
  with_level <- function(name, rows) transform(steep, f = replace(f, rows, name))
  cases <- list(
    list(y ~ x + f, with_level("rare", 1), "frare"),
    list(y ~ x + f, with_level("a", 1:4), "fc"), # The baseline has no column.
    list(y ~ x * f, with_level("rare", 1:2), c("frare", "x:frare")),
    list(y ~ x + f | x + ordered(f), with_level("a", 1), "ordered(f).Q"),
    list(y ~ x + f, with_level("enough", 1:8), character())
  )
  for (case in cases) {
    fit <- expect_silent(gkw_average(case[[1]], case[[2]]))
    expect_length(fit$members, 10)
    expect_identical(fit$not_in_spread, case[[3]])
    expect_steep_coverage(fit)
    expect_silent(predict(fit, case[[2]][1, ]))
  }
  # A level's only row cannot be predicted without itself, so it says nothing of the members.
  alone <- lapply(list(with_level("rare", 1), steep[-1, ]), gkw_average, formula = y ~ x + f)
  expect_equal(alone[[1]]$loo, alone[[2]]$loo, tolerance = 1e-3)
  expect_match(printed_text(alone[[1]]), "to estimate a spread: frare.", fixed = TRUE)
})

test_that("with many rows, the weight goes to the model that made them", {
  many <- seeded(1, data.frame(x = runif(4000)))
  shapes <- kw_shapes(2 * many$x - 1, 8 * many$x)
  many$y <- 1 - seeded(2, rkw(4000, shapes$a, shapes$b))
  ranking <- gkw_average(y ~ x, many)$ranking
  expect_gt(ranking$weight[[1]], 0.5)
  expect_identical(ranking$member[[1]], "gkw(beta) mirrored, varying")
})

test_that("the second part has the first's covariates, the formula's, or none", {
  second <- function(formula, data = d) {
    members <- gkw_average(formula, data)$members
    grep("phi", names(members[["beta, varying"]]$coefficients), value = TRUE)
  }
  expect_identical(second(y ~ x + offset(z), d[1:20, ]), c("(phi)_(Intercept)", "(phi)_x"))
  expect_identical(second(y ~ 0 + x), c("(phi)_(Intercept)", "(phi)_x"))
  expect_identical(second(y ~ x + v | z, d[1:20, ]), c("(phi)_(Intercept)", "(phi)_z"))
  for (formula in c(y ~ 1, y ~ x | 1, y ~ x + z + v + g)) expect_length(second(formula), 0)
  expect_length(second(y ~ x, d[1:19, ]), 0)
  expect_length(second(y ~ x + I(2 * x), d[1:20, ]), 3)
})

test_that("a model that cannot be fitted is left out, and the printout says so", {
  expect_warning(few <- gkw_average(y ~ x, d[1:5, ]), "4 of the 5", class = "gkw_few_members")
  expect_identical(few$ranking[c("member", "weight")], data.frame(member = "beta", weight = 1))
  expect_match(printed_text(few), "Left out: gkw(alpha) mirrored has too few rows.", fixed = TRUE)
  expect_equal(predict(few), predict(few, type = "quantile", at = 0.5))
  tied <- transform(d, y = ifelse(g == "c", 0.5, y))
  expect_identical(expect_silent(gkw_average(y ~ g, tied))$not_in_spread, "gc")
  # With no intercept, that level would be left with no spread at all.
  expect_warning(level <- gkw_average(y ~ g | 0 + g, tied), "all whose spread varies")
  expect_true("beta, varying" %in% names(level$left_out))
  expect_equal(sum(level$ranking$weight), 1)
})

test_that("mistakes are refused, and separation is named", {
  expect_error(gkw_average(y ~ x + (1 | g), d), "random effects", class = "gkw_bad_argument")
  expect_error(gkw_average(y ~ x | z | v, d), "at most 2")
  expect_error(gkw_average(ends ~ x, d), "inflation", class = "gkw_invalid_data")
  expect_error(gkw_average(y ~ x, transform(d, y = 0.3)), "constant", class = "gkw_invalid_data")
  expect_error(gkw_average(y ~ x, d, link = "log"), "`link`")
  apart <- transform(d, y = ifelse(g == "a" & x > 1, 0, y))
  expect_warning(fit <- gkw_average(y ~ x, apart, inflation = ~g), class = "gkw_separation")
  expect_match(printed_text(fit), "Warning: there is separation")
  expect_lt(predict(fit, data.frame(x = 1, g = "b"), "zero"), 1e-6)
})

test_that("a row that dominates is named, and advice names the function that was called", {
  x <- seeded(10, rnorm(60))
  y <- seeded(1, rbeta(60, 60 * plogis(x), 60 * plogis(-x)))
  far <- data.frame(x = c(40, x[-1]), y = c(0.5, y[-1]))
  expect_warning(fit <- gkw_average(y ~ x, far), "row 1 dominates", class = "gkw_leverage")
  expect_match(printed_text(fit), "Warning: row 1 dominates")
  advice <- offered(gkw_average(ends ~ x, d))[[1]]
  expect_s3_class(eval(advice), "gkw_average")
})

test_that("an average holds its data once, and one stored in format 1 opens whole", {
  long <- seeded(1, data.frame(y = rbeta(4700, 4, 5), v = rnorm(4700)))
  size <- function(fit) length(serialize(fit, NULL))
  formula <- as.formula("y ~ v", baseenv())
  expect_lt(size(gkw_average(formula, long)), 1.2 * size(gkw_reg(formula, long)))

  stored <- readRDS(test_path("stored", "version-1-average.rds"))
  fresh <- gkw_average(ends ~ log(x) + g | z, provinces, inflation = ~1, weights = w)
  expect_equal(summary(stored)$weight[1:3], c(0.1161, 0.1446, 0.1075), tolerance = 1e-3)
  # It keeps the scores and weights of its own release, for the same members.
  fresh[c("ranking", "members")] <- list(stored$ranking, fresh$members[names(stored$members)])
  for (type in c("response", "zero")) {
    expect_equal(predict(stored, d[1:2, ], type), predict(fresh, d[1:2, ], type), tolerance = 1e-4)
  }
  expect_equal(simulate(stored, seed = 1), simulate(fresh, seed = 1), tolerance = 1e-2)
  expect_equal(summary(update(stored, . ~ . - g)), summary(update(fresh, . ~ . - g)))
  expect_output(print(stored), "Average of 10 models on 93 observations")
  expect_error(print(replace(stored, "format_version", 3L)), class = "gkw_newer_format")
  expect_error(predict(replace(stored, "members", NULL)), class = "gkw_damaged")
})
