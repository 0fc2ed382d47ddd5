#' Regression for a proportion: any quantile, or the mean
#'
#' Fits a model whose coefficients act on the median or another quantile of a
#' response in (0, 1), or on its mean. Exact zeros and ones, rounded values and
#' censored values each have a likelihood of their own. Data are handled as in
#' [stats::glm()], and no starting values are needed.
#'
#' @section Targets:
#' The formula is `y ~ first | second`, and a missing part is `1`. In each part,
#' `.` stands for every column of `data` that is not in the response.
#'
#' | `target` | Families | First part | Second part |
#' |---|---|---|---|
#' | `"quantile"` | all but `beta` | the `tau` quantile | `shape`; for `mc`, delta |
#' | `"mean"` | `beta` | the mean | the precision phi, gamma + delta + 1 |
#' | `"parameters"` | all | the family's first parameter | its second, and so on |
#'
#' `link` is that of a quantile or mean. Every other part is linear in the log
#' of its parameter, or in `log(delta + 1)`. Under `"quantile"`, the family's
#' remaining shapes are constants.
#'
#' @section Choosing a family:
#' To predict, use [gkw_average()], which also ranks the families. With the
#' estimates taken as exact, `"beta"` predicts new rows of real data better on
#' average than the median models do. With `uncertainty = TRUE` in
#' [predict.gkw_reg()], `"gkw"` is about level with it. Compare fits with
#' [stats::AIC()], or nested ones with [anova.gkw_reg()]. `shape = "alpha"` is a
#' different model, which fits some data better, so try both. The likelihood of
#' rounded or censored rows is a probability, not a density: compare only fits
#' that treat the response alike.
#'
#' @section The penalty:
#' It is that of [gkw_fit()], averaged over the rows and multiplied by `1 + 200 k / n`.
#' Here `n` is the total weight, and `k` counts the coefficients beyond one for each
#' part, leaving out inflation. It is strengthened and counted in the same way, and
#' with no covariates the two fits are the same. For a quantile of `mc` with
#' covariates, it is on the constant `log(gamma)`.
#'
#' Delta is above -1. Under `"ml"` a delta that is the same in all rows is at least 0,
#' except in a model of the mean.
#'
#' @section Zeros, ones, rounding and censoring:
#' | The data | The call | A row's likelihood |
#' |---|---|---|
#' | real zeros or ones | `inflation = "ordered"` | that of its class, times the density if inside |
#' | ends with causes of their own | `inflation = ~ z` | the same |
#' | rounded | `rounded = 0.01` | the probability of rounding to it |
#' | censored | a [survival::Surv()] response | the probability of its interval |
#'
#' Ordered ends follow the first part's linear predictor `eta`, with its offsets, smooths
#' and random effects. Whatever the link, `P(0) = plogis(c0 - eta)` and
#' `P(1) = plogis(eta - c1)`, for the cutpoints `(zero)_(Cutpoint)` and `(one)_(Cutpoint)`.
#' For `"beta"` this is the ordered beta regression of Kubinec (2023).
#'
#' With a formula, the classes 0, inside and 1 follow a multinomial logit, with inside as the
#' reference. Either way, an end that never occurs gets no coefficients. If no row is exactly
#' 0 or 1, the ends that censored or rounded rows reach get them. An interval
#' includes the mass at an end that it reaches. The first part then describes the
#' values inside, and [predict.gkw_reg()] the whole mixture.
#'
#' Only an exact 0 or 1 is an end. A stray value within rounding error of one,
#' such as `0.7 + 0.2 + 0.1`, gives a warning of class `gkw_near_end`.
#'
#' @section Formulas and limits:
#' Other packages' special terms, such as `cluster()` and `strata()`, are
#' errors that name what to use. The response is dropped from the right-hand side,
#' with a warning. A model may have at most 3,000 coefficients, aliased ones
#' included, and no more than it has rows. Beyond either limit it is refused at
#' once, with class `gkw_too_many_coefficients`.
#'
#' @section Small samples:
#' Maximum likelihood makes the spread too small when there are few rows for each
#' coefficient, and so intervals too narrow. `reml = TRUE` integrates the first
#' part's coefficients out, by Laplace's method under a flat prior, as in glmmTMB
#' and Cox and Reid (1987). With no random effects, tests and intervals then use t,
#' on the rows less the first part's coefficients. Use it below about 20 rows a
#' coefficient, and predict with `uncertainty = TRUE`.
#'
#' Restricted likelihoods compare only where the first parts have the same terms, link
#' and target, so `anova()`, `AIC()`, `drop1()`, `step()` and their kin refuse anything
#' else. Choose those without `reml`, and then add it.
#'
#' @section Fits that cannot be trusted:
#' These warn when they are made, with the class shown, and say so when printed.
#' * `gkw_failed`: the search stopped short of a maximum.
#' * `gkw_separation`: covariates tell with certainty which rows are at an end,
#'   or rounding or censoring leaves no mass for `inflation` to fit. The printout
#'   calls this status separation, and `$status` is `"ridge"`.
#' * `gkw_ridge`: the likelihood is flat or still rising along some coefficients,
#'   as when a group with a spread of its own has equal responses. These have
#'   no standard errors. If the group is a factor's reference level, use
#'   [stats::relevel()] to get those of the other levels.
#' * `gkw_cut_off`: the density drops to zero just past the data.
#' * `gkw_leverage`: the named rows have covariates far from the rest, and have
#'   pulled the fit away from where the other rows put it. Random effects are
#'   taken as known, so they can hide a whole group that is far.
#' * `gkw_laplace`: Laplace's method is poor for these [random effects][gkw_reg-random].
#' * `gkw_ties`: one value holds 20% of the responses, and the penalty had to be
#'   strengthened. The data is probably rounded or censored.
#'
#' @section Checks of fit:
#' A quantile's coefficients mean what they say only if a share `tau` of the rows lies
#' below it, whatever their covariates. So each fit tests that share along the first
#' part's covariates, and the shares at 0 and 1 along those of every part but the masses.
#' A check fails if p < 0.001 and the miss is large: in root mean square, 5 points in a
#' share of 50%, or 3 in one of 10% or 90%. The fit then warns, with class `gkw_misfit`,
#' and names what to try. A median's failure is only reported by `summary()`. Refits by
#' `step()` and its kin do not warn. Passing proves little in a small sample, and a share
#' that bends along `x` can pass in a large one: compare the fit with `s(x)` by `AIC()`.
#' The ends are checked only with `inflation`, so compare a fit that has `rounded` alone
#' with one that has both.
#'
#' Rounded and censored rows count by their probabilities, and random effects are drawn
#' given the data. If a weight is a fraction, or belongs to an exact value inside (0, 1),
#' the tests take each row for one independent draw.
#'
#' @param formula A formula, with parts divided by `|`. Any part may hold
#'   `offset()` terms, and [smooths][gkw_reg-smooths] such as `s(x)`. The first may also
#'   hold [random effects][gkw_reg-random], such as `(1 | g)`.
#' @param data A data frame, list or environment. Variables that are not in it
#'   are taken from the environment of the formula that names them.
#' @param family String, in any case: `"kw"`, `"beta"`, `"ekw"`, `"mc"`, `"kkw"`,
#'   `"bkw"` or `"gkw"`.
#' @param tau One number between 0 and 1: the quantile to model.
#' @param link String: `"logit"`, `"probit"`, `"cloglog"`, `"loglog"` or
#'   `"cauchit"`.
#' @param target `NULL`, or a string: `"quantile"`, `"mean"` or `"parameters"`.
#'   The default is the mean for `"beta"`, and otherwise the quantile.
#' @param shape String, `"beta"` or `"alpha"`: the parameter that the second part
#'   models, beside a quantile.
#' @param inflation `NULL`; or for masses at 0 and 1, `"ordered"` or a one-sided formula.
#'   `~ a | b` gives 0 and 1 different covariates.
#' @param rounded `NULL`, or one number: the step that the response is rounded to.
#' @param method String: `"penalised"` or `"ml"`. See "Which method" in [gkw_fit()].
#' @param weights Numeric vector of counts: a weight of 2 stands for two such
#'   rows, and a row of weight 0 is ignored. Like `subset` and `offset`, it is
#'   looked for in `data` first.
#' @param subset Logical or numeric vector: the rows to use.
#' @param na.action Function, or its name, for rows with `NA`. With
#'   [stats::na.exclude()], fitted values and residuals keep a place for them.
#' @param offset Numeric vector, added to the first part's linear predictor.
#' @param contrasts `NULL`, or a named list, as for [stats::model.matrix()].
#' @param start `NULL`, or a numeric vector laid out like the coefficients: one
#'   more point to search from.
#' @param reml Logical: fit by restricted maximum likelihood? See "Small samples".
#' @param knots `NULL`, or a named list of numeric vectors: the knots of the smooths of
#'   those variables, as for [mgcv::gam()].
#' @param nAGQ One whole number, up to 100: the nodes of adaptive quadrature for one grouping
#'   with one effect, or 1 for Laplace's method. See "Method" in [gkw_reg-random].
#' @return A plain list of class `gkw_reg`, which [saveRDS()] can store. Its
#'   `coefficients` are those of the first part, under the names of
#'   [stats::model.matrix()]; then those of the other parts, such as `(beta)_z`
#'   and `(gamma)_(Intercept)`; then `(zero)_z` and `(one)_z`. An aliased one is
#'   `NA`. Other elements are the `family`, the `loglik`, the `model` frame, and
#'   the `status`, which is as for [gkw_fit()].
#' @seealso [summary.gkw_reg()], [coef.gkw_reg()], [predict.gkw_reg()],
#'   [plot.gkw_reg()], [residuals.gkw_reg()], [confint.gkw_reg()],
#'   [anova.gkw_reg()], [update.gkw_reg()], [tidy.gkw_reg()], [hatvalues.gkw_reg()].
#'   [gkw_reg-tools] lists the packages that work with a fit, and
#'   [gkw_reg-packages] describes sandwich, lmtest, car and emmeans.
#'   `vignette("regression", "gkwjava")` works through examples.
#' @references
#' Cox and Reid (1987). *Journal of the Royal Statistical Society B* 49, 1-39.
#'
#' Ferrari and Cribari-Neto (2004). *Journal of Applied Statistics* 31, 799-815.
#'
#' Kubinec (2023). *Political Analysis* 31, 519-536.
#'
#' Mitnik and Baek (2013). *Statistical Papers* 54, 177-192.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education + Examination | Education, swiss)
#' summary(fit)
#' new <- data.frame(Education = 10, Examination = 15)
#' predict(fit, new, interval = "prediction", uncertainty = TRUE)
#'
#' # The upper decile, and the mean.
#' coef(update(fit, tau = 0.9))
#' coef(update(fit, family = "beta"))
#'
#' # One province is wholly Catholic: a real end, or a rounded one.
#' gkw_reg(Catholic / 100 ~ Examination, swiss, inflation = "ordered")
#' gkw_reg(Catholic / 100 ~ Examination, swiss, rounded = 1e-4)
#' @export
gkw_reg <- function(formula, data, family = "kw", tau = 0.5, link = "logit", target = NULL,
                    shape = "beta", inflation = NULL, rounded = NULL, method = "penalised",
                    weights, subset, na.action, offset, contrasts = NULL, start = NULL,
                    reml = FALSE, knots = NULL, nAGQ = 1) { # nolint: object_name_linter.
  call <- written_call(match.call(), "gkw_reg", environment())
  spec <- reg_spec(family, tau, link, target, shape, method, rounded, reml)
  spec <- with_nodes(spec, check_count(nAGQ, "nAGQ"))
  model <- reg_model(
    call, formula, if (!missing(data)) data, inflation, spec,
    if (missing(na.action)) getOption("na.action") else na.action, contrasts, parent.frame(),
    knots = as_knots(knots)
  )
  start <- as_reg_start(start, coefficient_names(model$fit$parts))
  model$fit$call <- with_values(model$fit$call, list(start = start))
  refit <- !missing(data) && inherits(data, "gkw_refit_data")
  fit <- with_estimates(model$fit, model$rows, start, check = !(refit && isTRUE(data$by_tool)))
  report_method(fit, count_nodes(spec), refit)
  warn_of_troubles(fit)
  fit
}

# Reads and checks the data. Returns the engine's `rows`, and a `fit` that lacks only estimates.
# `call` is a written_call(), made in `caller`, with any `weights`, `subset` and `offset`.
reg_model <- function(call, formula, data, inflation, spec, na.action, contrasts, caller,
                      fitter = "gkw_reg", knots = NULL) {
  formula <- as_reg_formula(formula, caller)
  if (identical(inflation, "ordered")) {
    spec <- with_ordered_ends(spec)
    inflation <- new_formula(NULL, 1, baseenv()) # Each cutpoint is a constant.
  }
  refit <- if (inherits(data, "gkw_refit_data")) data
  if (!is.null(refit)) call <- with_old_source(call, refit)
  data <- if (is.null(refit)) as_reg_data(data, "data") else refit$found$data
  formula <- with_inflation_scope(formula, inflation, data)
  written <- formula_sides(formula, inflation, spec, data, most_observations(data, call))
  sides <- split_smooths(split_random(written, spec, fitter), knots)
  terms <- c(sides$model, sides$inflation, random_terms(sides$random))
  terms <- joint_terms(terms, formula[[2]], environment(formula))
  fit <- c(
    list(format_version = format_versions[["gkw_reg"]], call = call, family = spec$family),
    if (is.null(refit$fit)) {
      read_frame(terms, data, as.list(call)[names(call) %in% row_arguments], na.action)
    } else {
      refit_frame(terms, refit)
    },
    list(sides = lapply(written, lapply, `[[`, 2))
  )
  if (is.null(refit$fit)) fit$origin <- with_source(fit, data, caller, isTRUE(refit$found$kept))
  check_response_type(fit$model, call, formula)
  response <- reg_response(fit)
  fit$spec <- check_response(response, fit, spec, formula)
  fit$nobs <- if (is.null(response$weights)) nrow(fit$model) else sum(response$weights)
  fit$call <- with_values(call, c(
    spec_arguments(spec), list(contrasts = contrasts, knots = knots),
    if (is.null(refit$fit)) list(na.action = na_action_name(na.action)),
    if (is.call(call$formula) && !is_call_to(call$formula, "~")) list(formula = bare_call(formula))
  ))
  terms <- part_terms(sides, fit$spec)
  if (!identical(knots, refit$call$knots)) warn_of_unused_knots(knots, terms)
  contrasts <- c(check_contrasts(contrasts, fit$model), refit_contrasts(refit$fit, contrasts))
  with_designs(fit, response, terms, sides$random, contrasts)
}

# Weights are counts, so with them the number of rows is no limit.
most_observations <- function(data, call) {
  if (is.data.frame(data) && is.null(call$weights)) nrow(data) else Inf
}

# Adds the parts and the groupings to a `fit` that has its frame, and returns it with its `rows`.
with_designs <- function(fit, response, terms, random, contrasts) {
  constants <- smooth_constants(terms)
  if (length(constants) > 0) fit$origin$constants[names(constants)] <- constants
  check_coefficient_count(terms, fit$model, contrasts, max(fit$nobs, sum(response$weights > 0)))
  designs <- lapply(terms, function(terms) {
    with_smooths(part_design(terms, fit$model, contrasts), smooth_terms(terms), fit$model)
  })
  fit$parts <- Map(new_part, terms, designs)
  if (is_ordered(fit$spec)) {
    for (end in intersect(end_parts, names(terms))) fit$parts[[end]]$columns <- "(Cutpoint)"
  }
  if (length(random) > 0) {
    fit$random <- Map(new_grouping, random, names(random), list(fit$model), list(contrasts))
  }
  rows <- engine_rows(fit, response, designs)
  check_finite(rows, fit$model)
  list(fit = fit, rows = rows)
}

with_estimates <- function(fit, rows = engine_rows(fit), start = NULL, check = FALSE) {
  found <- engine_fit(fit$spec, rows, start, check = check)
  names(found$coefficients) <- names(found$undetermined) <- coefficient_names(fit$parts)
  fit[estimate_fields] <- found[estimate_fields]
  fit$strength <- found$strength
  fit$smooths <- found[["smooths"]]
  fit$misfits <- found[["misfits"]]
  fit$dominating <- found[["dominating"]]
  if (is_mixed(fit)) fit$random <- with_effects(fit$random, found$effects)
  structure(with_integration(fit, found), class = "gkw_reg")
}

estimate_fields <- c(
  "coefficients", "root", "undetermined", "loglik", "objective", "df", "penalty", "status",
  "cut_off"
)

# Beside the engine's estimates, a fit holds:
# - spec: the engine's `model`;
# - model, na.action, covariates, needs, offset_call, origin: see read_frame();
# - sides: the right-hand sides as given, in lists `model` and `inflation`;
# - parts: a new_part() for each of the engine's parts, by name;
# - strength, dominating, misfits: see penalty_strength(), describe_dominating() and reg-misfit.R;
# - poor_laplace: see mixed-quadrature.R;
# - random, smooths: see mixed-groups.R and smooth-summary.R. Only a fit with such terms has them.
# Any dots are the calling method's, which has no use for them.
check_reg <- function(.fit, ...) {
  chkDots(..., which.call = -2)
  check_format(.fit, "gkw_reg", c(
    estimate_fields, "call", "spec", "model", "covariates", "needs", "sides", "parts", "nobs"
  ))
}
