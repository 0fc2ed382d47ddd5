# A regression's response, as exact values or intervals, and the checks that it suits the model.

# Returns `lower`, `upper` (NULL if no row is censored) and `weights` (or NULL), for the frame.
reg_response <- function(fit) {
  frame <- fit$model
  y <- .subset2(frame, 1)
  ends <- if (inherits(y, "Surv")) censored_ends(y) else list(lower = as.double(y), upper = NULL)
  c(ends, list(weights = frame_weights(frame)))
}

# The status of an interval is 0 if right-censored, 1 if exact, 2 if left-censored, and 3 if it
# has two ends. Types "left" and "right" use 0 for their own kind.
censored_ends <- function(y) {
  type <- attr(y, "type")
  if (!isTRUE(type %in% c("left", "right", "interval"))) {
    abort_data(
      "a Surv response of type \"", type, "\" is not supported: use type \"left\", \"right\", ",
      "\"interval\" or \"interval2\". An interval is Surv(lower, upper, type = \"interval2\")."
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

# Checks that the response suits the model.

check_response_type <- function(frame, call, formula) {
  y <- .subset2(frame, 1)
  if (inherits(y, "Surv")) {
    return()
  }
  if (NCOL(y) > 1) {
    abort_data(
      "the response `", names(frame)[[1]], "` has ", NCOL(y), " columns, but must be one ",
      "proportion. Counts of successes and failures suit glm(family = binomial)."
    )
  }
  if (!is_numbers(y)) {
    abort_data(
      "the response `", names(frame)[[1]], "` must be numeric proportions, not ",
      describe_type(y), ".", advise_response(y, call, formula)
    )
  }
}

# Returns `spec`, with the ends that get a mass.
check_response <- function(response, fit, spec, formula) {
  if (!is.null(response$weights)) {
    if (max(response$weights) == 0) {
      abort_unfit("`weights` are all zero, so there is nothing to fit")
    }
    warn_scant_weights(sum(response$weights), sum(response$weights > 0))
  }
  kept <- without_ignored(response)
  inflated <- length(fit$sides$inflation) > 0
  # The usual response passes on its extremes alone, with no copy.
  if (!is.null(kept$upper) || !isTRUE(min(kept$lower) > 0 && max(kept$lower) < 1)) {
    check_range(kept, fit, formula, ends_allowed = inflated || spec$step > 0)
  }
  if (spec$step > 0) warn_off_grid(response, fit$model, spec$step)
  if (spec$step == 0 || inflated) warn_near_ends(kept, fit$model)
  if (inflated) spec[end_parts] <- ends_with_mass(response, spec$step)
  spec
}

check_range <- function(response, fit, formula, ends_allowed) {
  lower <- response$lower
  upper <- upper_ends(response)
  valid <- lower >= 0 & upper <= 1 & lower <= upper
  if (!ends_allowed) valid <- valid & upper > 0 & lower < 1
  if (isTRUE(all(valid))) {
    return()
  }
  bad <- which(is.na(valid) | !valid)
  counts <- count_invalid(lower[bad], upper[bad])
  censored <- inherits(.subset2(fit$model, 1), "Surv")
  abort_data(
    "the response `", names(fit$model)[[1]], "` must be ",
    if (ends_allowed) "from 0 to 1" else "strictly inside (0, 1)", ", but has ", counts,
    ", in ", name_rows(fit$model, bad), ".",
    if (!censored) {
      advise_response(lower[is_counted(response)], fit$call, formula)
    } else if (grepl("exactly", counts, fixed = TRUE)) {
      paste(
        "\nCensor such a row at its limit of detection, inside (0, 1).",
        "If it is a real end, add `inflation = \"ordered\"`."
      )
    }
  )
}

# Arithmetic can miss an end by up to `error`. A value that close is taken for a miss if all
# others are beyond `gap`: otherwise the data do reach so far.
near_end <- c(error = 1e-14, gap = 1e-10)

stray_positions <- function(distance) {
  near <- distance < near_end[["error"]]
  if (!all(near) && min(distance[!near]) > near_end[["gap"]]) which(near)
}

warn_near_ends <- function(response, frame) {
  y <- response$lower
  if (min(y) >= near_end[["error"]] && 1 - max(y) >= near_end[["error"]]) {
    return()
  }
  inside <- which(y > 0 & y < 1 & y == upper_ends(response))
  for (end in 0:1) {
    rows <- inside[stray_positions(abs(y[inside] - end))]
    if (length(rows) > 0) {
      warn(
        "the response is within rounding error of ", end, " in ", name_rows(frame, rows),
        ". It is fitted as an extreme value inside (0, 1), which can distort every estimate. If ",
        "it stands for ", end, ", round the response to 12 digits, and use `inflation` or ",
        "`rounded`.",
        class = "gkw_near_end"
      )
    }
  }
}

# A value this share of a step from the grid is on it: thirds are often stored as 0.333.
grid_tolerance <- 0.01

warn_off_grid <- function(response, frame, step) {
  y <- response$lower
  distance <- abs(y - step * round(y / step))
  exact <- y == upper_ends(response) & is_counted(response)
  off <- which(exact & distance > grid_tolerance * step + 2 * .Machine$double.eps)
  if (length(off) > 0) {
    warn(
      "the response is not a multiple of `rounded` = ", format(step), " in ",
      name_rows(frame, off), " (the first is ", format(y[[off[[1]]]], digits = 15),
      "). Each value is taken as the middle of an interval of that width.",
      class = "gkw_off_grid"
    )
  }
}

# An end gets a mass if it occurs. If neither does, those that intervals reach get one.
ends_with_mass <- function(response, step) {
  counted <- is_counted(response)
  at_zero <- upper_ends(response) == 0
  at_one <- response$lower == 1
  if (!any(counted & !at_zero & !at_one)) {
    abort_data(
      "every response is exactly 0 or 1, so there is nothing inside to fit: such data suit ",
      "glm(family = binomial)"
    )
  }
  ends <- c(any(counted & at_zero), any(counted & at_one))
  if (!any(ends)) {
    reach <- row_intervals(response, step)
    ends <- c(any(counted & reach$lower == 0), any(counted & reach$upper == 1))
  }
  as.list(ends)
}
