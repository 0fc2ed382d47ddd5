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
#' @section lmtest and car:
#' `coeftest()`, `coefci()`, `lrtest()`, `waldtest()`, `linearHypothesis()` and
#' `deltaMethod()` work on any coefficients. `Anova()` and `vif()` describe the
#' first part. `lrtest()` counts coefficients, as [anova.gkw_reg()] does.
#'
#' @section emmeans:
#' By default the grid is the first part's linear predictor, and
#' `type = "response"` inverts the link. With inflation, or under
#' `target = "parameters"`, the grid is instead the `"response"` of
#' [predict.gkw_reg()]. The argument `mode` chooses: `"link"`, `"response"`,
#' `"mean"`, `"variance"`, `"conditional"`, `"zero"` or `"one"`. Cells that
#' depend on separation are not estimable.
#'
#' The `offset` argument of emmeans suits `mode = "link"` alone. In other modes it
#' is an error, or on a grid already made by `ref_grid()` is added on the wrong
#' scale. Use `at = list(o = 1)` for a term `offset(o)`, and
#' `at = list(offset_argument = 1)` for the `offset` argument of [gkw_reg()].
#'
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' sqrt(diag(sandwich::vcovCL(fit, cluster = ~Examination)))
#' @name gkw_reg-packages
NULL

# nolint start: object_name_linter.

#' @exportS3Method sandwich::estfun
estfun.gkw_reg <- function(x, ...) {
  check_reg(x)
  rows <- engine_rows(x)
  eta <- linear_predictors(x, designs = rows$designs)
  gradient <- engine_scores(x$spec, rows, eta, x$penalty)$gradient
  if (!is.null(rows$weights)) {
    gradient <- gradient * rows$weights
    gradient[rows$weights == 0, ] <- 0
  }
  scores <- do.call(cbind, lapply(seq_along(rows$designs), function(part) {
    dense_design(rows$designs[[part]], nrow(eta)) * gradient[, part]
  }))
  dimnames(scores) <- list(row.names(x$model), names(x$coefficients))
  scores[, !is.na(x$coefficients), drop = FALSE]
}

# NA on the diagonal alone reaches only that coefficient's row and column of a sandwich.
#' @exportS3Method sandwich::bread
bread.gkw_reg <- function(x, ...) {
  kept <- !is.na(coef(x))
  bread <- nrow(x$model) * tcrossprod(x$root)
  diag(bread)[is_unknown(x)] <- NA
  dimnames(bread) <- list(names(kept), names(kept))
  bread[kept, kept, drop = FALSE]
}

#' @exportS3Method sandwich::vcovHC
vcovHC.gkw_reg <- function(x, type = "HC0", ...) {
  chkDots(...)
  counted_sandwich(x, estfun.gkw_reg(x), frame_weights(x$model), type)
}

#' @exportS3Method lmtest::coeftest
coeftest.gkw_reg <- function(x, vcov. = NULL, df = test_df(x), ...) {
  lmtest::coeftest.default(x, vcov. = vcov., df = df, ...)
}

#' @exportS3Method lmtest::coefci
coefci.gkw_reg <- function(x, parm = NULL, level = 0.95, vcov. = NULL, df = test_df(x), ...) {
  default_method("coefci", "lmtest")(x, parm, level, vcov., df, ...)
}

# The default counts positions among the coefficients that are not aliased.
#' @exportS3Method lmtest::waldtest
waldtest.gkw_reg <- function(object, ..., vcov = NULL) {
  if (is.null(vcov)) vcov <- function(fit) stats::vcov(fit, complete = FALSE)
  lmtest::waldtest.default(object, ..., vcov = vcov)
}

#' @exportS3Method lmtest::lrtest
lrtest.gkw_reg <- function(object, ..., name = NULL) {
  changes <- if (...length() == 0) list(. ~ 1) else list(...)
  fits <- Reduce(with_next_fit, changes, list(object))
  counted_lrtest(fits, name)
}

# Adds to `fits` the next: a fit, or the last one updated by a formula or without some terms.
with_next_fit <- function(fits, change) {
  last <- fits[[length(fits)]]
  if (is.numeric(change) || is.character(change)) {
    known <- labels(terms(last))
    dropped <- if (is.numeric(change)) known[change] else change
    if (!all(dropped %in% known)) abort("the terms to drop must be among ", listed(known))
    change <- stats::reformulate(paste(c(".", dropped), collapse = " - "))
  }
  if (inherits(change, "formula")) change <- refit_on_own_rows(last, change)
  c(fits, list(change))
}

#' @exportS3Method car::Anova
Anova.gkw_reg <- function(mod, type = "II", test.statistic = "Chisq",
                          vcov. = stats::vcov(mod, complete = FALSE), ...) {
  first <- chosen_coefficients(mod, 1, TRUE)[!is.na(coef(mod))]
  covariance <- given_covariance(mod, vcov.)[first, first, drop = FALSE]
  default_method("Anova", "car")(first_part(mod), type, test.statistic, covariance, ...)
}

#' @exportS3Method car::vif
vif.gkw_reg <- function(mod, ...) default_method("vif", "car")(first_part(mod), ...)

default_method <- function(generic, package) {
  utils::getS3method(generic, "default", envir = asNamespace(package))
}

# car takes every coefficient to belong to the one model matrix.
first_part <- function(fit) {
  first <- chosen_coefficients(fit, 1, TRUE)
  fit$coefficients <- fit$coefficients[first]
  fit$undetermined <- fit$undetermined[first]
  fit$root <- fit$root[first, , drop = FALSE]
  fit
}

# nolint end
