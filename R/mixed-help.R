#' Random effects, for proportions that come in groups
#'
#' The first part of a [gkw_reg()] formula takes lme4's terms. The effects are
#' normal, and add to that part's linear predictor, so they shift each group's
#' quantile or mean. They go with every family, link and kind of response, and with
#' weights, offsets, a second part and `reml`.
#'
#' * `(1 | g)` gives each level of `g` an intercept.
#' * `(x | g)` gives it an intercept and a slope, which are correlated.
#' * `(x || g)` makes them independent. As in glmmTMB, that goes for each column of
#'   a factor's contrasts too.
#' * `(0 + x | g)` gives it a slope alone.
#' * `(1 | a:b)` gives each combination an intercept, and `(1 | a / b)` adds one for
#'   each level of `a`.
#'
#' Several terms may be crossed or nested. Groups may be factors, text or numbers,
#' in any row order. A weight of 2 stands for two such rows of the same group.
#'
#' @section Method:
#' The likelihood is Laplace's approximation with the observed Hessian, as in
#' glmmTMB. The penalty does not count the effects. Tests and intervals use the
#' normal distribution, which is too sure of a covariate that varies only between a
#' few groups. `reml = TRUE` removes most of the variances' downward bias.
#'
#' @section What a fit gives:
#' * [fixef()], [ranef()] and [VarCorr()]. [coef()][coef.gkw_reg()] and `vcov()` are of
#'   the fixed coefficients of all parts.
#' * [confint()][confint.gkw_reg()] and [tidy()][tidy.gkw_reg()] add the standard
#'   deviations and correlations.
#' * [anova()][anova.gkw_reg()] tests random terms.
#' * [predict()][predict.gkw_reg()] is for a known group, a typical one or a new one.
#'   Fitted values and residuals are given each group's modes, so residuals of small
#'   groups spread less than a standard normal.
#'   The pseudo R-squared is given the modes too.
#' * [simulate()][simulate.gkw_reg()] draws new effects.
#' * [plot()][plot.gkw_reg()] adds the effects in order, and curves by group.
#' * emmeans and car describe a typical group, whose effects are 0. What takes rows
#'   to be independent is refused: sandwich, row bootstraps and influence measures.
#'
#' @section Variances that the data cannot show:
#' The status is `"boundary"` if a variance is 0 or a correlation is 1 or -1, and
#' the printout says which. That is an ordinary result, and the other standard errors
#' are sound. A grouping with one level warns with class `gkw_single_level`, and one
#' with a single row in every level with `gkw_single_rows`. Variances that cannot be
#' told apart give `gkw_ridge`.
#'
#' @section Limits:
#' The grouping with the most effects may have any number of levels. Of the other
#' groupings' effects, at most 2,000 may be crossed with one another; nested ones
#' count only within their outermost level. Near that limit a fit takes minutes. One
#' level has at most 20 effects. The rows are held in Java's heap, whose default
#' serves about a million.
#' @examples
#' chicks <- transform(ChickWeight, share = weight / 400, weeks = Time / 7)
#' fit <- gkw_reg(share ~ weeks + Diet + (weeks | Chick), chicks, family = "beta")
#' summary(fit)
#' confint(fit)
#' anova(update(fit, . ~ weeks + Diet + (1 | Chick)), fit)
#'
#' # A chick that has not been seen, on the first diet.
#' new <- data.frame(weeks = 2, Diet = "1", Chick = "new")
#' predict(fit, new, interval = "prediction", allow.new.levels = TRUE)
#' @name gkw_reg-random
NULL
