# Checks of the data and parameter values given to a fit.

# Catches a call in the manner of lm(), before its data is taken for a family.
check_no_formula <- function(x, family) {
  if (inherits(x, "formula") || inherits(family, "formula") || is.data.frame(family)) {
    abort(
      "This function takes a vector of observations and then a family, not a formula or `data`. ",
      "Pass the column itself, as in data$y, or use gkw_reg(formula, data) for a regression."
    )
  }
}

# Returns the summary to fit, with the raw data if there is any.
fit_data <- function(x, weights = NULL, drop_na = FALSE) {
  drop_na <- check_flag(drop_na, "na.rm")
  if (inherits(x, "gkw_sample")) {
    if (!is.null(weights)) {
      abort("`weights` cannot be added to a summary: give them to gkw_sample()")
    }
    data <- list(sample = x)
  } else {
    data <- fit_observations(x, weights, drop_na)
  }
  facts <- describe_sample(data$sample)
  warn_scant_weights(facts$weight, facts$count)
  c(data, list(nobs = facts$weight, count = facts$count, nodes = facts$nodes))
}

fit_observations <- function(given, weights, drop_na) {
  x <- as_variable(given, "x")
  dropped <- if (drop_na && anyNA(x)) is.na(x)
  weights <- as_weights(weights, length(x), dropped)
  if (!is.null(dropped) && all(dropped)) {
    abort_unfit("`x` is empty once its NA values are dropped")
  }
  # Checked here, so that positions and advice are of the data as it was given.
  if (!isTRUE(min(x, na.rm = drop_na) > 0 && max(x, na.rm = drop_na) < 1)) {
    abort_data(describe_invalid(x, "x", !drop_na), advise_invalid(given))
  }
  if (!is.null(dropped)) {
    weights <- weights[!dropped]
    x <- x[!dropped]
  }
  if (needs_own_copy(length(x))) {
    x <- own_copy(x)
    weights <- own_copy(weights)
  }
  list(x = x, weights = weights, sample = gkw_sample(x, weights))
}

# For data that is too scant to fit, though each value is valid.
abort_unfit <- function(...) abort(..., class = c("gkw_invalid_data", "gkw_bad_argument"))

check_enough <- function(data, parameters) {
  if (data$count == 0) {
    abort_unfit("`weights` are all zero, so there is nothing to fit")
  }
  if (max(data$count, data$nobs) < parameters) {
    abort_unfit(
      "`x` has fewer observations (", data$count, ") than parameters to fit (",
      parameters, "): choose a smaller family, or hold some with `fixed`"
    )
  }
  if (data$nodes < 2) {
    abort_unfit(
      "`x` is constant: with no spread, the likelihood has no maximum. ",
      "A fit needs at least two distinct values."
    )
  }
}

as_named_parameters <- function(values, name, allowed, method = "ml") {
  if (length(values) == 0) {
    return(NULL)
  }
  numbers <- as_parameter_values(values, name)
  if (length(intersect(names(numbers), allowed)) != length(numbers)) {
    abort(
      "`", name, "` must be numbers named after different parameters of the ",
      "family: ", listed(allowed)
    )
  }
  check_ranges(numbers, name, method)
}

# Returns a vector or list of single numbers as doubles, with any names.
as_parameter_values <- function(values, name) {
  if (NROW(values) > 1) values <- unwrap(values) # One row is a list of parameters.
  parts <- if (is.list(values)) as.list(values) else list(values)
  if (!all(vapply(parts, is_numbers, NA)) || is.list(values) && any(lengths(parts) != 1)) {
    abort("`", name, "` must be numbers named after parameters, one for each")
  }
  stats::setNames(unlist(lapply(parts, as_doubles, name), use.names = FALSE), names(values))
}

check_ranges <- function(numbers, name, method) {
  penalised <- method == "penalised"
  delta <- names(numbers) == "delta"
  valid <- is.finite(numbers) & (numbers > 0 | delta & (numbers == 0 | penalised & numbers > -1))
  if (!all(valid)) {
    abort(
      "`", name, "` has ", names(numbers)[!valid][[1]], " = ", numbers[!valid][[1]],
      ", but parameters must be finite and positive (delta may be ",
      if (penalised) "anything above -1)" else "0, or above -1 with method = \"penalised\")"
    )
  }
  numbers
}

# An unnamed start lists all the family's parameters, or only the free ones.
as_start <- function(start, parameters, fixed, method = "ml") {
  if (length(start) > 0) start <- as_parameter_values(start, "start")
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
  as_named_parameters(start, "start", parameters, method)
}

# Returns the free parameters of a fit that `parm` names or numbers.
match_parameters <- function(fit, parm) {
  check_fit(fit)
  free <- free_parameters(fit)
  if (is.null(parm)) {
    return(free)
  }
  chosen <- pick_names(names(fit$coefficients), parm, "parm")
  if (!is.character(chosen) || !all(chosen %in% free)) {
    abort("`parm` must be among the free parameters: ", listed(free))
  }
  chosen
}
