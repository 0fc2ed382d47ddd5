#' Likelihood-ratio tests of nested fits
#'
#' Puts the fits in order of size, and tests each against the one before.
#'
#' Every family is nested in `gkw`. Further, `kw` is in `ekw`, which is in `kkw`
#' and in `bkw`; and `beta` is in `mc`, which is in `bkw`. Holding parameters
#' with `fixed` nests fits too.
#'
#' When the smaller fit has delta = 0 and the larger one frees it, the null
#' hypothesis is on the boundary. The p-value then comes from an equal mixture
#' of chi-squared distributions with `Df` and `Df - 1` degrees of freedom. The
#' table's heading says when that applies, and when a ridge or an unidentified
#' parameter makes a p-value only a rough guide.
#'
#' For penalised fits delta = 0 is no boundary. `Parameters` holds their
#' effective degrees of freedom, but a test's `Df` counts the parameters that it
#' frees. The tests are approximate, and lean toward the smaller fit.
#' `lmtest::lrtest()` counts parameters too, but makes no allowance for a boundary.
#'
#' @param object,... Two or more `gkw_fit` objects. It is an error if they are
#'   not nested, or not fitted to the same data by the same method.
#' @param test String: `"Chisq"` or `"LRT"`, which are the same test. `NULL` and
#'   logical values are accepted too, as for a `glm`, and change nothing.
#' @param dispersion `NULL` or the number 1: these families have no dispersion
#'   apart from their parameters.
#' @return A data frame of class `anova`.
#' @examples
#' x <- swiss$Agriculture / 100
#' anova(gkw_fit(x, "kw"), gkw_fit(x, "ekw"), gkw_fit(x, "kkw"))
#' @importFrom stats anova
#' @export
anova.gkw_fit <- function(object, ..., test = "Chisq", dispersion = NULL) {
  check_lr_options(test, dispersion)
  fits <- list(object, ...)
  is_fit <- vapply(fits, inherits, NA, "gkw_fit")
  if (length(fits) < 2 || !all(is_fit)) {
    unknown <- setdiff(names(fits)[!is_fit], "")
    abort(
      "anova() compares two or more results of gkw_fit()",
      if (length(unknown) > 0) paste0(", and has no argument `", unknown[[1]], "`")
    )
  }
  fits <- lapply(unname(fits), check_fit)
  sizes <- lengths(lapply(fits, free_parameters))
  fits <- fits[order(sizes)]
  about <- fit_statistics(fits)
  smaller <- fits[-length(fits)]
  larger <- fits[-1]
  Map(check_comparable, smaller, larger)
  lr_table(
    about$df, about$logLik, vapply(fits, fit_label, ""),
    boundary = mapply(frees_delta_from_zero, smaller, larger),
    notes = c(
      if (is_penalised(object)) "The fits are penalised, so the tests are approximate.",
      if (any(mapply(is_irregular, smaller, larger))) {
        "A ridge or an unidentified parameter makes p-values rough."
      }
    ),
    test_df = diff(sort(sizes))
  )
}

# The arguments that anova() takes for a glm.
check_lr_options <- function(test, dispersion) {
  if (!is.null(test) && !is.logical(test)) match_choice(test, c("Chisq", "LRT"), "test")
  if (!is.null(dispersion) && !identical(as.vector(as_doubles(dispersion, "dispersion")), 1)) {
    abort("`dispersion` must be NULL or 1: the spread is among these families' parameters")
  }
}

# Tests each model against the one before. `boundary` marks tests of delta = 0 at its limit.
lr_table <- function(df, loglik, labels, boundary = FALSE, notes = NULL, test_df = diff(df),
                     limit = "delta = 0") {
  statistic <- pmax(2 * diff(loglik), 0)
  beyond <- function(df) stats::pchisq(statistic, df, lower.tail = FALSE)
  table <- data.frame(
    "Parameters" = df, "logLik" = loglik, "AIC" = 2 * df - 2 * loglik,
    "Chisq" = c(NA, statistic), "Df" = c(NA, test_df),
    "Pr(>Chisq)" = c(NA, (beyond(test_df) + beyond(test_df - boundary)) / 2),
    row.names = make.unique(labels), check.names = FALSE
  )
  structure(table, class = c("anova", "data.frame"), heading = c(
    "Likelihood-ratio tests",
    if (any(boundary)) paste("Tests of", limit, "use a 50:50 mixture of chi-squareds."),
    notes, ""
  ))
}

fit_label <- function(fit) {
  held <- fit$coefficients[fit$fixed]
  paste(c(fit$family, sprintf("%s=%g", names(held), held)), collapse = " ")
}

check_comparable <- function(small, large) {
  if (!isTRUE(all.equal(data_signature(small), data_signature(large), 1e-11))) {
    abort("the fits are to different data, so they cannot be compared")
  }
  if (is_penalised(small) != is_penalised(large)) {
    abort(
      "one fit is penalised and another is not, so they cannot be compared: ",
      "refit that one with update(fit, method = \"penalised\")"
    )
  }
  inner <- constraints(small)
  outer <- constraints(large)
  if (sum(is.na(inner)) >= sum(is.na(outer)) || !constraints_nested(inner, outer)) {
    abort(
      "the fits are not nested: ", fit_label(small), " is no special case of ",
      fit_label(large), ". Compare them by AIC instead."
    )
  }
}

# Sums that do not depend on the order of the data, or on how it is stored.
data_signature <- function(fit) {
  c(fit$nobs, grgkw(c(1.3, 2.1, 0.7, 1.9, 1.6), fit$sample))
}

frees_delta_from_zero <- function(small, large) {
  !is_penalised(large) &&
    constraints(small)[["delta"]] %in% 0 && "delta" %in% free_parameters(large)
}

# At gamma = lambda = 1, only the product beta (delta + 1) is identified.
is_irregular <- function(small, large) {
  "ridge" %in% c(small$status, large$status) ||
    all(constraints(small)[c("gamma", "lambda")] %in% 1) &&
      all(c("beta", "delta") %in% free_parameters(large))
}
