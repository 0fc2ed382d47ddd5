# The body of predict(), for regressions, averages and fits. It works a block at a time, so that
# memory is the result plus a constant.
#
# `cases` describes the rows to predict. It is a list of:
# - size, names: their number, and their names or NULL;
# - width: about how many numbers each takes to describe;
# - members: function(rows, errors), which returns the `members` of predict-engine.R for some of
#   them. Only with `errors` do those need their root and designs;
# and where they apply:
# - mixed: TRUE if they are mixtures even without `uncertainty`;
# - renamed: Java's names for the types that mean something else here;
# - alike: TRUE if all have the same distribution;
# - exact: function(type, at, log), which stands in for Java at the estimates of such cases;
# - failed: TRUE if the fit has no covariance;
# - unsure: function(type), which returns the cases that have no standard error, or NULL;
# - df: the degrees of freedom of t, for confidence intervals that are not normal;
# - delta_floor: the least delta of the model, if it is not -1.

# A block holds about so many numbers, 2 MB, in each direction.
block_cells <- 2^18

# Mixtures are slow, so these few rows of them make a step of progress.
mixture_rows <- 2^9

# Java keeps an array for each point, so a block has no more points than this.
block_points <- 2^12

# Answers a prediction_request().
predict_cases <- function(request, cases) {
  found <- fill_predictions(request, cases)
  if (request$type == "parameters") {
    found <- lapply(found, function(x) if (is.matrix(x)) as.data.frame(x) else x)
  }
  if (request$se) found else found$fit
}

# The attributes of a result: a vector, with a dimension more for several columns, and for limits.
result_layout <- function(request, cases, limits) {
  labels <- if (request$type == "parameters") {
    parameter_names
  } else if (length(request$at) > 1 && !request$elementwise) {
    sprintf("%.7g", request$at)
  }
  margins <- Filter(length, list(labels, if (limits) c("fit", "lwr", "upr")))
  if (length(margins) == 0) {
    return(list(names = cases$names))
  }
  list(dim = c(cases$size, lengths(margins)), dimnames = c(list(cases$names), margins))
}

# Returns one plain value for each case. `at` is recycled along them.
evaluate_cases <- function(cases, type, at = NULL, lower = TRUE, log = FALSE, uncertainty = FALSE) {
  request <- list(
    type = type, at = if (!is.null(at)) rep_len(as.double(at), cases$size), se = FALSE,
    interval = "none", uncertainty = uncertainty, elementwise = !is.null(at), log = log,
    upper = !lower
  )
  as.vector(fill_predictions(request, cases)$fit)
}

# Returns `fit`, and if it is asked for `se.fit`. Both are filled and shaped in this one frame,
# since R would copy them to change them anywhere else.
fill_predictions <- function(request, cases) {
  check_elementwise(request, cases)
  groups <- with_unsure_cases(column_groups(request), request, cases)
  size <- c(cases$size, sum(lengths(lapply(groups, `[[`, "columns"))))
  fit <- array(NA_real_, c(size, if (request$interval == "none") 1 else 3))
  se <- if (request$se) array(NA_real_, size)
  progress <- progress_line("Predicting: %d%% of the rows")
  on.exit(progress(NULL))
  doubts <- list()
  step <- block_rows(request, cases, size[[2]])
  for (first in seq(1, by = step, length.out = ceiling(cases$size / step))) {
    between_blocks(first %/% step, length(fit))
    rows <- first:min(cases$size, first + step - 1)
    distinct <- distinct_rows(request, cases, rows)
    members <- cases$members(distinct, wants_errors(request) | request$uncertainty)
    for (group in groups) {
      block <- predict_block(request, cases, members, paired(group, request, rows), distinct)
      doubts <- c(doubts, lapply(Filter(length, block$doubts), function(own) distinct[own]))
      spread <- function(values) rep(values, each = length(rows) / length(distinct))
      fit[rows, group$columns, ] <- spread(c(block$fit, block$lwr, block$upr))
      if (request$se) se[rows, group$columns] <- spread(block$se)
    }
    progress(100 * max(rows) / cases$size)
  }
  warn_of_doubts(doubts, cases$names)
  attributes(fit) <- result_layout(request, cases, request$interval != "none")
  if (request$se) attributes(se) <- result_layout(request, cases, FALSE)
  c(list(fit = fit), if (request$se) list(se.fit = se))
}

# R lets garbage grow in proportion to what it holds, so a large result has it collected sooner.
blocks_between_collections <- 4
large_result <- 2^22

between_blocks <- function(done, cells) {
  if (done > 0) allow_interrupt()
  if (cells > large_result && done %% blocks_between_collections == 0) gc(FALSE, full = FALSE)
}

check_elementwise <- function(request, cases) {
  if (request$elementwise && !length(request$at) %in% c(1, cases$size)) {
    abort(
      "with `elementwise = TRUE`, `at` must have one value for each of the ",
      format_count(cases$size), " rows, not ", format_count(length(request$at))
    )
  }
}

# The columns of the result, in groups that one call can give. Each has its `type` and its `at`.
column_groups <- function(request) {
  if (request$type == "parameters") {
    return(Map(list, type = parameter_names, columns = seq_along(parameter_names)))
  }
  count <- if (request$elementwise) 1 else max(1, length(request$at))
  lapply(seq(1, count, by = block_points), function(first) {
    columns <- first:min(count, first + block_points - 1)
    list(type = request$type, columns = columns, at = request$at[columns])
  })
}

# With `elementwise`, a group's points are those of the block's rows.
paired <- function(group, request, rows) {
  if (request$elementwise && length(request$at) > 1) group$at <- request$at[rows]
  group
}

# The rows of a block that must be computed. Its others repeat them.
distinct_rows <- function(request, cases, rows) {
  if (isTRUE(cases$alike) && !request$elementwise) rows[[1]] else rows
}

wants_errors <- function(request) request$se || request$interval == "confidence"

with_unsure_cases <- function(groups, request, cases) {
  if (!wants_errors(request) || is.null(cases$unsure)) {
    return(groups)
  }
  types <- unique(vapply(groups, `[[`, "", "type"))
  unsure <- lapply(stats::setNames(nm = types), cases$unsure)
  lapply(groups, function(group) c(group, list(unsure = unsure[[group$type]])))
}

block_rows <- function(request, cases, columns) {
  results <- min(columns, block_points) * (if (request$se || request$interval != "none") 4 else 1)
  rows <- max(1, block_cells %/% (cases$width + results))
  if (request$uncertainty || isTRUE(cases$mixed)) min(rows, mixture_rows) else rows
}

# One block of a prediction: some rows, and a group of columns.

# Returns `fit`, and as the request needs `se`, `lwr` and `upr`; and the rows of any `doubts`.
predict_block <- function(request, cases, members, group, rows) {
  type <- engine_type(group$type, request$log, !isTRUE(request$upper))
  if (type %in% names(cases$renamed)) type <- cases$renamed[[type]]
  values <- function(group, type) block_values(request, cases, members, group, type)
  block <- values(group, type)
  if (wants_errors(request)) {
    errors <- block_errors(request, cases, members, group, type, rows)
    block$se <- errors$se
    block$doubts$steep <- (which(errors$steep == 1) - 1) %% length(rows) + 1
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
    return(list(fit = if (request$elementwise) rep_len(fit, size) else fit, doubts = list()))
  }
  reply <- engine_values(members, type, group$at, request$elementwise, request$uncertainty)
  fit <- reply$values
  doubts <- reply[names(reply) %in% names(doubt_messages)]
  if (anyNA(fit)) {
    at <- if (is.null(group$at)) 0 else rep(group$at, each = if (request$elementwise) 1 else size)
    missing <- lacks_predictors(members) | is.na(at)
    fit[missing] <- NA
    doubts$nan <- (which(is.na(fit) & !missing) - 1) %% size + 1
  }
  list(fit = fit, doubts = doubts)
}

block_errors <- function(request, cases, members, group, type, rows) {
  if (isTRUE(cases$failed)) {
    none <- rep(NA_real_, length(rows) * length(group$columns))
    return(list(se = none, lwr = none, upr = none))
  }
  df <- if (is.null(cases$df)) Inf else cases$df
  errors <- engine_errors(members, type, group$at, request$elementwise, request$level, df)
  if (type == "delta") errors$lwr <- pmax(errors$lwr, max(cases$delta_floor, -1))
  unsure <- if (is.null(group$unsure)) FALSE else group$unsure[rows]
  lapply(errors, function(values) replace(values, is.na(values) | unsure, NA))
}
