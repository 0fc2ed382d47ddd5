# Checks of the data and parameter values given to a fit.

# Returns the summary to fit, with the raw data if there is any.
fit_data <- function(x, weights = NULL, drop_na = FALSE) {
  drop_na <- check_flag(drop_na, "na.rm")
  if (inherits(x, "gkw_sample")) {
    if (!is.null(weights)) {
      abort("`weights` cannot be added to a summary: give them to gkw_sample()")
    }
    data <- list(sample = x)
  } else {
    x <- as_observations(x, "x")
    weights <- as_weights(weights, length(x))
    if (drop_na && anyNA(x)) {
      if (all(is.na(x))) abort("`x` is empty once its NA values are dropped")
      weights <- weights[!is.na(x)]
      x <- x[!is.na(x)]
    }
    data <- list(x = x, weights = weights, sample = gkw_sample(x, weights))
  }
  facts <- describe_sample(data$sample)
  c(data, list(nobs = facts$weight, count = facts$count, nodes = facts$nodes))
}

check_enough <- function(data, parameters) {
  if (data$count == 0) {
    abort("`weights` are all zero, so there is nothing to fit")
  }
  if (max(data$count, data$nobs) < parameters) {
    abort(
      "`x` has fewer observations (", data$count, ") than parameters to fit (",
      parameters, "): choose a smaller family, or hold some with `fixed`"
    )
  }
  if (data$nodes < 2) {
    abort(
      "`x` is constant: with no spread, the likelihood has no maximum. ",
      "A fit needs at least two distinct values."
    )
  }
}

as_named_parameters <- function(values, name, allowed) {
  if (length(values) == 0) {
    return(NULL)
  }
  numbers <- unlist(lapply(values, unname))
  named <- names(numbers)
  counts <- c(length(numbers), length(intersect(named, allowed)))
  if (!is_numbers(numbers) || any(counts != length(values))) {
    abort(
      "`", name, "` must be numbers named after different parameters of the ",
      "family: ", listed(allowed)
    )
  }
  valid <- is.finite(numbers) & (numbers > 0 | numbers == 0 & named == "delta")
  if (!all(valid)) {
    abort(
      "`", name, "` has ", named[!valid][[1]], " = ", numbers[!valid][[1]],
      ", but parameters must be finite and positive (delta may be 0)"
    )
  }
  numbers
}

# An unnamed start lists all the family's parameters, or only the free ones.
as_start <- function(start, parameters, fixed) {
  if (length(start) > 0 && is.null(names(start))) {
    free <- setdiff(parameters, names(fixed))
    if (!length(start) %in% c(length(free), length(parameters))) {
      abort(
        "`start` must have length ", length(free), " (", listed(free), "), not ",
        length(start)
      )
    }
    names(start) <- if (length(start) == length(free)) free else parameters
  }
  as_named_parameters(start, "start", parameters)
}

# Returns the free parameters of a fit that `parm` names or numbers.
match_parameters <- function(fit, parm) {
  check_fit(fit)
  free <- free_parameters(fit)
  if (is.null(parm)) {
    return(free)
  }
  chosen <- if (is.numeric(parm)) names(fit$coefficients)[parm] else parm
  if (!is.character(chosen) || !all(chosen %in% free)) {
    abort("`parm` must be among the free parameters: ", listed(free))
  }
  chosen
}
