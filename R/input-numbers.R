# The one way in for every numeric argument.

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
