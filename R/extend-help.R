#' Which tools work with which fit
#'
#' The methods for other packages are registered when each is loaded, and gkwjava
#' imports none of them. "Plain" is a fit of [gkw_reg()] with one part or several.
#' "Mixed" has [random effects][gkw_reg-random], and if inflated has the limits of both.
#' "Average" is a [gkw_average()], which has no coefficients. "No" is a refusal.
#'
#' | Tool | Plain | Inflated | Mixed | Average |
#' |---|---|---|---|---|
#' | `summary()`, `tidy()` | yes | yes | yes | the members' scores |
#' | `confint()`, and the argument `vcov` | yes | yes | yes | no |
#' | `predict()`, `simulate()` | yes | yes | yes | yes |
#' | `termplot()` | yes | first part | fixed terms | no |
#' | `hatvalues()`, `cooks.distance()`, `dfbeta()` | yes | yes | no | no |
#' | sandwich | yes | yes | no | no |
#' | lmtest, car, emmeans | yes | yes | yes | no |
#' | insight, parameters, modelsummary | yes | yes | yes | no |
#' | performance | yes | yes | yes | no |
#' | marginaleffects | yes | yes | yes | no |
#' | ggeffects: `ggpredict()` | yes | yes | yes | no |
#' | effects | yes | no | yes | no |
#' | multcomp | yes | yes | yes | no |
#' | mice: `pool()` | yes | yes | yes | no |
#' | MuMIn: `dredge()` | yes | yes | yes | no |
#' | DHARMa | yes | yes | yes | no |
#' | distributions3: `prodist()` | yes | yes | yes | no |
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
#' an end reaches its level. Its slopes, averages and standard errors can then be far
#' off, so marginaleffects gives a warning of class `gkw_steep_quantile` with its errors.
#' Use `type = "mean"` for the whole response, or `type = "conditional"` for the values
#' inside (0, 1).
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
#' `"zero_inflated"`, and the other parts are `"dispersion"`. `find_predictors()`
#' lists the last as `scale`, where marginaleffects looks for them. `component` also
#' takes one part, as [coef.gkw_reg()] does. `find_statistic()` and `get_response()`
#' need a current insight: in 0.19 they take no methods. `standardize` is an error.
#' `get_datagrid()` takes only the classes on insight's own list: give it `get_data(fit)`.
#'
#' `r2()` is the pseudo R-squared of [summary.gkw_reg()]. `model_performance()` adds
#' AIC, AICc, BIC and the root mean square of the response residuals.
#' `check_collinearity()` describes the first part. `compare_performance()` and the
#' `test_` functions take only the classes on insight's own list, so use
#' [stats::AIC()] or [anova.gkw_reg()].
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
#'
#' DHARMa warns that the class is not on its list. Weights, censoring and
#' `refit = TRUE` are errors. The quantile residuals of [residuals.gkw_reg()] need no
#' simulation.
#'
#' `prodist()` returns distributions of class `GKw`, with the five parameters and the
#' masses `zero` and `one`. They have `pdf()`, `log_pdf()`, `cdf()`, `quantile()`,
#' `random()`, `mean()`, `variance()` and `support()`.
#'
#' @section Mixed fits:
#' | Tool | Describes |
#' |---|---|
#' | emmeans, effects, `ggpredict()` | a typical group, whose effects are 0 |
#' | `ggpredict(type = "random")` | the group in `terms` or `condition` |
#' | marginaleffects, `prodist()` | each row's group, or with `re.form = NA` a typical one |
#' | `get_predicted()` | each row's group if the data name it, or else a typical one |
#' | DHARMa | new groups, or with `re.form = NULL` the fit's own |
#' | parameters, modelsummary, `tidy()` | the coefficients, standard deviations and correlations |
#' | `r2()`, `rmse()` | the fit with its conditional modes |
#'
#' The errors of marginaleffects leave out that of the modes, and a warning of class
#' `gkw_held_modes` says so unless `re.form` is given. marginaleffects then warns that
#' `re.form` is not known to be supported. That is harmless: it passes the argument on.
#' `dredge()` keeps the random terms in every model.
#' performance has no `icc()` for these fits.
#'
#' @examplesIf requireNamespace("parameters", quietly = TRUE)
#' fit <- gkw_reg(Agriculture / 100 ~ Education + Catholic, swiss)
#' parameters::model_parameters(fit)
#' @name gkw_reg-tools
NULL
