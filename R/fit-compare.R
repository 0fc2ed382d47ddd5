#' Fit several families and rank them
#'
#' Fits the families in one search, in which none scores below a family nested
#' in it.
#'
#' `KS` is the Kolmogorov-Smirnov distance, and `AD` the Anderson-Darling
#' statistic; smaller is better. They come without p-values, because the usual
#' ones do not hold for estimated parameters. They and the plot need raw data:
#' for a [gkw_sample()] they are `NA`, with a message.
#'
#' @inheritParams gkw_fit
#' @param x For `gkw_compare()`, data as for [gkw_fit()]: a numeric vector or a
#'   [gkw_sample()]. For `plot()`, the result.
#' @param families Character vector of family names, in any case.
#' @param ... Graphical parameters.
#' @return A data frame of class `gkw_compare`, in order of AIC, with columns
#'   `family`, `df`, `logLik`, `AIC`, `BIC`, `KS`, `AD` and `status`. Its
#'   attribute `"fits"` is a named list of the [gkw_fit()] results. `plot()`
#'   draws the fitted densities over a histogram, and returns `x` invisibly.
#' @examples
#' ranking <- gkw_compare(swiss$Agriculture / 100)
#' ranking
#' plot(ranking)
#' attr(ranking, "fits")$ekw
#' @export
gkw_compare <- function(x,
                        families = c(
                          "gkw", "bkw", "kkw", "ekw", "mc", "kw", "beta"
                        ),
                        weights = NULL, na.rm = FALSE) {
  families <- match_families(families)
  fits <- fit_families(fit_data(x, weights, na.rm), families)
  data <- if (inherits(x, "gkw_sample")) {
    message("KS and AD need the raw data, so for a summary they are NA.")
  } else {
    merge_ties(empirical(fits[[1]], "gkw_compare()"))
  }
  distances <- vapply(fits, goodness_of_fit, c(KS = 0, AD = 0), data)
  table <- list2DF(c(
    fit_statistics(fits), asplit(distances, 1),
    list(status = vapply(fits, function(fit) fit$status, ""))
  ))
  table[] <- lapply(table, as.vector)
  table <- table[order(table$AIC), ]
  rownames(table) <- NULL
  structure(table, fits = fits, class = c("gkw_compare", "data.frame"))
}

# The columns that every table of fits has.
fit_statistics <- function(fits) {
  each <- function(statistic, type) unname(vapply(fits, statistic, type))
  list(
    family = each(function(fit) fit$family, ""),
    df = each(function(fit) attr(logLik(fit), "df"), 0L),
    logLik = each(function(fit) fit$loglik, 0),
    AIC = each(stats::AIC, 0),
    BIC = each(stats::BIC, 0)
  )
}

merge_ties <- function(data) {
  last <- c(diff(data$x) > 0, TRUE)
  after <- data$after[last]
  before <- c(0, after[-length(after)])
  list(
    x = data$x[last], weights = (after - before) * sum(data$weights),
    before = before, after = after
  )
}

goodness_of_fit <- function(fit, data) {
  if (is.null(data)) {
    return(c(NA_real_, NA_real_))
  }
  lower <- fitted_tail(fit, data$x, log = TRUE)
  upper <- fitted_tail(fit, data$x, lower = FALSE, log = TRUE)
  # Without weights, `rank` is (2 i - 1) / n.
  rank <- data$before + data$after
  c(
    max(exp(lower) - data$before, data$after - exp(lower)),
    -sum(data$weights * (1 + rank * lower + (2 - rank) * upper))
  )
}
