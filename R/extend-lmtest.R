# The tests of lmtest and multcomp, and what all Wald tests share. See ?`gkw_reg-packages`.

# nolint start: object_name_linter.

#' @exportS3Method lmtest::coeftest
coeftest.gkw_reg <- function(x, vcov. = NULL, df = test_df(x), ..., save = FALSE) {
  lmtest::coeftest.default(x, vcov. = lmtest_covariance(x, vcov., ...), df = df, save = save)
}

#' @exportS3Method lmtest::coefci
coefci.gkw_reg <- function(x, parm = NULL, level = 0.95, vcov. = NULL, df = test_df(x), ...) {
  default_method("coefci", "lmtest")(x, parm, level, lmtest_covariance(x, vcov., ...), df)
}

# The dots are for a function in `vcov.`, and for nothing else.
lmtest_covariance <- function(fit, vcov., ...) {
  if (is.function(vcov.)) {
    return(vcov.(fit, ...))
  }
  chkDots(..., which.call = -2)
  vcov.
}

#' @exportS3Method lmtest::waldtest
waldtest.gkw_reg <- function(object, ..., vcov = NULL, test = NULL, name = NULL) {
  fits <- fit_sequence(object, ...)
  if (length(fits) > 2 && !is.null(vcov) && !is.function(vcov)) {
    abort("to compare more than two fits, `vcov` must be a function")
  }
  curves <- lapply(Filter(function(fit) inherits(fit, "gkw_reg"), fits), function(fit) {
    sort(names(coef(fit))[is_smooth_coefficient(fit)])
  })
  if (length(unique(curves)) > 1) abort("waldtest() cannot test a smooth: use summary() or anova()")
  test <- wald_statistic(object, test, "test")
  # The default counts positions among the coefficients that are not aliased.
  covariance <- function(fit) covariance_for(fit, vcov)
  counted <- lapply(fits, function(fit) {
    if (inherits(fit, "gkw_reg")) replace(fit, "df", fit$nobs - wald_df(fit)) else fit
  })
  do.call(lmtest::waldtest.default, c(counted, list(vcov = covariance, test = test, name = name)))
}

#' @exportS3Method lmtest::lrtest
lrtest.gkw_reg <- function(object, ..., name = NULL) counted_lrtest(fit_sequence(object, ...), name)

# nolint end

# The statistic that the user `asked` for in the argument `name`, or else the usual one.
wald_statistic <- function(fit, asked, name) {
  if (is.null(asked)) asked <- if (is.finite(test_df(fit))) "F" else "Chisq"
  statistic <- match_choice(asked, c("Chisq", "F"), name)
  if (statistic == "F" && is_mixed(fit)) {
    abort("with random effects an F test has no known degrees of freedom: use \"Chisq\"")
  }
  statistic
}

# The denominator of an F test, which a user may ask for where the default is chi-squared.
wald_df <- function(fit) if (is.finite(test_df(fit))) test_df(fit) else df.residual(fit)

# The fits that lmtest compares. Each of the dots is a fit, or changes the one before by a formula
# or by terms to drop, on the same rows.
fit_sequence <- function(object, ...) {
  changes <- if (...length() == 0) list(. ~ 1) else list(...)
  for (name in setdiff(names(Filter(is.atomic, changes)), "")) {
    abort("this test has no argument `", name, "`")
  }
  Reduce(with_next_fit, changes, list(object))
}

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

#' @exportS3Method lmtest::lrtest
lrtest.gkw_fit <- function(object, ..., name = NULL) { # nolint: object_name_linter.
  if (...length() == 0) abort("lrtest() compares two or more results of gkw_fit()")
  label <- function(fit) if (inherits(fit, "gkw_fit")) fit_label(fit) else class(fit)[[1]]
  counted_lrtest(list(object, ...), if (is.null(name)) label else name)
}

# lmtest's test, on counts of parameters. It would round effective degrees of freedom, and a
# difference of 0 makes any p-value 0.
counted_lrtest <- function(fits, name) {
  counted <- lapply(fits, function(fit) {
    if (inherits(fit, "gkw_fit")) fit <- replace(check_fit(fit), "df", length(free_parameters(fit)))
    if (inherits(fit, "gkw_reg")) {
      refuse_smooths(fit, "lrtest()", "Use anova().")
      fit$df <- count_estimated(fit)
    }
    fit
  })
  check_criteria(fits, "lrtest()")
  table <- do.call(lmtest::lrtest.default, c(counted, list(name = name)))
  variances <- vapply(Filter(is.list, fits), function(fit) count_variances(fit[["random"]]), 0)
  if (length(unique(variances)) > 1) {
    note <- strwrap(c(conservative_note, "anova() allows for that limit."))
    attr(table, "heading") <- c(attr(table, "heading"), note)
  }
  table
}

# nolint start: object_name_linter.

# mcp() builds its hypotheses on model.matrix(), which is the first part's. Any others are
# about every coefficient.
#' @exportS3Method multcomp::modelparm
modelparm.gkw_reg <- function(model, coef. = coef, vcov. = NULL, df = NULL, ...) {
  check_reg(model, ...)
  first <- chosen_coefficients(model, 1, TRUE)
  chosen <- first | !identical(hypothesis_width(parent.frame()), sum(first))
  estimates <- if (is.function(coef.)) coef.(model) else coef.
  if (length(estimates) != length(first)) {
    abort("`coef.` must give all ", length(first), " coefficients")
  }
  kept <- !is.na(model$coefficients)
  if (is.null(df)) df <- if (is.finite(test_df(model))) floor(test_df(model)) else 0
  structure(class = "modelparm", list(
    coef = estimates[chosen & kept],
    vcov = covariance_for(model, vcov.)[chosen[kept], chosen[kept], drop = FALSE],
    df = df, estimable = unname(kept[chosen])
  ))
}

# nolint end
