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
