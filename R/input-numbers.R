# The one way in for every numeric argument, whatever its class, and for observations and weights.

# Returns plain doubles, with the names and dimensions of `x` but no class.
as_doubles <- function(x, name) {
  if (is.object(x)) {
    return(object_as_doubles(x, name))
  }
  if (!is.double(x)) {
    if (!is.integer(x) && !is.logical(x)) abort_not_numeric(x, name)
    storage.mode(x) <- "double"
  }
  x
}

abort_not_numeric <- function(x, name) {
  abort("`", name, "` must be numeric, not ", describe_type(x))
}

# Takes the values out of a one-column data frame or a Matrix.
unwrap <- function(x) {
  if (is.data.frame(x) && ncol(x) == 1) {
    unwrap(x[[1]])
  } else if (isS4(x) && inherits(x, "Matrix")) {
    as.matrix(x)
  } else {
    x
  }
}

object_as_doubles <- function(x, name) {
  x <- unwrap(x)
  if (!is.logical(x) && !holds_numbers(x)) abort_not_numeric(x, name)
  values <- class_values(x, name)
  # Without bit64, is.na() takes small negative integers for NaN.
  missing <- if (inherits(x, "integer64")) is.na(values) else as.vector(is.na(x))
  if (length(missing) != length(values)) abort_not_numeric(x, name)
  values[missing & !is.na(values)] <- NA
  if (inherits(x, "units")) values <- values / units_in_one(x, name)
  if (is.null(dim(x))) {
    if (is.atomic(x)) names(values) <- names(x)
    values
  } else {
    array(values, dim(x), dimnames(x))
  }
}

# Times have an as.double(), but its result depends on a unit or an origin.
holds_numbers <- function(x) {
  if (!is.object(x)) {
    return(is.numeric(x))
  }
  converts <- function(class) !is.null(utils::getS3method("as.double", class, optional = TRUE))
  !is.character(x) && !inherits(x, c("factor", "difftime", "POSIXt", "Date", "Timespan", "Surv")) &&
    (is.numeric(x) || any(vapply(class(x), converts, NA)))
}

# The attributes that a result of the same shape takes from the argument `x`,
# whose `values` are from as_doubles(). A class that only arranges numbers stays,
# as in stats. One that says what they mean would misdescribe the result.
lent_attributes <- function(x, values) {
  arranging <- c("ts", "mts", "table", "xtabs", "AsIs", "zoo", "zooreg", "xts", "matrix", "array")
  attributes(if (all(oldClass(x) %in% arranging)) x else values)
}

# What the numbers in a classed vector mean.

# An object read from a file has no methods until its package is loaded, so the
# two classes that would then be misread are read here.
class_values <- function(x, name) {
  if (inherits(x, "integer64")) {
    return(integer64_values(x))
  }
  if (inherits(x, "haven_labelled")) {
    return(labelled_values(x))
  }
  tryCatch(as.vector(unclass(as.double(x))), error = function(e) {
    if (!is.numeric(unclass(x))) abort_not_numeric(x, name)
    warn(
      "`", name, "` is ", describe_type(x), " that as.double() refuses, so its ",
      "stored numbers are used",
      class = "gkw_ignored_class"
    )
    as.double(unclass(x))
  })
}

# Each double's bits are a signed 64-bit integer, whose lowest value means NA.
integer64_values <- function(x) {
  bytes <- writeBin(as.vector(unclass(x)), raw(), endian = "little")
  words <- readBin(bytes, "integer", length(bytes) / 2, 2, signed = FALSE, endian = "little")
  halves <- matrix(colSums(matrix(words, 2) * c(1, 2^16)), 2)
  low <- halves[1, ]
  high <- halves[2, ] - 2^32 * (halves[2, ] >= 2^31)
  replace(high * 2^32 + low, high == -2^31 & low == 0, NA)
}

labelled_values <- function(x) {
  values <- as.double(unclass(x))
  range <- c(attr(x, "na_range"), Inf, -Inf)
  coded <- values %in% attr(x, "na_values") | values >= range[[1]] & values <= range[[2]]
  replace(values, which(coded), NA)
}

# How many of a `units` vector's unit make the pure number 1: 100 for "%".
units_in_one <- function(x, name) {
  symbols <- unlist(attr(x, "units"))
  # UDUNITS counts an angle as a pure number, but it is no proportion.
  angle <- any(grepl("^(rad|deg|arc|sr$|steradian|\u00b0)", symbols))
  size <- if (length(symbols) == 0) {
    1
  } else if (!angle && requireNamespace("units", quietly = TRUE)) {
    one <- structure(1, units = attr(x, "units"), class = "units")
    tryCatch(as.double(units::set_units(one, "1", mode = "standard")), error = function(e) NULL)
  }
  if (is.null(size)) {
    warn(
      "`", name, "` has a unit (", listed(symbols), ") that could not be converted to a ",
      "pure number, so the unit is ignored",
      class = "gkw_ignored_unit"
    )
    size <- 1
  }
  signif(1 / size, 15) # Dividing by exactly 100 gives what the user's own x / 100 does.
}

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

# R shares a vector until it is changed, but data.table sorts and changes columns in place. So
# what a fit keeps of its data must be a copy.

# Copying so many numbers takes no time. More are copied only where data.table is in use.
always_copied <- 2^18

needs_own_copy <- function(count) count <= always_copied || isNamespaceLoaded("data.table")

own_copy <- function(x) if (!is.null(x)) `attributes<-`(c(unclass(x)), attributes(x))
