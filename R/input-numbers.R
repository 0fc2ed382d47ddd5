# The one way in for every numeric argument.

# Returns plain doubles, with the names and dimensions of `x` but no class.
as_doubles <- function(x, name) {
  if (!is.numeric(x) && !is.logical(x)) {
    abort("`", name, "` must be numeric, not ", describe_type(x))
  }
  structure(as.double(x), dim = dim(x), dimnames = dimnames(x), names = names(x))
}
