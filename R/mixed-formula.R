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
#' Several terms may be crossed or nested, in any row order. A weight of 2 stands
#' for two such rows of the same group.
#'
#' @section Which rows are one group:
#' An id may be a factor, text, a number, a date or a time. Whole numbers, bit64's
#' included, must agree in every digit, and other numbers in 15. Dates must be the
#' same day, and times the same instant. Text may be in any encoding. Doubles too long
#' to keep their digits warn, with class `gkw_rounded_ids`.
#'
#' New data may give an id in another class that reads as the same, such as
#' `"2024-03-04"` for a date. If it could be several levels, as 3 could be `"03"` or
#' `"3"`, that is an error of class `gkw_ambiguous_level`. Under a computed grouping,
#' such as `as.integer(factor(site))`, each known `site` keeps its group. The same rule
#' serves factors and clusters. Give `sandwich::vcovCL()` its clusters as a formula,
#' since it compares a vector's ids by a rule of its own.
#'
#' @section Method:
#' By default the likelihood is Laplace's approximation with the observed Hessian, as
#' in glmmTMB. The penalty does not count the effects. Tests and intervals use the
#' normal distribution, which is too sure of a covariate that varies only between a
#' few groups. `reml = TRUE` removes most of the variances' downward bias.
#'
#' Laplace's method can be poor in small groups, above all where a rounded 0 may come
#' from a mass or from the inside. For one grouping with one effect, and without `reml`,
#' `nAGQ = 25` gives adaptive quadrature, which is all but exact and a few times slower.
#' Its nodes follow each group's mean and variance, so 2 is taken as 3. For such a model:
#' * Where Laplace's method fails, the fit goes on by quadrature, with a message of class
#'   `gkw_quadrature`. Updates and profiles keep that method.
#' * With masses, rounding or censoring, its estimates are checked against quadrature.
#'   If one is half a standard error off, the fit warns with class `gkw_laplace`.
#'
#' Other models give that warning if the Hessian of their effects is nearly singular.
#' `anova()`, `AIC()` and their kin refuse mixed fits that differ in `nAGQ`. MuMIn's
#' `dredge()` does not, so if it shows that message, give it a fit with `nAGQ = 25`.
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
#' * `performance::icc()` gives the intraclass correlation (ICC): see [gkw_reg-tools].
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
#' The grouping with the most effects may have any number of levels, and so may
#' nested ones, to any depth. Of the other groupings' effects, at most 2,000 may be
#' crossed with one another, and near that limit a fit takes minutes. One level has
#' at most 20 effects. The rows are in Java's heap, whose default serves about a
#' million; a larger model is refused with class `gkw_heap`, and the size to set.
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

# lme4's notation for random effects, such as (1 + x | g).

is_mixed <- function(fit) length(fit$random) > 0

is_bar <- function(x) calls_one_of(x, c("|", "||"))

bars_of <- function(terms) Filter(is_bar, term_variables(terms))

# `sides` has the terms of each right-hand side, as from formula_sides(). `fitter` names the
# function that was called. Returns `sides` with no random term, and as `random` a list with an
# element for each grouping: the `variables` whose combinations are its levels, and its `terms`.
split_random <- function(sides, spec, fitter) {
  for (bar in unlist(lapply(c(sides$model[-1], sides$inflation), bars_of))) {
    abort(
      "the term (", deparse1(bar), ") is not supported here: only the first part of a gkw_reg() ",
      "formula takes random effects, and the `|` between parts takes no parentheses. For a ",
      "logical or, use I()."
    )
  }
  first <- sides$model[[1]]
  bars <- bars_of(first)
  if (length(bars) == 0) {
    return(sides)
  }
  if (fitter != "gkw_reg") {
    abort(fitter, "() takes no random effects, such as (", deparse1(bars[[1]]), "): use gkw_reg()")
  }
  if (spec$target == "parameters") {
    abort("random effects shift a quantile or a mean, so `target` cannot be \"parameters\"")
  }
  sides$model[[1]] <- without_bars(first)
  sides$random <- explaining("a random term cannot be read", {
    by_grouping(written_bars(first), environment(first))
  })
  sides
}

# The bars that are terms of their own. One that the formula takes away again is none.
written_bars <- function(terms) {
  variables <- term_variables(terms)
  # stats takes whatever begins with "offset(" for an offset.
  for (bar in Filter(is_bar, variables[attr(terms, "offset")])) effect_terms(bar, baseenv())
  codes <- attr(terms, "factors")
  if (length(codes) == 0) {
    return(list())
  }
  is_random <- vapply(variables, is_bar, NA)
  crossed <- colSums(codes[is_random, , drop = FALSE]) > 0 & attr(terms, "order") > 1
  if (any(crossed)) {
    abort(
      "the term ", labels(terms)[crossed][[1]], " crosses a random term with another. ",
      "For a slope that varies by group, write x + (x | g)."
    )
  }
  variables[is_random & rowSums(codes) > 0]
}

without_bars <- function(terms) {
  bars <- lapply(bars_of(terms), function(bar) call("(", bar))
  changes <- new_formula(NULL, join_calls(c(quote(.), bars), "-"), baseenv())
  stats::terms(stats::update.formula(stats::formula(terms), changes))
}

by_grouping <- function(bars, env) {
  groupings <- list()
  for (bar in bars) {
    terms <- list(effect_terms(bar, env))
    for (variables in grouping_variables(bar[[3]], bar)) {
      same <- function(grouping) setequal(grouping$variables, variables)
      name <- c(names(Filter(same, groupings)), deparse1(join_calls(variables, ":")))[[1]]
      if (is.null(groupings[[name]])) groupings[[name]] <- list(variables = variables)
      groupings[[name]]$terms <- c(groupings[[name]]$terms, terms)
    }
  }
  groupings
}

# The terms on the left of a bar. Under `||` they have the attribute "independent".
effect_terms <- function(bar, env) {
  terms <- stats::terms(new_formula(NULL, bar[[2]], env))
  if (length(bars_of(terms)) > 0 || !is.null(attr(terms, "offset"))) {
    abort("the left of (", deparse1(bar), ") may hold only covariates, with no `|` or offset")
  }
  if (attr(terms, "intercept") == 0 && length(labels(terms)) == 0) {
    abort("the term (", deparse1(bar), ") has no effect to fit")
  }
  for (variable in Filter(is.call, term_variables(terms))) check_no_special(variable, env)
  structure(terms, independent = is_call_to(bar, "||"))
}

# A list of variables for each grouping on the right of a bar. As in lme4, a / b gives a and b:a.
grouping_variables <- function(side, bar) {
  if (is_call_to(side, "(")) {
    return(grouping_variables(side[[2]], bar))
  }
  if (!calls_one_of(side, c("/", ":"))) {
    if (!is.language(side) || calls_one_of(side, c("+", "-", "*", "^", "|", "||", "%in%"))) {
      abort(
        "the right of (", deparse1(bar), ") must be a grouping, such as g, a:b or a / b. ",
        "For crossed groupings, write (1 | a) + (1 | b)."
      )
    }
    return(list(list(side)))
  }
  outer <- grouping_variables(side[[2]], bar)
  inner <- grouping_variables(side[[3]], bar)
  if (is_call_to(side, "/")) {
    return(c(outer, lapply(inner, function(b) unique(c(b, outer[[length(outer)]])))))
  }
  unlist(lapply(outer, function(a) lapply(inner, function(b) unique(c(a, b)))), recursive = FALSE)
}

# The terms of the covariates of some groupings' effects, and with `levels` of their groups too.
random_terms <- function(random, levels = TRUE) {
  groups <- lapply(random, function(grouping) id_terms(grouping$variables))
  c(unlist(lapply(unname(random), `[[`, "terms"), recursive = FALSE), if (levels) unname(groups))
}
