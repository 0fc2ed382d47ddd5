# Every numeric argument of every exported function and method must give for a
# classed number what it gives for the plain one.

# Its stored numbers are wrong, as integer64's are, but it can hold fractions.
registerS3method("as.double", "gkw_test_halves", function(x, ...) as.vector(unclass(x)) / 2)
halves <- function(x) structure(2 * x, class = "gkw_test_halves")

disguises <- function(x) {
  has <- function(package) requireNamespace(package, quietly = TRUE)
  whole <- all(x == round(x))
  found <- list(
    halves = halves(x), AsIs = I(x),
    integer64 = if (whole && has("bit64")) setNames(bit64::as.integer64(x), names(x)),
    labelled = if (has("haven")) haven::labelled_spss(x + 0, na_values = -9),
    percent = if (is.null(names(x)) && all(x * 100 / 100 == x) && has("units")) {
      units::set_units(x * 100, "%")
    },
    frame = if (is.null(names(x))) data.frame(x),
    Matrix = if (is.null(names(x)) && has("Matrix")) Matrix::Matrix(x)
  )
  Filter(Negate(is.null), found)
}

# The numbers in a result, or the message of any warning or error.
outcome <- function(f, arguments) {
  numbers <- function(x) {
    if (is.list(x)) unlist(lapply(unname(unclass(x)), numbers)) else if (is.numeric(x)) as.double(x)
  }
  tryCatch(
    {
      calls <- drawing(utils::capture.output(value <- seeded(1, do.call(f, arguments))))
      numbers(list(value, drawn_lines(calls)))
    },
    warning = conditionMessage, error = conditionMessage
  )
}

expect_any_class <- function(.f, ..., .vectors = NULL) {
  arguments <- list(...)
  expected <- outcome(.f, arguments)
  expect_type(expected, "double")
  wrong <- character()
  for (name in names(Filter(function(x) is.numeric(x) && !is.object(x), arguments))) {
    tried <- disguises(arguments[[name]])
    if (name %in% .vectors) tried[c("frame", "Matrix")] <- NULL
    same <- vapply(tried, function(x) {
      identical(outcome(.f, replace(arguments, name, list(x))), expected)
    }, NA)
    wrong <- c(wrong, sprintf("%s = <%s>", name, names(which(!same))))
  }
  expect(length(wrong) == 0, paste(deparse(.f)[[1]], "misreads", toString(wrong)))
}

x <- c(2, 3, 5, 6, 7, 7, 9, 10, 11, 13, 4, 8) / 16
whole <- c(alpha = 2, beta = 3, gamma = 2, delta = 1, lambda = 2)

test_that("the 49 family functions read classed numbers", {
  for (family in names(free)) {
    par <- whole[free[[family]]]
    named <- function(prefix) paste0(prefix, family, if (family == "beta") "_")
    flags <- list(lower.tail = 0, log.p = 0)
    firsts <- list(
      d = list(x = x, log = 1), r = list(n = 3),
      p = c(list(q = x), flags), q = c(list(p = x), flags)
    )
    # The families share one body, so the smaller ones try only the density.
    for (prefix in if (family == "gkw") names(firsts) else "d") {
      do.call(expect_any_class, c(named(prefix), firsts[[prefix]], par))
    }
    for (prefix in c("ll", "gr", "hs")) {
      expect_any_class(paste0(prefix, family), par = unname(par), data = x)
    }
  }
})

test_that("samples and fits read classed numbers", {
  w <- rep(c(1, 2, 3), 4)
  expect_any_class("gkw_sample", x = x, weights = w)
  expect_any_class("gkwgetstartvalues", x = x, family = "kw", n_starts = 2)
  expect_any_class("gkw_compare", x = x, families = "kw", weights = w, na.rm = 1)
  expect_any_class("gkw_fit", x = x, family = "kw", start = c(2, 3), weights = w, na.rm = 1)
  expect_any_class("gkw_fit", x = x, family = "ekw", fixed = c(alpha = 2, lambda = 3))
  expect_identical(gkw_fit(x, "kw", fixed = list(beta = halves(2)))$coefficients[["beta"]], 2)
  expect_identical(withr::with_options(list(gkwjava.threads = halves(1)), dkw(x)), dkw(x))
})

test_that("the methods of a fit read classed numbers", {
  fit <- gkw_fit(x, "kw")
  expect_any_class("confint", fit, parm = 2, level = 0.75)
  expect_any_class("confint", fit, method = "bootstrap", nsim = 3)
  expect_any_class("profile", fit, parm = 2, level = 0.75)
  expect_any_class("quantile", fit, probs = c(0.25, 0.5), level = 0.75)
  expect_any_class("simulate", fit, nsim = 2, seed = 3)
  expect_any_class("contour", fit, parm = c(2, 1), level = 0.75, n = 4)
  expect_any_class("plot", fit, which = 2, xlim = c(0, 1))
})

test_that("moments, predictions and tidiers read classed numbers", {
  fit <- gkw_fit(x, "kw")
  do.call(expect_any_class, c("gkw_moments", as.list(whole)))
  expect_any_class(
    "predict", fit,
    type = "quantile", at = 0.25, se.fit = 1, interval = "confidence", level = 0.75
  )
  skip_if_not_installed("generics")
  expect_any_class(generics::tidy, fit, conf.int = 1, conf.level = 0.75)
})

test_that("a regression and its methods read classed numbers", {
  z <- rep(c(1, 2, 4), 4)
  regress <- function(y, tau, rounded, w, shift, start) {
    coef(gkw_reg(y ~ z, tau = tau, rounded = rounded, weights = w, offset = shift, start = start))
  }
  plain <- list(y = x, tau = 0.25, rounded = 1 / 16, w = z, shift = z / 4, start = c(0, 0, 1))
  # model.frame() takes no data frame or Matrix as a variable.
  do.call(expect_any_class, c(regress, plain, .vectors = list(c("y", "w", "shift"))))
  fit <- gkw_reg(x ~ z)
  expect_any_class("predict", fit, type = "quantile", at = c(0.25, 0.5), se.fit = 1)
  expect_any_class("predict", fit, interval = "confidence", level = 0.75)
  expect_any_class("confint", fit, parm = 2, level = 0.75)
  expect_any_class("simulate", fit, nsim = 2, seed = 3)
  expect_any_class("drop1", fit, k = 3)
  expect_any_class("plot", fit, which = c(2, 3), probs = 0.25, level = 0.75, nsim = 9)
  skip_if_not_installed("generics")
  expect_any_class(generics::tidy, fit, conf.int = 1, conf.level = 0.75)
})
