d <- seeded(1, {
  d <- data.frame(k = rep(1:12, each = 10), x = rnorm(120))
  mu <- plogis(0.5 * d$x + rnorm(12, 0, 0.7)[d$k])
  transform(d, y = rbeta(120, 30 * mu, 30 * (1 - mu)))
})
plain <- gkw_reg(y ~ x + (1 | k), d, "beta")
noon <- as.POSIXct("2024-03-01 12:00:00", "America/New_York")
odd <- seq_len(120) %% 2 == 1

with_id <- function(id, data = d) `$<-`(data, "id", id)
fit_to <- function(id, formula = y ~ x + (1 | id)) gkw_reg(formula, with_id(id), "beta")
at <- function(fit, id, ...) unname(predict(fit, with_id(id, data.frame(x = 0)), ...))

# The fit must have the twelve groups, and each of `...` must be the third, which is shown so.
expect_twelve <- function(id, shown, ...) {
  fit <- expect_silent(fit_to(id))
  expect_equal(c(logLik(fit)), 111.273, tolerance = 5e-6)
  expect_equal(ranef(fit)$id[shown, ], ranef(plain)$k[3, ], tolerance = 1e-5)
  for (third in list(id[21], id[22], shown, factor(shown), ...)) {
    expect_equal(at(fit, third, allow.new.levels = TRUE), 0.439, tolerance = 1.2e-3)
  }
  expect_equal(predict(fit, with_id(id)), fitted(plain), tolerance = 1e-5)
  expect_error(at(fit, "new"), class = "gkw_new_level")
  expect_identical(at(fit, NA), NA_real_)
  invisible(fit)
}

test_that("numbers are one group if they print alike, and whole ones keep every digit", {
  expect_twelve(ifelse(odd, d$k / 10, d$k * 0.1), "0.3", 0.1 + 0.2, "0.30")
  expect_twelve(1e15 + d$k, "1000000000000003")
  expect_twelve(ifelse(odd, -1, 1) * 0 + (d$k - 3) * 1e5, "0", 0L)
  expect_twelve(I(d$k * 100000L), "300000", 3e5, "3e+05")
  expect_warning(fit_to(6.17e17 + 50 * d$k), class = "gkw_rounded_ids")
  expect_warning(fit_to(2^53 + 4 * d$k, y ~ factor(id)), class = "gkw_rounded_ids")
  halves <- fit_to(d$k > 6)
  expect_identical(c(at(halves, "TRUE"), at(halves, 1)), rep(at(halves, TRUE), 2))
})

test_that("an integer64 keeps every digit", {
  skip_if_not_installed("bit64")
  long <- bit64::as.integer64("617000000000000000") + d$k * 50L
  fit <- expect_twelve(long, "617000000000000150")
  expect_error(at(fit, long[1] + 1L), "617000000000000051", class = "gkw_new_level")
  expect_error(suppressWarnings(at(fit, 617000000000000150)), class = "gkw_ambiguous_level")
  expect_twelve(-long, "-617000000000000150")
  expect_twelve(bit64::as.integer64(d$k - 5), "-2", -2)
  expect_twelve(paste0("0", long), "0617000000000000150", long[21])
  expect_equal(logLik(update(gkw_reg(y ~ x, with_id(long), "beta"), ~ . + (1 | id))), logLik(plain))
  expect_equal(at(fit_to(long, y ~ x + (1 | factor(id))), long[21]), 0.439, tolerance = 1.2e-3)
})

test_that("dates, times and durations are shown as such, and matched in any unit or zone", {
  day <- as.Date("2024-03-01") + d$k
  fit <- expect_twelve(day + odd / 2, "2024-03-04", "2024/3/4", as.POSIXct("2024-03-04", "Japan"))
  for (unread in list("04/03/2024", 20240304)) {
    expect_error(at(fit, unread, allow.new.levels = TRUE), "fitted as Date")
  }
  expect_twelve(format(day), "2024-03-04", day[21])
  time <- noon + 3600 * d$k
  elsewhere <- structure(time[21], tzone = "Asia/Tokyo")
  expect_twelve(time, "2024-03-01 15:00:00", elsewhere, as.POSIXlt(elsewhere), "2024-03-01T15:00")
  expect_twelve(noon + d$k / 10, "2024-03-01 12:00:00.3")
  # The clocks go back, so two instants show the same time.
  autumn <- as.POSIXct("2024-11-02 22:00:00", "America/New_York") + 3600 * d$k
  fit <- expect_twelve(autumn, "2024-11-03 01:00:00 EDT")
  expect_error(at(fit, "2024-11-03 01:00:00"), class = "gkw_ambiguous_level")
  expect_twelve(as.difftime(d$k, units = "days"), "3 days", as.difftime(72, units = "hours"), 3)
})

test_that("text is one group in any encoding, and an ambiguous number is refused", {
  name <- paste0("Z\u00fcrich ", d$k)
  latin <- iconv(name, "UTF-8", "latin1")
  bytes <- `Encoding<-`(name, "bytes")
  expect_twelve(ifelse(odd, name, latin), name[[21]], latin[[21]], bytes[[21]])
  expect_twelve(ifelse(odd, name, bytes), name[[21]])
  expect_twelve(sprintf("%02d", d$k), "03", 3)
  alike <- ifelse(d$k == 4, "03", d$k)
  for (formula in c(y ~ x + (1 | id), y ~ x + id, y ~ x + factor(id), y ~ x + (1 | factor(id)))) {
    fit <- fit_to(alike, formula)
    expect_error(at(fit, 3), "\"03\"", class = "gkw_ambiguous_level")
    expect_identical(at(fit, 5), at(fit, "5"))
    expect_false(at(fit, "3") == at(fit, "03"))
  }
})

test_that("labelled ids are their codes or their labels, and a missing code drops its row", {
  skip_if_not_installed("haven")
  id <- haven::labelled_spss(d$k + 0, c(Bern = 3, refused = 99), na_values = 99)
  fit <- expect_twelve(id, "3", "Bern", haven::as_factor(id)[21])
  expect_twelve(haven::as_factor(id), "Bern", id[21])
  expect_equal(unname(coef(update(fit, ~id))), unname(coef(gkw_reg(y ~ k, d, "beta"))))
  id[1] <- 99
  expect_identical(nobs(fit_to(id)), 119L)
})

test_that("combinations follow the rule in each variable", {
  d <- transform(d, a = ifelse(odd, (k %% 4) / 10, k %% 4 * 0.1), b = as.Date(noon) + k %% 3)
  fit <- gkw_reg(y ~ x + (1 | a:b), d, "beta")
  expect_equal(logLik(fit), logLik(plain))
  expect_equal(ranef(fit)[[1]]["0.3:2024-03-01", ], ranef(plain)$k[3, ], tolerance = 1e-5)
  expect_equal(predict(fit, transform(d, b = format(b))), fitted(plain), tolerance = 1e-5)
})

test_that("a factor made in the formula knows its levels in another class or zone", {
  fit <- fit_to(d$k * 100000L, y ~ x + factor(id))
  expect_identical(at(fit, 3e5), at(fit, 300000L))
  for (formula in c(y ~ x + factor(id), y ~ x + format(id, "%H"))) {
    fit <- fit_to(noon + 3600 * (d$k - 3), formula)
    expect_identical(at(fit, structure(noon, tzone = "UTC")), at(fit, noon))
  }
})

test_that("a computed grouping gives new rows their own groups", {
  site <- month.name[d$k]
  groupings <- c("as.integer(factor(id))", "match(id, unique(id))", "tolower(id)", "factor(id)")
  for (id in list(site, factor(site))) {
    for (grouping in c(groupings, if (is.factor(id)) "as.integer(id)")) {
      fit <- fit_to(id, reformulate(sprintf("x + (1 | %s)", grouping), "y"))
      for (march in list("March", factor("March"))) {
        expect_equal(at(fit, march), 0.439, tolerance = 1.2e-3)
      }
      expect_error(at(fit, factor("Smarch")), "Smarch", class = "gkw_new_level")
      expect_identical(at(fit, NA), NA_real_)
    }
  }
  rows <- seq_len(120) + 9
  expect_equal(at(fit_to(rows, y ~ x + (1 | I(id %/% 10))), 30.5), 0.439, tolerance = 1.2e-3)
  cuts <- fit_to(rows, y ~ x + (1 | cut(id, 12)))
  expect_equal(at(cuts, 35), 0.439, tolerance = 1.2e-3)
  expect_error(at(cuts, 35.5), class = "gkw_shifting_term")
  for (formula in c(y ~ x + (1 | cumsum(id)), y ~ x + (1 | gl(12, 10)))) {
    expect_error(predict(fit_to(rows %% 10 == 0, formula), with_id(TRUE)), "as a column")
  }
})

test_that("clusters follow the rule", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("bit64")
  data <- transform(d, half = x > 0)
  data$near <- ifelse(odd, d$k / 10, d$k * 0.1)
  data$long <- bit64::as.integer64("617000000000000000") + d$k
  fit <- gkw_reg(y ~ x, data, "beta")
  resampled <- function(cluster) seeded(1, sandwich::vcovBS(fit, cluster, R = 5))
  for (id in c("near", "long")) {
    expect_equal(sandwich::vcovCL(fit, reformulate(id)), sandwich::vcovCL(fit, d$k))
    expect_equal(
      sandwich::vcovCL(fit, reformulate(c(id, "half"))), sandwich::vcovCL(fit, data[c("k", "half")])
    )
    expect_equal(resampled(reformulate(id)), resampled(d$k))
    expect_equal(resampled(data[[id]]), resampled(d$k))
  }
  expect_identical(expand.model.frame(fit, ~near)$near, data$near)
})

test_that("re.form reads a factor with the fit's contrasts", {
  d$f <- gl(3, 1, 120, c("a", "b", "c"))
  fit <- gkw_reg(y ~ x + (f || k), d, "beta", contrasts = list(f = "contr.sum"))
  expect_equal(predict(fit, d, re.form = ~ (f || k)), fitted(fit))
  fit <- withr::with_options(list(contrasts = c("contr.helmert", "contr.poly")), {
    gkw_reg(y ~ x + (f || k), d, "beta")
  })
  expect_equal(predict(fit, re.form = ~ (f || k)), fitted(fit))
})
