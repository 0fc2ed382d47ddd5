# Java's predictions, for one block of rows.
#
# A `member` is one model's view of the block, as a list of:
# - model: as for engine_fit();
# - eta: the linear predictors, with a row for each case and a column for each part;
# - weight: its share of an average, if it is not 1;
# - counts: the rows' weights, for a result that averages over them;
# - groupings: the rows' random effects, which `eta` leaves out: see with_fitted_effects();
# and, where the error of the estimates matters:
# - root: a root of the coefficients' covariance, with a row for each;
# - designs: a matrix for each part, or NULL for an intercept;
# - undetermined: which coefficients have no finite estimate;
# - mode_variances: the variance of each row's known effects, given the coefficients;
# - sample, fixed: TRUE for a gkw_fit, and the names of its fixed parameters.

# Returns the `values` of a type, in which the rows run fastest, and the rows of each doubt.
# `at` has a value for each column of the result, or if `elementwise` for each row.
engine_values <- function(members, type, at = NULL, elementwise = FALSE, uncertainty = FALSE) {
  if (!uncertainty) members <- lapply(members, `[[<-`, "root", NULL)
  settings <- point_fields(type, at, elementwise, uncertainty = uncertainty)
  call_predictions("values", members, settings)
}

# Returns their standard errors `se`, and the limits `lwr` and `upr`, by t on `df`.
engine_errors <- function(members, type, at, elementwise, level, df) {
  # R has a finer rule than Java for the rows that such coefficients affect: see unsure_rows().
  members[[1]][c("undetermined", "sample")] <- NULL
  call_predictions("errors", members, point_fields(type, at, elementwise, level = level, df = df))
}

# Returns the slopes of a type, with a row for each case. There is a column for each coefficient,
# and then for each standard normal error that the variances of the member's groupings have.
engine_slopes <- function(member, type, coefficients) {
  member[c("root", "undetermined")] <- list(diag(coefficients), NULL)
  loadings <- call_predictions("loadings", list(member), list(type = type))$loadings
  t(utils::head(matrix(loadings, ncol = nrow(member$eta)), -1))
}

point_fields <- function(type, at, elementwise, ...) {
  list(type = type, at = if (is.null(at)) 0 else at, elementwise = elementwise, ...)
}

# Returns a column of responses for each of the `chances`, which are from draw_chance(). `drawn`
# has the groupings whose effects they draw.
engine_draws <- function(members, chances, drawn = list()) {
  joined <- function(name) do.call(cbind, lapply(chances, `[[`, name))
  by_row <- lapply(c(member = "member", share = "share", new_level = "new_level"), joined)
  errors <- joined("errors")
  for (i in seq_along(drawn)) {
    modes <- unlist(lapply(chances, function(chance) chance$modes[[i]]), use.names = FALSE)
    drawn[[i]]$modes <- array(modes, c(dim(drawn[[i]]$modes)[1:2], length(chances)))
  }
  y <- by_row$share
  width <- sum(vapply(members, function(member) ncol(member$eta) + NROW(member$root), 0))
  for_chunks(nrow(y), max(1, block_cells %/% width), function(rows, place) {
    block <- lapply(members, member_rows, rows)
    found <- call_predictions("draws", block, c(
      list(chances = length(chances), errors = errors), lapply(by_row, take_rows, rows),
      effect_fields(lapply(drawn, grouping_rows, rows))
    ))
    y[rows, ] <<- replace(found$values, lacks_predictors(block), NA)
  })
  if (any(is.nan(y))) warn_of_doubts(list(nan = row(y)[is.nan(y)]))
  step <- members[[1]]$model$step
  if (step > 0) pmin(round(y / step) / (1 / step), 1) else y
}

call_predictions <- function(result, members, settings) {
  fields <- list(task = "predict", result = result, threads = thread_count())
  fields[sprintf("member%d", seq_along(members))] <- lapply(members, encode_member)
  call_with_fields("regression", c(fields, members = length(members), settings))
}

# Each field costs time, so those that do not apply are left out.
encode_member <- function(member) {
  rows <- c(predictor_rows(member$eta), list(weights = member$counts))
  fields <- list(weight = if (is.null(member$weight)) 1 else member$weight)
  if (!is.null(member$root)) {
    rows$designs <- member$designs
    fields[c("root", "mode_variances")] <- list(member$root, member$mode_variances)
    fields$undetermined <- which(as.logical(member$undetermined)) - 1
    if (isTRUE(member$sample)) fields$fixed <- match(member$fixed, parameter_names) - 1
  }
  if (length(member$groupings) > 0) fields <- c(fields, effect_fields(member$groupings))
  fields$columns <- unlist(table_columns(rows), use.names = FALSE)
  encode_fields(c(table_fields(member$model, rows, nrow(member$eta)), fields))
}

# Java needs only the levels that the rows have, but at least one.
effect_fields <- function(groupings) {
  grouping_fields(lapply(groupings, function(grouping) {
    used <- unique(c(1L, grouping$level[!is.na(grouping$level)]))
    replace(grouping, c("levels", "level", "modes", "slopes"), list(
      length(used), match(grouping$level, used), grouping$modes[, used, ], grouping$slopes[, used, ]
    ))
  }))
}

member_rows <- function(member, rows) {
  member$eta <- take_rows(member$eta, rows)
  member$mode_variances <- member$mode_variances[rows]
  member$groupings <- lapply(member$groupings, grouping_rows, rows)
  if (!is.null(member$designs)) member$designs <- lapply(member$designs, take_rows, rows)
  member
}

grouping_rows <- function(grouping, rows) {
  grouping$level <- grouping$level[rows]
  grouping$columns <- take_rows(grouping$columns, rows)
  grouping
}

# Which rows lack a covariate, and so predict NA and not NaN.
lacks_predictors <- function(members) {
  is.na(Reduce(`+`, lapply(members, function(member) rowSums(member$eta))))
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
engine_predict <- function(model, eta, type, at = NULL, lower = TRUE, log = FALSE,
                           groupings = NULL) {
  member <- list(model = model, eta = eta, groupings = groupings)
  cases <- list(size = nrow(eta), width = ncol(eta), members = function(rows, errors) {
    list(member_rows(member, rows))
  })
  evaluate_cases(cases, type, at, lower, log)
}
