stored <- readRDS(test_path("stored", "version-1.rds"))

# What the release would have stored.
as_version_1 <- function(object) {
  object[c("method", "penalty", "df", "cut_off", "strength")] <- NULL
  replace(object, "format_version", 1L)
}

test_that("a fit of version 1 answers every method as a fresh one does", {
  methods <- list(
    summary, coef, vcov, logLik, nobs, confint, profile, quantile, residuals, fitted,
    gkwjava:::tidy.gkw_fit, gkwjava:::glance.gkw_fit, gkwjava:::estfun.gkw_fit,
    gkwjava:::bread.gkw_fit,
    function(fit) capture.output(fit),
    function(fit) simulate(fit, seed = 1),
    function(fit) seeded(1, confint(fit, method = "bootstrap", nsim = 19)),
    function(fit) predict(fit, type = "variance", interval = "confidence"),
    function(fit) update(fit, "ekw", "penalised"),
    function(fit) anova(fit, gkw_fit(agriculture, "ekw")),
    function(fit) drawn_lines(drawing(contour(fit, n = 5)))
  )
  fresh <- gkw_fit(agriculture, "kw")
  for (method in methods) expect_equal(method(stored$fit), method(fresh), tolerance = 1e-6)
})

test_that("the ends of an old fit are checked, and an old summary promises nothing", {
  fit <- gkw_fit(urban)
  expect_identical(names(as_version_1(fit)), names(stored$fit))
  expect_output(print(as_version_1(fit)), "cut off")
  expect_warning(quantile(as_version_1(fit)), class = "gkw_cut_off")
  printed <- paste(capture.output(as_version_1(summary(fit))), collapse = " ")
  expect_match(printed, "Print\\s+the\\s+fit\\s+itself")
  expect_false(grepl("usable", printed))
})

test_that("fits stored in format version 2 open whole", {
  second <- readRDS(test_path("stored", "version-2-fit.rds"))
  fresh <- penalised(u_shaped, "mc", weights = rep(1:2, 100))
  expect_equal(summary(second$penalised), summary(fresh), tolerance = 1e-6)
  expect_equal(confint(second$penalised), confint(fresh), tolerance = 1e-5)
  expect_identical(capture.output(second$summary), capture.output(summary(fresh)))
  expect_warning(predict(second$cut_off), class = "gkw_cut_off")
  expect_output(print(second$comparison), "Distrust gkw")
  expect_error(AIC(replace(second$penalised, "df", NULL)), class = "gkw_damaged")
})

test_that("fits and regressions stored in format version 3 open whole", {
  third <- readRDS(test_path("stored", "version-3.rds"))
  fresh <- penalised(LifeCycleSavings$pop15 / 100)
  expect_identical(third$fit$strength, 4)
  expect_equal(confint(third$fit, "lambda"), confint(fresh, "lambda"), tolerance = 1e-5)
  # Its degrees of freedom are the trace alone, with no floor.
  expect_equal(third$fit$df, 0.80, tolerance = 0.01)
  expect_identical(
    printed_text(third$fit_summary), printed_text(summary(replace(fresh, "df", third$fit$df)))
  )
  new <- data.frame(Education = 9, Time = 3, Diet = "2", Chick = c("7", "new"))
  uses <- list(
    function(x) predict(x, new[1, ], interval = "confidence"), confint, printed_text,
    function(x) predict(x, new[1, ], "quantile", 0.9, uncertainty = TRUE),
    function(x) simulate(x, seed = 1), function(x) coef(update(x, link = "probit"))
  )
  for (fit in third[c("plain", "reml", "mixed")]) {
    fresh <- eval(fit$call)
    expect_same_fit(fit, fresh, 1e-4)
    for (use in uses) expect_equal(use(fit), use(fresh), tolerance = 1e-4)
  }
  expect_equal(ranef(fit), ranef(fresh), tolerance = 1e-4)
  of_new_groups <- function(x) predict(x, new, "mean", se.fit = TRUE, allow.new.levels = TRUE)
  expect_equal(of_new_groups(fit), of_new_groups(fresh), tolerance = 1e-4)
  expect_identical(printed_text(third$mixed_summary), printed_text(summary(fresh)))
})

test_that("regressions of format version 4, and an average of version 2, open whole", {
  fourth <- readRDS(test_path("stored", "version-4.rds"))
  new <- data.frame(Time = 3, Chick = "7", conc = 300, Plant = "Qn1", Examination = c(5, 40))
  uses <- list(
    function(x) predict(x, new, interval = "confidence"), logLik, ranef,
    function(x) predict(x, new, "quantile", 0.9, uncertainty = TRUE),
    function(x) simulate(x, seed = 1), function(x) fitted(update(x, link = "probit"))
  )
  # The smooth fit has failed a check, which it keeps too.
  suppressWarnings(classes = "gkw_misfit", for (fit in fourth[c("quadrature", "smooth")]) {
    expect_identical(fit$format_version, 4L)
    fresh <- eval(fit$call)
    for (use in uses) expect_equal(use(fit), use(fresh), tolerance = 1e-4)
  })
  expect_output(print(fit), "the mass at 0 does not fit")
  # A summary keeps the advice that it was given.
  before_advice <- function(x) sub("Try:.*", "", printed_text(x))
  expect_identical(before_advice(fourth$smooth_summary), before_advice(summary(fit)))

  average <- readRDS(test_path("stored", "version-2-average.rds"))
  fresh <- eval(average$call)
  expect_identical(average$format_version, 2L)
  expect_equal(summary(average), summary(fresh), tolerance = 1e-4)
  expect_equal(predict(average, new, "mean"), predict(fresh, new, "mean"), tolerance = 1e-4)
})
