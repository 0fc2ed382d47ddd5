d <- transform(provinces, noise = sin(1:47))
low <- gkw_reg(y ~ x + noise, d, tau = 0.1)
smaller <- gkw_reg(y ~ x, d, tau = 0.1)
wider <- gkw_reg(y ~ x + noise + v, d, tau = 0.1)

test_that("every refit has the fit's own settings and data, however the fit was called", {
  looped <- list()
  for (q in c(0.1, 0.9)) looped[[paste(q)]] <- gkw_reg(y ~ x + noise, d, tau = q)
  wrapper <- function(form, rows, level) gkw_reg(form, rows, tau = level)
  dots <- function(...) gkw_reg(...)
  fits <- list(
    looped[[1]], wrapper(y ~ x + noise, d, 0.1), dots(y ~ x + noise, d, tau = 1 / 10),
    lapply(0.1, gkw_reg, formula = y ~ x + noise, data = d, family = "kw")[[1]],
    lapply(list(y ~ x + noise), gkw_reg, data = d, tau = 0.1)[[1]],
    lapply(list(d), gkw_reg, formula = y ~ x + noise, tau = 0.1)[[1]],
    do.call(gkw_reg, list(y ~ x + noise, d, tau = 0.1, start = coef(low)))
  )
  chosen <- step(low, ~ x + noise + v, trace = 0)
  for (fit in fits) {
    expect_same_fit(update(fit), low)
    expect_same_fit(expect_silent(update(fit, . ~ . - noise)), smaller)
    expect_same_fit(eval(update(fit, . ~ . + v, evaluate = FALSE)), wider)
    expect_same_fit(update(update(fit, . ~ x), . ~ . + noise + v), wider)
    expect_same_fit(update(fit, subset = -1), gkw_reg(y ~ x + noise, d[-1, ], tau = 0.1))
    stepped <- step(fit, ~ x + noise + v, trace = 0)
    expect_same_fit(stepped, chosen)
    expect_equal(add1(fit, ~ . + v)$AIC, c(AIC(low), AIC(wider)))
    for (call in list(fit$call, stepped$call)) expect_lt(nchar(deparse1(short_call(call))), 170)
  }
  expect_identical(deparse1(looped[[1]]$call), deparse1(low$call))
  expect_identical(deparse1(chosen$call[-2]), "gkw_reg(data = d, tau = 0.1)")
  expect_null(low$origin$data)
})

test_that("each setting is kept once its variable has gone", {
  args <- list(
    family = "ekw", tau = 0.3, link = "probit", shape = "alpha", method = "ml", rounded = 0.001,
    inflation = ~v, contrasts = list(g = "contr.sum"), na.action = na.exclude
  )
  d$x[3] <- NA
  direct <- function(formula) do.call(gkw_reg, c(list(formula, d), args))
  named <- lapply(names(args), function(name) call("$", quote(gone), as.name(name)))
  gone <- args
  call <- as.call(c(quote(gkw_reg), ends ~ x + g + z, quote(d), setNames(named, names(args))))
  fit <- suppressWarnings(eval(call), classes = "gkw_leverage")
  rm(gone)
  expect_same_fit(update(fit, . ~ . - z), direct(ends ~ x + g))
  expect_length(fitted(update(fit, . ~ . - z)), 47)
  expect_silent(update(fit, . ~ . - g))
  expect_error(update(fit, colour = 1), "no argument `colour`", class = "gkw_error")
})

test_that("constants, subsets and weights of a loop stay those of the fit", {
  fits <- list()
  for (k in 1:2) {
    counts <- d$w^k
    fits[[k]] <- gkw_reg(y ~ I(x^k) + noise, d, subset = w != k, weights = counts, offset = z / k)
  }
  wanted <- function(formula) gkw_reg(formula, d, subset = w != 1, weights = w, offset = z)
  expect_same_fit(update(fits[[1]], . ~ . - noise), wanted(y ~ x))
  expect_same_fit(update(fits[[1]], . ~ . + log(v) | g), wanted(y ~ x + noise + log(v) | g))
  expect_same_fit(update(fits[[1]], sqrt(.) ~ .), wanted(sqrt(y) ~ x + noise))
  expect_same_fit(update(fits[[1]], . ~ I(x^k)), wanted(y ~ I(x^2)))
  expect_same_fit(update(fits[[1]], weights = w), wanted(y ~ x + noise))
  new <- transform(d, k = 5)
  expect_equal(expect_silent(predict(fits[[1]], new)), predict(wanted(y ~ x + noise), d))
  for (k in 1:2) fits[[2 + k]] <- gkw_reg(y ~ x, d[d$w != k, ])
  expect_same_fit(expect_silent(update(fits[[3]], . ~ . + v)), gkw_reg(y ~ x + v, d[d$w != 1, ]))
  grown <- update(fits[[1]], . ~ . + poly(v, 2))
  expect_equal(predict(grown, d), predict(wanted(y ~ x + noise + poly(v, 2)), d))
})

test_that("update() reads the data again and says when it has changed, and step() keeps its own", {
  rows <- d
  fit <- gkw_reg(y ~ x + noise, rows, tau = 0.1)
  rows$later <- rows$v
  expect_same_fit(expect_silent(update(fit, . ~ . + later)), wider)
  rows$y <- rev(rows$y)
  other <- gkw_reg(y ~ x, rows, tau = 0.1)
  expect_same_fit(expect_silent(update(fit)), gkw_reg(y ~ x + noise, rows, tau = 0.1))
  expect_warning(changed <- update(fit, . ~ x), "rows", class = "gkw_changed_data")
  expect_same_fit(changed, other)
  expect_same_fit(expect_silent(update(fit, . ~ x, data = rows)), other)
  expect_same_fit(step(fit, trace = 0), step(low, trace = 0))
  expect_error(add1(fit, ~ . + v), "does not hold v", class = "gkw_error")
  rm(rows)
  expect_same_fit(update(fit, . ~ x), smaller)
  expect_same_fit(update(fit, . ~ exp(x)), gkw_reg(y ~ exp(x), d, tau = 0.1))
})

test_that("tests of a term with missing values keep the fit's rows", {
  skip_if_not_installed("lmtest")
  d$noise[2:3] <- NA
  fit <- gkw_reg(y ~ x + noise, d)
  without <- gkw_reg(y ~ x, d[-(2:3), ])
  expect_equal(lmtest::lrtest(fit, "noise")$Chisq[2], 2 * (fit$loglik - without$loglik))
  expect_equal(lmtest::waldtest(fit, "noise")$Chisq[2], coef(fit)[[3]]^2 / vcov(fit)[3, 3])
  expect_same_fit(step(fit, trace = 0), without)
  expect_equal(nobs(update(fit, . ~ x)), 47)
  expect_error(add1(gkw_reg(y ~ x, d), ~ . + noise), "Delemont", class = "gkw_invalid_data")
})

test_that("a fit with no record of its origin, as in format 2, is refitted", {
  fit <- gkw_reg(y ~ x + noise, d, tau = 0.1, subset = w > 1)
  fit$origin <- NULL
  wanted <- gkw_reg(y ~ x + noise + v, d[d$w > 1, ], tau = 0.1)
  expect_same_fit(update(fit, . ~ . + v), wanted)
  expect_equal(add1(fit, ~ . + v)$AIC[[2]], AIC(wanted))
})
