#' Which tools work with which fit
#'
#' The methods for other packages are registered when each is loaded, and gkwjava
#' imports none of them. "Plain" is a fit of [gkw_reg()] with one part or several.
#' "Mixed" has [random effects][gkw_reg-random] and "Smooth" has [smooths][gkw_reg-smooths].
#' A fit of several kinds has the limits of each.
#' "Average" is a [gkw_average()], which has no coefficients. "No" is a refusal.
#'
#' | Tool | Plain | Inflated | Mixed | Smooth | Average |
#' |---|---|---|---|---|---|
#' | `summary()`, `tidy()` | yes | yes | yes | yes | the members' scores |
#' | `confint()`, and the argument `vcov` | yes | yes | yes | yes | no |
#' | `predict()`, `simulate()` | yes | yes | yes | yes | yes |
#' | `termplot()` | yes | first part | fixed terms | one variable each | no |
#' | `hatvalues()`, `cooks.distance()`, `dfbeta()` | yes | yes | no | yes | no |
#' | sandwich | yes | yes | no | `vcovBS()` | no |
#' | lmtest, car, emmeans | yes | yes | yes | see below | no |
#' | insight, parameters, modelsummary | yes | yes | yes | yes | no |
#' | performance | yes | yes | yes | yes | no |
#' | marginaleffects | yes | yes | yes | yes | no |
#' | ggeffects: `ggpredict()` | yes | yes | yes | yes | no |
#' | effects | yes | no | yes | no | no |
#' | multcomp | yes | yes | yes | yes | no |
#' | mice: `pool()` | yes | yes | yes | plain terms | no |
#' | MuMIn: `dredge()` | yes | yes | yes | yes | no |
#' | DHARMa | yes | yes | yes | yes | no |
#' | distributions3: `prodist()` | yes | yes | yes | yes | no |
#'
#' [gkw_reg-packages] describes sandwich, lmtest, car and emmeans.
#'
#' @section What is predicted:
#' Every package gets the `"response"` of [predict.gkw_reg()], unless told
#' otherwise. Under the default family that is the median, though some label it an
#' expectation. It is always a proportion, even if the formula has `y / 100`. For
#' effects on the mean, give `type = "mean"` to marginaleffects. It takes
#' `predict()`'s other types too, and `at`.
#'
#' A quantile of an inflated fit, such as that median, is nearly a step where the mass at
#' an end reaches its level, and has no Wald error on or near that mass. emmeans, insight
#' and `ggpredict()` give `NA` there, with a warning of class `gkw_steep_quantile`.
#' marginaleffects and `ggaverage()` find their own errors, so they always warn. Ask for the
#' mean: by `type = "mean"`, in emmeans by `mode = "mean"`, and in `ggpredict()`, which calls
#' the quantile an expected value, by `target = "mean"`.
#'
#' @section Robust and clustered errors:
#' insight, parameters, modelsummary, marginaleffects and ggeffects take `vcov` as a
#' matrix, a function, `"HC0"`, `"HC1"`, or the name of a function of sandwich.
#' modelsummary and marginaleffects also take clusters as a formula. `"HC3"`, which
#' they call `"robust"`, is an error: give `"HC1"` or `sandwich::sandwich`.
#' effects and multcomp take `vcov.`.
#'
#' @section insight, parameters and performance:
#' The first part is the component `"conditional"`, the masses at the ends are
#' `"zero_inflated"` (printed as "Extra Parameters"), and the other parts are `"dispersion"`.
#' `find_predictors()` lists the last as `scale`, where marginaleffects looks for them.
#' `component` also takes one part, as [coef.gkw_reg()] does. `find_statistic()` and
#' `get_response()` need a current insight: in 0.19 they take no methods. `standardize` is an error.
#' insight has a closed list of classes, so `is_model()` is `FALSE`, and `get_datagrid()`
#' must be given `get_data(fit)`.
#'
#' `r2()` is the pseudo R-squared of [summary.gkw_reg()]. `model_performance()` adds
#' AIC, AICc, BIC and the root mean square of the response residuals.
#' `check_collinearity()` describes the first part.
#'
#' `compare_performance()`, `compare_parameters()` and the `test_` functions take only a fixed
#' list of classes, and so drop these fits. Use `rbind(model_performance(a), model_performance(b))`,
#' `modelsummary(list(a, b))` and [anova.gkw_reg()].
#'
#' @section marginaleffects, ggeffects and effects:
#' `"gkw_reg"` is added to the option `marginaleffects_model_classes` as that
#' package loads. Keep it there if you set the option afterward. If any coefficient
#' has no standard error, as under separation, then no marginal effect has one.
#'
#' For an inflated fit, `ggpredict()` has the types `"fixed"` for the values inside
#' (0, 1), `"zero_inflated"` for the whole mixture, and `"zi_prob"` for the mass at 0.
#' A prediction interval goes with `"zero_inflated"`. Types and intervals need ggeffects 2.0.
#'
#' `ggaverage()`, which is `predict_response(margin = "empirical")`, calls marginaleffects,
#' but hides its warnings for a mixed fit. Its `vcov` must be a matrix or a function. With
#' inflation it takes only `type = "zero_inflated"`. `ggemmeans()` takes no inflation,
#' `target = "parameters"` or prediction interval, and its `vcov` must be a matrix.
#'
#' effects needs a link, so it also refuses `target = "parameters"`. It draws no
#' partial residuals, and nor does `termplot()`.
#'
#' @section multcomp, MuMIn, DHARMa and distributions3:
#' `mcp()` compares the levels of a factor in the first part. Other hypotheses may
#' name any coefficient. `dredge()` chooses among the terms of the first part, and
#' keeps the other parts in every model. It refuses a fit by `reml`.
#' `model.sel()` and `model.avg()` check regressions as [AIC()][coef.gkw_reg()] does.
#' MuMIn gives no way to check them in a list, or in `AICc()`, which so rank even fits
#' by `reml` with different first parts: call `AIC()` on the same fits first.
#'
#' DHARMa warns that the class is not on its list. Weights, censoring and
#' `refit = TRUE` are errors. The quantile residuals of [residuals.gkw_reg()] need no
#' simulation.
#'
#' `prodist()` returns distributions of class `GKw`, with the five parameters and the
#' masses `zero` and `one`. They have `pdf()`, `log_pdf()`, `cdf()`, `quantile()`,
#' `random()`, `mean()`, `variance()` and `support()`.
#'
#' @section Fits with smooths:
#' `Anova()`, `model_parameters()` and modelsummary list only the plain terms, since
#' `summary()` and `tidy()` test the smooths. `lrtest()`, `vif()`, `check_collinearity()`, a
#' `waldtest()` of a smooth and the tests of `add1()` are errors: use `anova()`. So is
#' sandwich, but for `vcovBS()`, which like `Boot()` keeps the bases and chooses the
#' smoothness again. emmeans averages over the levels of an `"re"` term, as for a `gam`.
#'
#' @section Mixed fits:
#' | Tool | Describes |
#' |---|---|
#' | emmeans, effects, `ggpredict()` | a typical group, whose effects are 0 |
#' | `emmeans(mode = "marginal")`, `ggpredict(bias_correction = TRUE)` | the mean over all groups |
#' | `ggpredict(type = "random")` | the group in `terms` or `condition` |
#' | marginaleffects, `prodist()` | each row's group, or with `re.form = NA` a typical one |
#' | `get_predicted()` | each row's group if the data name it, or else a typical one |
#' | DHARMa | new groups, or with `re.form = NULL` the fit's own |
#' | parameters, modelsummary, `tidy()` | the coefficients, standard deviations and correlations |
#' | `r2()`, `rmse()` | the fit with its conditional modes |
#'
#' marginaleffects finds its errors by moving the coefficients alone, so they leave out
#' those of the modes and the variances, which `predict()` has. A warning of class
#' `gkw_held_modes` says so unless `re.form` is given. marginaleffects then warns that
#' `re.form` is not known to be supported. That is harmless: it passes the argument on.
#' `dredge()` keeps the random terms in every model.
#' For an inflated fit, `bias_correction` gives the mean with `type = "zero_inflated"`.
#'
#' @section The ICC and R-squared of a mixed fit:
#' `icc()`, `r2_nakagawa()` and `model_performance()` use the variances of
#' `insight::get_variance()`. These are on the scale of the link g, over the fit's weighted rows.
#'
#' | Variance | Definition |
#' |---|---|
#' | fixed | that of the first linear predictor, with its smooths and offsets |
#' | random | the mean variance of a row's effects, slopes included |
#' | residual | the mean variance of g(y) within a group, over the square of a rate |
#'
#' The rate is how fast the effects move the mean of g(y), and is near 1. With it, the
#' adjusted ICC is exactly the correlation of g(y) between two rows of one group that have
#' the same covariates. It comes from integrals over the fitted distribution, at up to 2,000
#' rows. glmmTMB's is from insight's approximation, and can be far from it.
#'
#' The link of 0 or 1 is infinite, so y is the response inside (0, 1), before any rounding or
#' censoring. Masses are left out: the ICC is that of rows which could not reach an end. Under
#' ordered ends, the pairs that are seen inside correlate less. Under the Cauchy link g(y) may
#' have no variance, and the logit stands in.
#'
#' The argument `ci` is refused: for a class that it does not know, performance resamples rows
#' and not groups. Simulate from the fit, as in the example; with a few dozen groups, that
#' interval is a little too low. [confint.gkw_reg()] has intervals for the standard deviations.
#'
#' @examplesIf requireNamespace("parameters", quietly = TRUE)
#' fit <- gkw_reg(Agriculture / 100 ~ Education + Catholic, swiss)
#' parameters::model_parameters(fit)
#' @examplesIf requireNamespace("performance", quietly = TRUE)
#' chicks <- transform(ChickWeight, share = weight / 400)
#' fit <- gkw_reg(share ~ Time + (1 | Chick), chicks, "beta")
#' performance::icc(fit)
#' \donttest{
#' # Its 95% interval. For a report, take 1,000 samples.
#' draws <- sapply(simulate(fit, 40, seed = 1), function(y) {
#'   performance::icc(update(fit, data = transform(chicks, share = y)))$ICC_adjusted
#' })
#' quantile(draws, c(0.025, 0.975))
#' }
#' @name gkw_reg-tools
NULL

#' Regressions in sandwich, lmtest, car and emmeans
#'
#' The methods are registered when each package is loaded.
#'
#' @section sandwich:
#' `sandwich()`, `vcovCL()` and `vcovHC()` (types `"HC0"` and `"HC1"`) cover every
#' part, and leave out aliased coefficients. `vcovHC()` takes weights as counts of
#' independent observations. The others, as for a `glm`, take a weighted row as
#' one unit, which suits sampling weights and clusters.
#'
#' `vcovBS()` and car's `Boot()` resample the fit's own rows, each with its weight
#' and offset, and keep its bases and contrasts. `cluster` is a formula, or has a
#' value for each row of the fit or of its data. A coefficient that a sample cannot
#' estimate is `NA` there, with a warning of class `gkw_lost_samples`.
#'
#' @section lmtest and car:
#' `coeftest()`, `coefci()`, `lrtest()`, `waldtest()`, `linearHypothesis()` and
#' `deltaMethod()` work on any coefficients. A term that a test drops is dropped
#' on the same rows. `lrtest()` counts coefficients, as [anova.gkw_reg()] does.
#' `Anova()` and `vif()` describe the part named by `component`, by default the
#' first. It takes the names and positions that [coef.gkw_reg()] takes as `part`.
#' A coefficient with no standard error spoils only the tests that involve it.
#'
#' @section emmeans:
#' By default the grid is the first part's linear predictor, and
#' `type = "response"` inverts the link. With inflation, or under
#' `target = "parameters"`, the grid is instead the `"response"` of
#' [predict.gkw_reg()], and a note says which mean or quantile that is. The
#' argument `mode` chooses: `"link"`, `"response"`, `"mean"`, `"variance"`,
#' `"conditional"`, `"zero"`, `"one"`, or with random effects `"marginal"` for the mean
#' over all groups. Cells that depend on separation are not estimable.
#'
#' `component` gives the linear predictor of any part, as for `Anova()`. For the
#' mass at an end, `type = "response"` is then its probability; but if both ends
#' have a mass, it is the odds against a value inside, and `mode` gives the
#' probability.
#'
#' Covariates, dates among them, are held at their weighted means. Other summaries
#' in `cov.reduce` count the weights if these are whole and sum to at most 100,000.
#' A factor that enters only by its codes, as in `as.numeric(k)`, is a covariate.
#'
#' The `offset` argument of emmeans suits linear predictors alone, and in other
#' modes is an error. Use `at = list(o = 1)` for a term `offset(o)`, and
#' `at = list(offset_argument = 1)` for the `offset` argument of [gkw_reg()]. In
#' those modes `nuisance` is an error too. Give `joint_tests()` `showconf = FALSE`
#' there: its row `(confounded)` means nothing, as a warning says.
#'
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' sqrt(diag(sandwich::vcovCL(fit, cluster = ~Examination)))
#' @name gkw_reg-packages
NULL

# What NAMESPACE cannot say about other packages. Each step waits until its package is loaded.

# Generics that only some releases of a package have, or that it does not export. Naming a
# missing one in NAMESPACE would be an error as either package loads.
optional_generics <- list(
  insight = c("find_statistic", "get_response"), parameters = "degrees_of_freedom",
  ggeffects = "get_predictions", MuMIn = "makeArgs"
)

extend_packages <- function() {
  for (package in names(optional_generics)) when_loaded(package, register_optional_methods)
  when_loaded("marginaleffects", function(package, ...) {
    known <- getOption("marginaleffects_model_classes")
    options(marginaleffects_model_classes = union(known, "gkw_reg"))
  })
}

# `action` takes the package's name and its path.
when_loaded <- function(package, action) {
  setHook(packageEvent(package, "onLoad"), action)
  if (isNamespaceLoaded(package)) action(package)
}

register_optional_methods <- function(package, ...) {
  home <- asNamespace(package)
  for (generic in intersect(optional_generics[[package]], names(home))) {
    registerS3method(generic, "gkw_reg", get(paste0(generic, ".gkw_reg")), home)
  }
}

default_method <- function(generic, package) {
  utils::getS3method(generic, "default", envir = asNamespace(package))
}
