test_that("every registered method uses, checks or refuses its dots", {
  home <- asNamespace("gkwjava")
  methods <- mget(grep("[.](gkw_[a-z]+|GKw)$", ls(home), value = TRUE), home)
  expect_gt(length(methods), 100)
  silent <- Filter(function(method) {
    steps <- if (is_call_to(body(method), "{")) body(method)[[2]] else body(method)
    "..." %in% names(formals(method)) && !is_call_to(steps, "abort") &&
      !any(c("...", "...names", "NextMethod") %in% all.names(body(method)))
  }, methods)
  # emmeans gives it the same arguments as emm_basis(), which checks them.
  expect_identical(setdiff(names(silent), "recover_data.gkw_reg"), character())
})

test_that("a fit's accessors name an argument that has no effect", {
  fit <- gkw_fit(urban, "kw")
  for (method in c(coef, vcov, logLik, nobs, summary, residuals)) {
    expect_warning(method(fit, colour = 1), "colour")
  }
  expect_no_warning(c(coef(fit, complete = FALSE), vcov(fit, complete = FALSE)))
  model <- gkw_reg(y ~ x + z, provinces)
  expect_warning(formula(model, part = 2), "part")
  expect_warning(extractAIC(model, scale = 2), "scale", class = "gkw_ignored_argument")
  expect_warning(drop1(model, scale = 2), "scale", class = "gkw_ignored_argument")
  expect_no_warning(step(model, ~ x + z + v, trace = 0, test = "Chisq"))
})

test_that("what other packages pass to every model is let through, and a user's slip is not", {
  for (package in c("insight", "lmtest")) skip_if_not_installed(package)
  model <- gkw_reg(y ~ x, provinces)
  expect_warning(insight::n_parameters(model, colour = 1), "colour", class = "gkw_ignored_argument")
  expect_no_warning(insight::n_parameters(model, verbose = FALSE))
  from_package <- function(model) insight::n_parameters(model, colour = 1)
  environment(from_package) <- asNamespace("stats")
  expect_no_warning(from_package(model))
  expect_warning(lmtest::coeftest(model, cluster = 1:47), "cluster")
  expect_error(lmtest::waldtest(model, colour = 1), "colour", class = "gkw_error")
})

# Each of these fails if the other package no longer has what extend-callers.R reads.

test_that("emmeans is not left to misread a grid of predictions", {
  skip_if_not_installed("emmeans")
  model <- gkw_reg(ends ~ g + x + offset(z), provinces, "beta", inflation = ~v)
  expect_error(emmeans::ref_grid(model, offset = 0), "at = list", class = "gkw_error")
  stored <- emmeans::ref_grid(model, cov.reduce = range)
  # emmeans prints that the covariance of that row is singular.
  capture.output(type = "message", {
    expect_warning(found <- emmeans::joint_tests(stored), "showconf", class = "gkw_confounded")
  })
  expect_no_warning(wanted <- emmeans::joint_tests(model, showconf = FALSE))
  expect_identical(as.character(found[[1]]), c(as.character(wanted[[1]]), "(confounded)"))
})

test_that("multcomp's hypotheses are of the first part if they have its width", {
  skip_if_not_installed("multcomp")
  model <- gkw_reg(y ~ g | x, surveyed)
  found <- multcomp::glht(model, multcomp::mcp(g = "Dunnett"))
  expect_equal(unname(coef(found)), unname(coef(model, 1)[-1]))
  expect_equal(unname(coef(multcomp::glht(model, diag(5)))), unname(coef(model)))
})

test_that("sandwich finds clusters in the data, though the formula has two parts", {
  skip_if_not_installed("sandwich")
  d <- transform(surveyed, id = ifelse(seq_along(canton) > 20, canton / 10, canton * 0.1))
  model <- gkw_reg(y ~ x | g, d)
  expect_named(expand.model.frame(model, ~id), c("y", "x", "g", "id"))
  expect_equal(sandwich::vcovCL(model, ~id), sandwich::vcovCL(model, d$canton))
})
