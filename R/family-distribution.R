# The bodies of every d*, p*, q* and r*. `arguments` is a list of the values
# and then the family's parameters. With `proper`, delta need only exceed -1.

density_of <- function(family, arguments, log, proper = FALSE) {
  elementwise(family, c(0, 1, check_flag(log, "log"), proper), arguments)
}

tail_of <- function(family, arguments, lower, log, proper = FALSE) {
  elementwise(family, c(1, tail_flags(lower, log), proper), arguments)
}

quantile_of <- function(family, arguments, lower, log, proper = FALSE) {
  elementwise(family, c(2, tail_flags(lower, log), proper), arguments)
}

tail_flags <- function(lower, log) {
  c(check_flag(lower, "lower.tail"), check_flag(log, "log.p"))
}

# `settings` is the kind of function, then its lower, log and proper flags.
elementwise <- function(family, settings, arguments) {
  first <- c("x", "q", "p")[[settings[[1]] + 1]]
  check_numeric(arguments, c(first, family_table[[family]]$parameters))
  sizes <- lengths(arguments, use.names = FALSE)
  n <- if (min(sizes) > 0) max(sizes) else 0
  result <- cross_in_chunks(family, settings, arguments, n)
  # As in stats, the first argument of full length lends its attributes.
  lent <- if (n > 0) attributes(arguments[[match(n, sizes)]])
  made_nan <- !is.null(attributes(result))
  if (made_nan) warn("NaNs produced", class = "gkw_nan")
  if (made_nan || !is.null(lent)) attributes(result) <- lent
  result
}

check_numeric <- function(arguments, names) {
  for (k in seq_along(arguments)) {
    value <- arguments[[k]]
    if (!is.numeric(value) && !is.logical(value)) {
      abort("`", names[[k]], "` must be numeric, not ", describe_type(value))
    }
  }
}

# Returns n results, with a "status" if Java made a NaN out of numbers.
cross_in_chunks <- function(family, settings, arguments, n) {
  head <- c(
    operation[["elementwise"]], family_table[[family]]$code, settings,
    thread_count()
  )
  sizes <- lengths(arguments, use.names = FALSE)
  size <- min(chunk_size, java_fact("heap") %/% (256 * (1 + sum(sizes > 1))))
  cross <- function(pieces) {
    parameters <- pieces[-1]
    call_java(
      c(head, lengths(parameters), parameters,
        recursive = TRUE, use.names = FALSE
      ),
      as.double(pieces[[1]])
    )
  }
  if (n > 0 && n <= size && sizes[[1]] == n && all(sizes == n | sizes == 1)) {
    return(cross(arguments))
  }
  result <- numeric(n)
  # Short chunks stay in cache, and reuse R's memory.
  for_chunks(n, min(size, 2^17), function(positions, place) {
    pieces <- lapply(arguments, recycle, positions, n)
    if (sizes[[1]] == 1) pieces[[1]] <- rep_len(pieces[[1]], length(positions))
    part <- cross(pieces)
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
