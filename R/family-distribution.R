# The bodies of every d*, p*, q* and r*. `arguments` is a list of the values
# and then the family's parameters. With `proper`, delta need only exceed -1.
# With JNI, src/channel.c serves plain calls and passes the rest to these.

# The codes are the positions in Java's ElementwiseCall.Kind.
elementwise_kind <- coded("density", "tail", "quantile", "beta_draw", "uniform_draw")

# The name of each kind's first argument, and that of its flag for logarithms.
first_names <- c(density = "x", tail = "q", quantile = "p")
log_names <- c(density = "log", tail = "log.p", quantile = "log.p")

density_of <- function(family, arguments, log, proper = FALSE) {
  elementwise(family, "density", arguments, TRUE, log, proper)
}

tail_of <- function(family, arguments, lower, log, proper = FALSE) {
  elementwise(family, "tail", arguments, lower, log, proper)
}

quantile_of <- function(family, arguments, lower, log, proper = FALSE) {
  elementwise(family, "quantile", arguments, lower, log, proper)
}

elementwise <- function(family, kind, arguments, lower, log, proper) {
  flags <- c(check_flag(lower, "lower.tail"), check_flag(log, log_names[[kind]]), proper)
  settings <- c(elementwise_kind[[kind]], flags)
  numbers <- plain_arguments(arguments, c(first_names[[kind]], family_table[[family]]$parameters))
  sizes <- lengths(numbers, use.names = FALSE)
  n <- if (min(sizes) > 0) max(sizes) else 0
  result <- cross_in_chunks(family, settings, numbers, n)
  # As in stats, the first argument of full length lends its attributes.
  lender <- match(n, sizes)
  lent <- if (n > 0 || (lender == 1 && empty_keeps_shape())) attributes(arguments[[lender]])
  if (!is.null(lent)) lent <- lent_attributes(arguments[[lender]], numbers[[lender]])
  made_nan <- !is.null(attributes(result))
  if (made_nan) warn("NaNs produced", class = "gkw_nan")
  if (made_nan || !is.null(lent)) attributes(result) <- lent
  result
}

# In stats it does in R 4.5, and not in R 4.2.
empty_keeps_shape <- function() is.matrix(stats::dbeta(matrix(0, 0, 0), 1, 1))

# Converts the arguments that have a class, and refuses any that are not numbers.
plain_arguments <- function(arguments, names) {
  for (k in seq_along(arguments)) {
    value <- arguments[[k]]
    if (is.object(value) || !is.numeric(value)) {
      arguments[[k]] <- as_doubles(value, names[[k]])
    }
  }
  arguments
}

# Returns n results, with a "status" if Java made a NaN out of numbers.
# `settings` is the kind's code, then the flags lower, log and proper.
cross_in_chunks <- function(family, settings, arguments, n) {
  head <- c(operation[["elementwise"]], family_table[[family]]$code, settings, thread_count())
  sizes <- lengths(arguments, use.names = FALSE)
  size <- min(chunk_size, java_fact("heap") %/% (256 * (1 + sum(sizes > 1))))
  cross <- function(parameters, values, positions = NULL) {
    request <- c(head, lengths(parameters), parameters, recursive = TRUE, use.names = FALSE)
    call_java(request, values, positions = positions)
  }
  values <- arguments[[1]]
  if (all(n > 0, n <= size, length(values) == n, sizes == n | sizes == 1)) {
    return(cross(arguments[-1], values))
  }
  result <- numeric(n)
  # Short chunks stay in cache, and reuse R's memory.
  for_chunks(n, min(size, 2^17), function(positions, place) {
    parameters <- lapply(arguments[-1], recycle, positions, n)
    part <- if (length(values) == n && is.double(values)) {
      cross(parameters, values, positions)
    } else {
      cross(parameters, rep_len(recycle(values, positions, n), length(positions)))
    }
    result[positions] <<- part
    if (!is.null(attributes(part))) attr(result, "status") <<- "nan_produced"
  })
  result
}

# Takes a chunk of a vector recycled to length n. A single value stays single.
recycle <- function(x, positions, n) {
  if (length(x) == 1) {
    x
  } else {
    x[if (length(x) >= n) positions else (positions - 1) %% length(x) + 1]
  }
}
