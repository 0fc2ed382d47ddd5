# When predictions can, and should, allow for the error of the estimates.

# `undetermined` names the coefficients that have no finite estimate.
check_uncertainty <- function(status, undetermined) {
  if (status == "failed") {
    abort(
      "the fit failed, so the error of its estimates is unknown: use `uncertainty = FALSE`",
      class = "gkw_failed"
    )
  }
  if (length(undetermined) > 0) {
    warn(
      "`uncertainty` leaves out the error of ", listed(undetermined), ", which the data do not ",
      "determine. The prediction may be too sure of itself.",
      class = "gkw_undetermined"
    )
  }
}

# Warns if a prediction interval that takes `p` coefficients of `n` rows as exact covers too little.
# The modes of the groupings in `random` count as coefficients.
warn_of_undercoverage <- function(level, n, p, unbiased = FALSE, remedy = "`uncertainty = TRUE`",
                                  random = NULL) {
  effects <- lapply(random, function(x) list(factor = t(x$factor), conditional = x$conditional))
  settings <- c(list(level = level, n = n, p = p, unbiased = unbiased), grouping_fields(effects))
  found <- call_predictions("coverage", list(), settings)
  if (found$short == 1) {
    warn(
      "with only ", format_count(round(n)), " rows, a ", format(100 * level), "% prediction ",
      "interval that takes the estimates as exact covers about ", round(100 * found$coverage),
      "%. Use ", remedy, " to allow for their error, or `uncertainty = FALSE` to keep this ",
      "interval.",
      class = "gkw_undercoverage"
    )
  }
}

# The class and the text of each warning. The first three are Java's Predictions.Doubt.
doubt_messages <- list(
  inexact = c(
    "gkw_inexact",
    "the parameters are too extreme, or too uncertain, for exact moments or mixtures. ",
    "Trust fewer of their digits, above all in the tails. A covariate far from the rest is the ",
    "usual cause, most of all in the spread: y ~ x | 1 has none there."
  ),
  skewed = c(
    "gkw_remote_tail",
    "log(beta) is large and unsure, so `uncertainty` gives a new group a remote tail, which ",
    "can decide a mean or a far quantile. Fit again with shape = \"alpha\"."
  ),
  remote = c(
    "gkw_remote_tail",
    "the error of the estimates and not the data decides this moment, through a ",
    "remote tail. The median is not affected. Covariates in the spread are the usual cause: ",
    "y ~ x | 1 has none."
  ),
  steep = c(
    "gkw_steep_quantile",
    "a quantile on or near the mass at an end, such as the median of a row that is often 1, has ",
    "no Wald error, so its standard error and limits are NA. Ask for the \"mean\" of the whole ",
    "response, or for \"conditional\", which describes the values inside (0, 1)."
  ),
  nan = c("gkw_nan", "NaNs produced: some rows are beyond what doubles can hold")
)

# `doubts` has the positions of the rows that each applies to, and `names` any names of all rows.
warn_of_doubts <- function(doubts, names = NULL) {
  for (kind in intersect(names(doubt_messages), names(doubts)[lengths(doubts) > 0])) {
    rows <- as.integer(sort(unique(unlist(doubts[names(doubts) == kind]))))
    where <- if (!is.null(names) && kind %in% c("inexact", "skewed", "remote")) {
      paste0("in ", name_rows(structure(list(), row.names = names), rows), ", ")
    }
    text <- doubt_messages[[kind]]
    warn(where, paste(text[-1], collapse = ""), class = text[[1]], data = list(rows = rows))
  }
}
