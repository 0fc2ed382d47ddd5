# Observations and their weights.

# Returns the data as a plain double vector.
as_observations <- function(x, name, allow_empty = FALSE) {
  if (is.object(x) || !is.double(x)) {
    if (!is_numbers(x)) abort_not_observations(x, name)
    x <- as_doubles(x, name)
  }
  if (length(x) == 0 && !allow_empty) {
    abort("`", name, "` is empty: it must hold at least one observation")
  }
  as.double(x)
}

abort_not_observations <- function(x, name) {
  values <- unwrap(x)
  abort(
    "`", name, "` must be a numeric vector of proportions, not ", describe_type(x), ".",
    if (is_text(values) && length(values) > 0) advise_invalid(x, name),
    if (inherits(values, "Surv")) " gkw_reg() takes a censored response."
  )
}

# As as_observations(), for a sample of one variable, where several columns are a likely slip.
as_variable <- function(x, name, allow_empty = FALSE) {
  values <- as_observations(x, name, allow_empty)
  shape <- dim(unwrap(x))
  if (sum(shape > 1) > 1) {
    warn(
      "`", name, "` has ", prod(shape[-1]), " columns, which are pooled into one sample of ",
      length(values), ". Pass one column, or as.vector() of them all if that is meant.",
      class = "gkw_pooled"
    )
  }
  values
}

# The weights of the rows marked as `dropped` are not looked at, and become 0.
as_weights <- function(weights, n, dropped = NULL) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (!is_numbers(weights)) {
    abort("`weights` must be a numeric vector, not ", describe_type(weights))
  }
  weights <- as.double(as_doubles(weights, "weights"))
  if (length(weights) != n) {
    abort(
      "`weights` must have one value for each of the ", n,
      " observations, not ", length(weights)
    )
  }
  if (any(dropped)) weights[dropped] <- 0
  if (anyNA(weights) || min(weights, 0) < 0 || max(weights, 0) == Inf) {
    at <- which.min(is.finite(weights) & weights >= 0)
    abort(
      "`weights` must be finite and non-negative, but weight ", at, " is ",
      weights[[at]]
    )
  }
  weights
}

# Below this total the rows count as one observation or less, as when weights
# have been scaled to shares. No real sample is that small.
least_total_weight <- 1.5

# `total` is the sum of a fit's weights, and `rows` the number that are positive.
warn_scant_weights <- function(total, rows) {
  if (rows > 1 && total < least_total_weight) {
    warn(
      "`weights` sum to ", format(total, digits = 3), ", but they are counts: these ",
      format_count(rows), " rows together count as about one observation or less, which makes ",
      "standard errors and intervals huge. If each row is one observation, multiply the ",
      "weights by ", format(rows / total, digits = 6), ".",
      class = "gkw_scant_weights"
    )
  }
}
