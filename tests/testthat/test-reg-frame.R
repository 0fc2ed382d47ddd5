d <- provinces
plain <- gkw_reg(y ~ x + g | z, d)

test_that("weights are counts, and a row of weight 0 may hold anything", {
  repeated <- gkw_reg(y ~ x | z, d[rep(1:47, d$w), ], "ekw")
  expect_same_fit(gkw_reg(y ~ x | z, d, "ekw", weights = w), repeated)
  d$w <- rep(0:1, c(3, 44))
  d$y[1:3] <- c(0, 7, 1)
  fit <- gkw_reg(y ~ x, d, weights = w, inflation = ~1)
  expect_same_fit(fit, gkw_reg(y ~ x, d[-(1:3), ]))
  expect_length(fitted(fit), 47)
  expect_length(residuals(fit), 47)
  expect_error(gkw_reg(y ~ x, d, weights = w - 1), "Courtelary", class = "gkw_error")
  expect_error(gkw_reg(y ~ x, d, weights = 0 * w), "all zero", class = "gkw_error")
})

test_that("rows and columns are chosen as glm() chooses them", {
  d$v[2] <- d$x[5] <- d$w[7] <- NA
  d$flag <- d$z > 0.5
  contrasts <- list(g = "contr.sum")
  fit <- gkw_reg(
    y ~ x * flag + g | v, d,
    weights = w, subset = z < 0.99, na.action = na.exclude, contrasts = contrasts
  )
  other <- glm(
    y ~ x * flag + g + v,
    data = d, weights = w, subset = z < 0.99, na.action = na.exclude, contrasts = contrasts
  )
  design <- model.matrix(other)
  expect_identical(model.matrix(fit)[, ], design[, colnames(design) != "v"])
  for (method in list(fitted, residuals, weights)) {
    expect_identical(is.na(method(fit)), is.na(method(other)))
  }
  expect_identical(is.na(simulate(fit)[[1]]), unname(is.na(fitted(other))))
  expect_identical(is.na(predict(fit, se.fit = TRUE)$se.fit), is.na(fitted(other)))
  expect_identical(nobs(fit), sum(as.double(other$prior.weights)))
  expect_error(gkw_reg(y ~ x, d, na.action = na.fail), "missing", class = "gkw_error")
  expect_error(gkw_reg(y ~ x, d, na.action = na.pass), "Neuveville", class = "gkw_invalid_data")
  expect_equal(nobs(gkw_reg(ends ~ z, d, inflation = ~v)), 46)
  expect_named(coef(gkw_reg(y ~ g, d, subset = g != "a"), 1), c("(Intercept)", "gc"))
})

test_that("variables come from any kind of data, or from none", {
  expect_same_fit(with(d, gkw_reg(y ~ x + g | z)), plain)
  expect_same_fit(gkw_reg("y ~ x + g | z", as.list(d)), plain)
  expect_same_fit(gkw_reg(y ~ x + g | z, list2env(d)), plain)
  expect_same_fit(gkw_reg(Formula::Formula(y ~ x + g | z), d), plain)
  expect_same_fit(gkw_reg(y ~ . - z | . - x - g, d[c("y", "x", "g", "z")]), plain)
  expect_same_fit(gkw_reg(y ~ . | ., d[c("y", "x", "z")]), gkw_reg(y ~ x + z | x + z, d))
  expect_error(gkw_reg(y ~ absent, d), "absent", class = "gkw_error")
  skip_if_not_installed("tibble")
  fit <- gkw_reg(y ~ x + g | z, tibble::as_tibble(d))
  expect_equal(predict(fit, tibble::as_tibble(d)[3, ]), c("1" = fitted(plain)[[3]]))
})

test_that("`inflation` sees the variables of its own environment", {
  q <- d$z
  elsewhere <- local({
    q <- d$v
    ~q
  })
  fit <- gkw_reg(ends ~ x, d, inflation = elsewhere)
  expect_same_fit(fit, gkw_reg(ends ~ x, d, inflation = ~v))
  expect_equal(predict(fit, transform(d, q = v)), fitted(fit))
  expect_error(gkw_reg(ends ~ q, d, inflation = elsewhere), "values of q", class = "gkw_error")
})

test_that("a covariate's scale and origin change no test", {
  z <- function(x) coef(summary(gkw_reg(d$y ~ x)))["x", "z value"]
  for (moved in list(d$x * 1e200, d$x * 1e-200, d$x + 1e6)) {
    expect_equal(z(moved), z(d$x), tolerance = 1e-7)
  }
})

test_that("classed numbers mean their values", {
  for (package in c("units", "bit64", "haven")) skip_if_not_installed(package)
  percent <- units::set_units(100 * d$y, "%")
  labelled <- haven::labelled(d$y, c(half = 0.5))
  for (response in list(I(d$y), percent, labelled, cbind(d$y), ts(d$y))) {
    fit <- gkw_reg(response ~ x + g | z, d)
    expect_same_fit(fit, plain)
    expect_equal(residuals(fit, "response"), residuals(plain, "response"))
  }
  long <- transform(d, w = bit64::as.integer64(w))
  fit <- gkw_reg(y ~ w, long, weights = w)
  expect_same_fit(fit, gkw_reg(y ~ w, d, weights = w))
  expect_equal(predict(fit, long), predict(fit, d))
  expect_error(gkw_reg(w ~ x, long), "above 1", class = "gkw_invalid_data")
})

test_that("offsets shift their own part, in new data too", {
  shifted <- gkw_reg(y ~ x + g + offset(x) | z + offset(2 * z), d, offset = 3 * x)
  expect_equal(coef(shifted), coef(plain) - c(0, 4, 0, 0, 0, 2), tolerance = 1e-7)
  new <- data.frame(x = c(1, 3), g = "b", z = 0.2)
  for (rows in list(1, 1:2)) {
    expect_equal(predict(shifted, new[rows, ], "variance"), predict(plain, new[rows, ], "variance"))
  }
  fit <- gkw_reg(y ~ x, d, offset = v)
  expect_equal(predict(fit, d[2:3, ]), fitted(fit)[2:3])
  expect_error(predict(fit, new), "lacks v", class = "gkw_error")
  expect_error(predict(gkw_reg(y ~ x, d, offset = d$v), d[47:1, ]), class = "gkw_error")
})

test_that("bases and contrasts carry over to new data in every part, even for one row", {
  skip_if_not_installed("splines")
  degree <- 2
  fit <- gkw_reg(
    ends ~ poly(x, degree) + g | splines::ns(z, 2), d,
    inflation = ~ scale(v), contrasts = list(g = "contr.helmert")
  )
  all <- predict(fit, type = "mean", interval = "confidence")
  for (rows in list(5, c(9, 2), integer())) {
    found <- expect_silent(predict(fit, d[rows, ], "mean", interval = "confidence"))
    expect_equal(found, all[rows, , drop = FALSE])
  }
  expect_error(predict(fit, transform(d, g = "new")), class = "gkw_new_level")
  expect_error(predict(fit, transform(d, x = "1")), "text", class = "gkw_error")
  expect_identical(unname(predict(fit, transform(d[1, ], x = NA))), NA_real_)
  expect_warning(predict(plain, transform(d, x = Inf)), class = "gkw_infinite_covariate")
  expect_warning(predict(gkw_reg(y ~ I(x - mean(x)), d), d[1:2, ]), class = "gkw_shifting_term")
  fit <- gkw_reg(y ~ factor(w) + poly(x, z, degree = 1), d)
  expect_equal(predict(fit, d[5, ]), fitted(fit)[5])
})

test_that("bad responses and covariates are named by row", {
  expect_invalid <- function(fit, text) expect_error(fit, text, class = "gkw_invalid_data")
  expect_invalid(gkw_reg(ends ~ x, d), "4 exactly 0, 3 exactly 1, in rows Courtelary, Neuveville")
  expect_invalid(gkw_reg(replace(y, 2, 1.5) ~ x, d, inflation = ~1), "1 above 1, in row Delemont")
  expect_invalid(gkw_reg(y ~ x | replace(z, 2, Inf), d), "row Delemont")
  expect_invalid(gkw_reg(y ~ x, d, offset = replace(z, 2, -Inf)), "offset.*row Delemont")
  expect_invalid(gkw_reg(g ~ x, d), "numeric")
  expect_invalid(gkw_reg(cbind(w, w) ~ x, d), "2 columns")
  expect_invalid(gkw_reg(round(y) ~ x, d, inflation = ~1), "nothing inside")
  expect_warning(gkw_reg(y ~ x, d, rounded = 0.1), "Courtelary", class = "gkw_off_grid")
  skip_if_not_installed("survival")
  expect_invalid(gkw_reg(survival::Surv(y / 2, y, w > 1) ~ x, d), "counting")
  expect_invalid(gkw_reg(survival::Surv(y, factor(g)) ~ x, d), "mright")
  expect_invalid(gkw_reg(survival::Surv(100 * y, w > 1) ~ x, d), "above 1")
  both <- replace(d$y, 1, NA)
  fit <- gkw_reg(survival::Surv(both, both, type = "interval2") ~ x, d)
  expect_same_fit(fit, gkw_reg(y ~ x, d[-1, ]))
})

test_that("update() changes each part, and keeps the rest", {
  expect_equal(formula(update(plain, . ~ . - g)), y ~ x | z, ignore_attr = TRUE)
  expect_equal(formula(update(plain, ~ . | . + v)), y ~ x + g | z + v, ignore_attr = TRUE)
  expect_same_fit(update(plain, sqrt(.) ~ x | 1, tau = 0.3), gkw_reg(sqrt(y) ~ x, d, tau = 0.3))
  fit <- gkw_reg(ends ~ x, d, inflation = ~v, weights = w)
  expect_same_fit(
    update(fit, inflation = ~ . + z, weights = NULL), gkw_reg(ends ~ x, d, inflation = ~ v + z)
  )
})
