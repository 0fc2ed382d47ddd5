skip_if_not_installed("parameters")
skip_if_not_installed("sandwich")

fits <- kinds_of_fit()

table_of <- function(fit, ...) {
  table <- as.data.frame(parameters::model_parameters(fit, ci = 0.9, ...))
  columns <- c("Coefficient", "SE", intersect(c("z", "t"), names(table)), "p", "CI_low", "CI_high")
  unname(as.matrix(table[columns]))
}

test_that("the table has the summary's tests and confint()'s limits, for every part", {
  for (fit in fits) {
    for (given in list(NULL, 4 * vcov(fit))) {
      wanted <- cbind(coef(summary(fit, vcov = given)), confint(fit, level = 0.9, vcov = given))
      expect_equal(table_of(fit, vcov = given), unname(wanted))
    }
  }
  fit <- fits$inflated
  expect_identical(
    parameters::model_parameters(fit)$Component,
    rep(c("conditional", "dispersion", "zero_inflated"), c(5, 2, 4))
  )
  robust <- table_of(fit, component = "conditional", vcov = "HC1")
  expect_equal(robust[, 2], errors_of(sandwich::vcovHC(fit, "HC1"))[1:5])
  profiled <- table_of(fits$one_part, ci_method = "profile")[, 5:6]
  expect_equal(profiled, unname(confint(fits$one_part, level = 0.9, method = "profile")))
})

test_that("the printed table speaks of no counts, and calls no end zero-inflation", {
  d <- transform(provinces, y = replace(y, 1:8, 0:1))
  for (inflation in list("ordered", ~1)) {
    text <- printed_text(parameters::model_parameters(gkw_reg(y ~ x, d, inflation = inflation)))
    expect_match(text, "Extra Parameters.*[(]zero[)].*[(]one[)]")
    expect_false(grepl("Count|Zero-Infl", text))
  }
})

test_that("aliased coefficients are left out, and what cannot be done is refused", {
  aliased <- gkw_reg(y ~ x + I(2 * x) + z, surveyed)
  expect_equal(table_of(aliased), table_of(gkw_reg(y ~ x + z, surveyed)), tolerance = 1e-6)
  expect_error(table_of(aliased, standardize = "refit"), "scale()", fixed = TRUE)
  expect_error(table_of(aliased, vcov = "HC3"), "HC1")
})

test_that("modelsummary's clustered errors are clustered, by either of its routes", {
  skip_if_not_installed("modelsummary")
  fit <- fits$inflated
  for (route in c("easystats", "broom")) {
    withr::local_options(modelsummary_get = route)
    table <- modelsummary::modelsummary(fit, vcov = ~canton, output = "data.frame", fmt = 8)
    cells <- suppressWarnings(as.numeric(gsub("[()]", "", table[[4]])))
    expect_equal(cells[table$statistic == "std.error"], errors_of(clustered(fit)), tolerance = 1e-6)
    expect_equal(cells[table$term == "AIC"], round(AIC(fit), 1))
  }
})

test_that("modelsummary's \"robust\" is refused, with advice that works", {
  skip_if_not_installed("modelsummary")
  fit <- fits$one_part
  errors <- function(vcov) {
    table <- modelsummary::modelsummary(fit, vcov = vcov, output = "data.frame", fmt = 8)
    as.numeric(gsub("[()]", "", table[[4]][table$statistic == "std.error"]))
  }
  advice <- "\"HC1\" or vcov = sandwich::sandwich"
  for (name in c("robust", "HC3")) expect_error(errors(name), advice)
  expect_equal(errors("HC1"), errors_of(sandwich::vcovHC(fit, "HC1")), tolerance = 1e-6)
  expect_equal(errors(sandwich::sandwich), errors_of(sandwich::sandwich(fit)), tolerance = 1e-6)
})

rows <- seeded(1, grouped_rows(15, 8, slope = 0.4))
rows$y[c(3, 20, 41, 77, 100, 111)] <- 0
fit <- gkw_reg(y ~ x + h + (x | g), rows, "beta", inflation = ~w, na.action = na.fail)
plain <- gkw_reg(y ~ x + h + (1 | g), rows[rows$y > 0, ], "beta")
new <- data.frame(x = c(-1, 1), h = "b", w = 0, g = 3)

test_that("influence is refused, and the pseudo R-squared says that it has the random effects", {
  for (measure in c(hatvalues, cooks.distance, dfbeta, dfbetas)) {
    expect_error(measure(fit), class = "gkw_mixed_fit")
  }
  wanted <- cor(predict(plain, type = "link"), qlogis(plain$model$y))^2
  expect_equal(summary(plain)$pseudo.r.squared, wanted)
  expect_match(printed_text(summary(plain)), "R-squared, with the random effects")
  shares <- predict(plain, new, "terms")
  typical <- predict(plain, new, "link", re.form = NA)
  expect_equal(rowSums(shares) + attr(shares, "constant"), typical)
})

test_that("insight finds the groups, and predicts with them if the data have them", {
  skip_if_not_installed("insight")
  expect_identical(deparse(insight::find_formula(fit)$random), "~x | g")
  expect_identical(insight::find_random(fit, flatten = TRUE), "g")
  expect_identical(insight::find_predictors(fit, flatten = TRUE), c("x", "h", "w"))
  expect_identical(insight::find_parameters(fit)$random, list(g = c("(Intercept)", "x")))
  expect_equal(insight::get_parameters(fit, effects = "random")$g$x, ranef(fit)$g$x)
  expect_true(insight::model_info(fit)$is_mixed)
  expect_equal(insight::get_varcov(fit), vcov(fit))
  expect_error(insight::get_varcov(fit, vcov = "HC1"), class = "gkw_mixed_fit")
  predicted <- function(...) as.vector(insight::get_predicted(fit, ...))
  expect_equal(predicted(new), unname(predict(fit, new)))
  expect_equal(predicted(new[1:3]), unname(predict(fit, new, re.form = NA)))
  expect_equal(predicted(new, include_random = FALSE), predicted(new[1:3]))
})

test_that("parameters and performance report the variances, and count them", {
  for (package in c("parameters", "performance")) skip_if_not_installed(package)
  table <- parameters::model_parameters(fit, ci = 0.9)
  expect_equal(cbind(table$CI_low, table$CI_high), unname(confint(fit, level = 0.9)))
  random <- table[table$Effects == "random", ]
  expect_identical(random$Parameter, c("SD (Intercept)", "SD (x)", "Cor (Intercept~x)"))
  expect_equal(random$Coefficient, as.data.frame(VarCorr(fit))$sdcor)
  expect_equal(parameters::model_parameters(fit, effects = "fixed")$SE, errors_of(vcov(fit)))
  expect_equal(performance::model_performance(fit)$AIC, deviance(fit) + 2 * (8 + 3))
  inverse <- solve(cov2cor(vcov(fit, 1)[-1, -1]))
  expect_equal(performance::check_collinearity(fit)$VIF[[1]], inverse[[1, 1]])
})

test_that("performance knows a variance of 0", {
  skip_if_not_installed("performance")
  alike <- data.frame(y = qbeta(ppoints(8), 2, 3), g = rep(1:5, each = 8))
  expect_true(performance::check_singularity(gkw_reg(y ~ (1 | g), alike)))
  expect_false(performance::check_singularity(plain))
})

test_that("modelsummary has a row for each variance", {
  skip_if_not_installed("modelsummary")
  table <- modelsummary::modelsummary(plain, output = "data.frame", fmt = 8)
  estimates <- as.numeric(table[[4]][table$statistic == "estimate"])
  wanted <- c(coef(plain), as.data.frame(VarCorr(plain))$sdcor)
  expect_equal(estimates, unname(wanted), tolerance = 1e-6)
})

test_that("marginaleffects has a typical group's errors, and warns of a known group's", {
  skip_if_not_installed("marginaleffects")
  expect_warning(
    found <- marginaleffects::predictions(fit, new), "harmless",
    class = "gkw_held_modes"
  )
  expect_equal(found$estimate, unname(predict(fit, new)))
  for (re.form in list(NULL, NA)) {
    found <- suppressWarnings( # marginaleffects does not know `re.form`, and says so.
      expect_no_warning(
        marginaleffects::predictions(fit, new, re.form = re.form),
        class = "gkw_held_modes"
      )
    )
  }
  wanted <- predict(fit, new, se.fit = TRUE, re.form = NA)
  expect_equal(found$estimate, unname(wanted$fit))
  expect_equal(found$std.error, unname(wanted$se.fit), tolerance = 1e-5)
})

test_that("ggeffects predicts for a typical group, or for the one named", {
  skip_if_not_installed("ggeffects", "2.0.0")
  limits <- function(type) {
    found <- ggeffects::ggpredict(plain, "x [-1, 1]", type = type, condition = list(h = "b", g = 3))
    cbind(found$predicted, found$conf.low, found$conf.high)
  }
  expect_message(typical <- limits("fixed"), "typical group")
  expect_equal(typical, unname(predict(plain, new, interval = "confidence", re.form = NA)))
  expect_equal(limits("random"), unname(predict(plain, new, interval = "confidence")))
})

test_that("effects and multcomp describe a typical group", {
  for (package in c("effects", "multcomp")) skip_if_not_installed(package)
  found <- as.data.frame(effects::Effect(c("x", "h"), plain, xlevels = list(x = 1:2)))
  wanted <- predict(plain, found, interval = "confidence", re.form = NA)
  expect_equal(unname(as.matrix(found[c("fit", "lower", "upper")])), unname(wanted))
  tests <- multcomp::glht(fit, multcomp::mcp(h = "Dunnett"))
  expect_equal(unname(vcov(tests)), unname(vcov(fit)[3:5, 3:5]))
})

test_that("mice pools the fixed coefficients", {
  skip_if_not_installed("mice")
  fits <- list(plain, update(plain, data = rows[rows$y > 0, ][-1, ]))
  pooled <- expect_no_warning(mice::pool(fits))$pooled
  expect_equal(pooled$estimate, unname(rowMeans(sapply(fits, coef))))
})

test_that("dredge() keeps the random effects", {
  skip_if_not_installed("MuMIn")
  table <- suppressMessages(MuMIn::dredge(fit, rank = "AIC", fixed = "x"))
  expect_equal(sort(table$AIC), sort(AIC(fit, update(fit, . ~ . - h))$AIC), tolerance = 1e-7)
})

test_that("DHARMa simulates new groups, or with re.form = NULL the fit's own", {
  skip_if_not_installed("DHARMa")
  y <- plain$model$y
  simulated <- function(...) {
    suppressWarnings(DHARMa::simulateResiduals(plain, 2000, ...))$scaledResiduals
  }
  below <- function(...) predict(plain, ..., type = "probability", at = y, elementwise = TRUE)
  anew <- below(transform(plain$model, g = NA), allow.new.levels = TRUE)
  # Four standard errors of a share of 2,000 simulations.
  expect_lt(max(abs(simulated() - anew)), 4 * sqrt(0.25 / 2000))
  expect_lt(max(abs(simulated(re.form = NULL) - below())), 4 * sqrt(0.25 / 2000))
})

test_that("prodist() gives a known group's distribution, or a typical one's", {
  skip_if_not_installed("distributions3")
  for (re.form in list(NULL, NA)) {
    found <- mean(distributions3::prodist(fit, new, re.form = re.form))
    expect_equal(found, predict(fit, new, "mean", re.form = re.form))
  }
})

test_that("ggeffects averages over the groups, and advises a type that keeps the group", {
  skip_if_not_installed("ggeffects", "2.0.0")
  skip_if_not_installed("marginaleffects")
  found <- ggeffects::predict_response(plain, "x [1]", margin = "empirical")
  expect_equal(found$predicted, mean(predict(plain, replace(rows[rows$y > 0, ], "x", 1))))
  limits <- function(type) {
    ggeffects::ggpredict(
      fit, c("x [-1, 1]", "g [3]"),
      type = type, condition = list(h = "b", w = 0), interval = "prediction", uncertainty = FALSE
    )
  }
  expect_error(limits("random"), "or type = \"zero_inflated_random\"")
  wanted <- predict(fit, new, interval = "prediction", uncertainty = FALSE)
  expect_equal(limits("zero_inflated_random")$conf.high, unname(wanted[, "upr"]))
})

test_that("a mixed fit is not advised to take another robust covariance", {
  skip_if_not_installed("insight")
  expect_error(insight::get_varcov(plain, vcov = "HC3"), class = "gkw_mixed_fit")
})
