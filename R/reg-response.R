# The response: exact values, or intervals.

# Returns `lower`, `upper` (NULL if no row is censored) and `weights` (or NULL), for the frame.
reg_response <- function(fit) {
  frame <- fit$model
  y <- .subset2(frame, 1)
  ends <- if (inherits(y, "Surv")) {
    censored_ends(y)
  } else {
    list(lower = as.double(y), upper = NULL)
  }
  c(ends, list(weights = frame_weights(frame)))
}

# The status of an interval is 0 if right-censored, 1 if exact, 2 if left-censored, and 3 if it
# has two ends. Types "left" and "right" use 0 for their own kind.
censored_ends <- function(y) {
  type <- attr(y, "type")
  if (!isTRUE(type %in% c("left", "right", "interval"))) {
    abort(
      "a Surv response of type \"", type, "\" is not supported: use type \"left\", \"right\", ",
      "\"interval\" or \"interval2\". An interval is Surv(lower, upper, type = \"interval2\").",
      class = "gkw_invalid_data"
    )
  }
  y <- unname(unclass(y))
  status <- y[, ncol(y)]
  if (type == "left") status <- 2 - status
  lower <- ifelse(status == 2, -Inf, y[, 1])
  upper <- ifelse(status == 0, Inf, ifelse(status == 3, y[, 2], y[, 1]))
  lower[which(lower == -Inf)] <- 0
  upper[which(upper == Inf)] <- 1
  list(lower = lower, upper = if (!identical(lower, upper)) upper)
}

frame_weights <- function(frame) {
  weights <- .subset2(frame, "(weights)")
  if (is.null(weights)) {
    return(NULL)
  }
  weights <- as.vector(as_doubles(weights, "weights"))
  if (length(weights) != nrow(frame)) abort("`weights` must have one value for each row")
  if (anyNA(weights) || min(weights) < 0 || max(weights) == Inf) {
    bad <- which(!is.finite(weights) | weights < 0)
    abort("`weights` must be finite and non-negative, but are not in ", name_rows(frame, bad))
  }
  weights
}

upper_ends <- function(response) if (is.null(response$upper)) response$lower else response$upper

# Which rows count. A single TRUE stands for all.
is_counted <- function(response) if (is.null(response$weights)) TRUE else response$weights > 0

# A row of weight 0 may hold anything, so it is given a harmless value.
without_ignored <- function(response) {
  if (!is.null(response$weights) && min(response$weights) == 0) {
    ignored <- response$weights == 0
    response$lower[ignored] <- 0.5
    if (!is.null(response$upper)) response$upper[ignored] <- 0.5
  }
  response
}

# The ends of what each row stands for, once exact values are widened by the rounding step.
row_intervals <- function(response, step) {
  half <- if (step > 0) step / 2 * (response$lower == upper_ends(response)) else 0
  list(lower = pmax(response$lower - half, 0), upper = pmin(upper_ends(response) + half, 1))
}
