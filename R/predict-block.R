# One block of a prediction: some rows, and a group of columns. See predict-core.R.

# Returns `fit`, and as the request needs `se`, `lwr` and `upr`. Its `doubts` name any warnings.
predict_block <- function(request, cases, members, group, rows) {
  type <- engine_type(group$type, request$log, !isTRUE(request$upper))
  if (type %in% names(cases$renamed)) type <- cases$renamed[[type]]
  values <- function(group, type) block_values(request, cases, members, group, type)
  block <- values(group, type)
  if (wants_errors(request)) {
    errors <- block_errors(request, cases, members, group, type, rows)
    block$se <- errors$se
    if (request$interval == "confidence") {
      block$lwr <- pmin(errors$lwr, block$fit)
      block$upr <- pmax(errors$upr, block$fit)
    }
  }
  if (request$interval == "prediction") {
    ends <- values(list(type = "quantile", at = (1 + c(-1, 1) * request$level) / 2), "quantile")
    block$lwr <- ends$fit[seq_along(rows)]
    block$upr <- ends$fit[-seq_along(rows)]
    block$doubts <- c(block$doubts, ends$doubts)
  }
  block
}

block_values <- function(request, cases, members, group, type) {
  size <- nrow(members[[1]]$eta)
  if (!is.null(cases$exact) && !request$uncertainty) {
    fit <- cases$exact(group$type, group$at, request$log)
    return(list(fit = if (request$elementwise) rep_len(fit, size) else fit))
  }
  if (!request$uncertainty) {
    members <- lapply(members, `[[<-`, "root", NULL)
  } else if (!is.null(cases$for_mixture)) {
    members <- list(cases$for_mixture(size))
  }
  reply <- engine_values(members, type, group$at, request$elementwise, request$uncertainty)
  fit <- reply$values
  doubts <- c("inexact", "remote")[
    c(reply$inexact == 1, request$uncertainty && has_remote_tail(type, fit, members))
  ]
  if (anyNA(fit)) {
    at <- if (is.null(group$at)) 0 else rep(group$at, each = if (request$elementwise) 1 else size)
    missing <- is.na(Reduce(`+`, lapply(members, function(member) rowSums(member$eta))) + at)
    fit[missing] <- NA
    if (anyNA(fit[!missing])) doubts <- c(doubts, "nan")
  }
  list(fit = fit, doubts = doubts)
}

block_errors <- function(request, cases, members, group, type, rows) {
  if (isTRUE(cases$failed)) {
    none <- rep(NA_real_, length(rows) * length(group$columns))
    return(list(se = none, lwr = none, upr = none))
  }
  critical <- stats::qt((1 + request$level) / 2, if (is.null(cases$df)) Inf else cases$df)
  errors <- engine_errors(members, type, group$at, request$elementwise, critical)
  if (type == "delta") errors$lwr <- pmax(errors$lwr, max(cases$delta_floor, -1))
  unsure <- if (is.null(group$unsure)) FALSE else group$unsure[rows]
  lapply(errors, function(values) replace(values, is.na(values) | unsure, NA))
}

warn_of_doubts <- function(doubts) {
  if ("inexact" %in% doubts) {
    warn(
      "some rows' parameters are too extreme, or too uncertain, for exact moments or mixtures. ",
      "Trust fewer of their digits, above all in the tails. A covariate far from the rest is the ",
      "usual cause, most of all in the spread: y ~ x | 1 has none there.",
      class = "gkw_inexact"
    )
  }
  if ("remote" %in% doubts) warn_of_remote_moments()
  if ("nan" %in% doubts) {
    warn("NaNs produced: some rows are beyond what doubles can hold", class = "gkw_nan")
  }
}
