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
#' @param object,... Two or more `gkw_fit` objects. It is an error if they are
#'   not nested, or not fitted to the same data.
#' @return A data frame of class `anova`.
#' @examples
#' x <- swiss$Agriculture / 100
#' anova(gkw_fit(x, "kw"), gkw_fit(x, "ekw"), gkw_fit(x, "kkw"))
#' @importFrom stats anova
#' @export
anova.gkw_fit <- function(object, ...) {
  fits <- list(object, ...)
  if (length(fits) < 2 || !all(vapply(fits, inherits, NA, "gkw_fit"))) {
    abort("anova() compares two or more results of gkw_fit()")
  }
  fits <- fits[order(fit_statistics(fits)$df)]
  about <- fit_statistics(fits)
  smaller <- fits[-length(fits)]
  larger <- fits[-1]
  Map(check_comparable, smaller, larger)
  statistic <- pmax(2 * diff(about$logLik), 0)
  df <- diff(about$df)
  boundary <- mapply(frees_delta_from_zero, smaller, larger)
  beyond <- function(df) stats::pchisq(statistic, df, lower.tail = FALSE)
  table <- data.frame(
    "Parameters" = about$df, "logLik" = about$logLik, "AIC" = about$AIC,
    "Chisq" = c(NA, statistic), "Df" = c(NA, df),
    "Pr(>Chisq)" = c(NA, (beyond(df) + beyond(df - boundary)) / 2),
    row.names = make.unique(vapply(fits, fit_label, "")), check.names = FALSE
  )
  rough <- any(mapply(is_irregular, smaller, larger))
  structure(table, class = c("anova", "data.frame"), heading = c(
    "Likelihood-ratio tests",
    if (any(boundary)) "Tests of delta = 0 use a 50:50 mixture of chi-squareds.",
    if (rough) "A ridge or an unidentified parameter makes p-values rough.",
    ""
  ))
}

fit_label <- function(fit) {
  held <- fit$coefficients[fit$fixed]
  paste(c(fit$family, sprintf("%s=%g", names(held), held)), collapse = " ")
}

# The five parameters, with NA for those that are free.
constraints <- function(fit) {
  replace(complete_parameters(fit$coefficients), free_parameters(fit), NA)
}

# The ways to write a fit's constraints. At delta = 0 gamma and lambda can
# change places, and at beta = 1 so can alpha and lambda.
equivalent_constraints <- function(fit) {
  held <- constraints(fit)
  swapped <- function(pair) list(replace(held, pair, held[rev(pair)]))
  c(
    list(held),
    if (held[["delta"]] %in% 0) swapped(c("gamma", "lambda")),
    if (held[["beta"]] %in% 1) swapped(c("alpha", "lambda"))
  )
}

check_comparable <- function(small, large) {
  if (!isTRUE(all.equal(data_signature(small), data_signature(large), 1e-11))) {
    abort("the fits are to different data, so they cannot be compared")
  }
  outer <- constraints(large)
  held <- !is.na(outer)
  inside <- function(inner) {
    identical(inner[held], outer[held]) && sum(!is.na(inner)) > sum(held)
  }
  if (!any(vapply(equivalent_constraints(small), inside, NA))) {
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
  constraints(small)[["delta"]] %in% 0 && "delta" %in% free_parameters(large)
}

# At gamma = lambda = 1, only the product beta (delta + 1) is identified.
is_irregular <- function(small, large) {
  "ridge" %in% c(small$status, large$status) ||
    all(constraints(small)[c("gamma", "lambda")] %in% 1) &&
      all(c("beta", "delta") %in% free_parameters(large))
}
