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
#' `"conditional"`, `"zero"` or `"one"`. Cells that depend on separation are not
#' estimable.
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
#' those modes `nuisance` is an error too, and `joint_tests()` has no row
#' `(confounded)`.
#'
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' sqrt(diag(sandwich::vcovCL(fit, cluster = ~Examination)))
#' @name gkw_reg-packages
NULL
