# Java's predictions, for one block of rows.
#
# A `member` is one model's view of the block, as a list of:
# - model: as for engine_fit();
# - eta: the linear predictors, with a row for each case and a column for each part;
# - weight: its share of an average, if it is not 1;
# - variance: that of a further normal term in each row's first predictor, or NULL;
# and, where the error of the estimates matters:
# - root: a root of the coefficients' covariance, with a row for each;
# - designs: a matrix for each part, or NULL for an intercept;
# - undetermined: which coefficients have no finite estimate.

# Returns the `values` of a type, in which the rows run fastest, and whether any is `inexact`.
# `at` has a value for each column of the result, or if `elementwise` for each row.
engine_values <- function(members, type, at = NULL, elementwise = FALSE, uncertainty = FALSE) {
  call_predictions(members, type, at, elementwise, list(uncertainty = uncertainty, critical = NULL))
}

# Returns their standard errors `se`, and the limits `lwr` and `upr` at `critical` times those.
engine_errors <- function(members, type, at, elementwise, critical) {
  # R has a finer rule than Java for the rows that such coefficients affect: see unsure_rows().
  members[[1]]$undetermined <- NULL
  call_predictions(members, type, at, elementwise, list(uncertainty = FALSE, critical = critical))
}

call_predictions <- function(members, type, at, elementwise, settings) {
  fields <- list(
    task = "predict", threads = thread_count(), type = type, at = if (is.null(at)) 0 else at,
    elementwise = elementwise, members = length(members)
  )
  fields[paste0("member", seq_along(members))] <- lapply(members, encode_member)
  call_with_fields("regression", c(fields, settings))
}

encode_member <- function(member) {
  rows <- predictor_rows(member$eta)
  if (is.null(member$root)) member$undetermined <- NULL else rows$designs <- member$designs
  encode_fields(c(table_fields(member$model, rows, nrow(member$eta)), list(
    columns = unlist(table_columns(rows), use.names = FALSE), root = member$root,
    undetermined = which(as.logical(member$undetermined)) - 1, variance = member$variance,
    weight = if (is.null(member$weight)) 1 else member$weight
  )))
}

# One part's design times that part's rows of `x`, which has a row for each coefficient.
part_product <- function(part, member, x) {
  owners <- rep(seq_along(member$designs), vapply(member$designs, function(design) {
    if (is.null(design)) 1L else ncol(design)
  }, 0L))
  dense_design(member$designs[[part]], nrow(member$eta)) %*% x[owners == part, , drop = FALSE]
}

# Linear predictors as the engine's `rows`: the offsets of designs with no column.
predictor_rows <- function(eta) {
  list(
    offsets = lapply(seq_len(ncol(eta)), function(part) eta[, part]),
    designs = rep(list(numeric()), ncol(eta))
  )
}

# Java's name for a type, on the log scale or in the upper tail.
engine_type <- function(type, log = FALSE, lower = TRUE) {
  paste0(if (log) "log_", if (lower) type else "survival")
}

# Predicts from plain linear predictors, of any number of rows. `at` is recycled along them.
engine_predict <- function(model, eta, type, at = NULL, lower = TRUE, log = FALSE) {
  cases <- list(size = nrow(eta), width = ncol(eta), members = function(rows, errors) {
    list(list(model = model, eta = eta[rows, , drop = FALSE]))
  })
  evaluate_cases(cases, type, at, lower, log)
}
