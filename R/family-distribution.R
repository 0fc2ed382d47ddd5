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
  settings <- c(
    elementwise_kind[[kind]], check_flag(lower, "lower.tail"), check_flag(log, log_names[[kind]]),
    proper
  )
  numbers <- plain_arguments(arguments, c(first_names[[kind]], family_table[[family]]$parameters))
  sizes <- lengths(numbers, FALSE)
  n <- if (any(sizes == 0)) 0 else max(sizes)
  result <- cross_in_chunks(family, settings, numbers, n, sizes)
  # As in stats, the first argument of full length lends its attributes.
  lender <- if (sizes[[1]] == n) 1 else match(n, sizes)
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
cross_in_chunks <- function(family, settings, arguments, n, sizes = lengths(arguments, FALSE)) {
  head <- c(operation[["elementwise"]], family_table[[family]]$code, settings, thread_count())
  values <- arguments[[1]]
  whole <- n > 0 && all(sizes == n | sizes == 1) && (n == 1 || n <= values_at_once(sizes))
  if (whole && length(values) == n) {
    request <- c(head, sizes[-1], arguments[-1], recursive = TRUE, use.names = FALSE)
    return(call_java(request, values))
  }
  result <- numeric(n)
  # Short chunks stay in cache, and reuse R's memory.
  for_chunks(n, min(values_at_once(sizes), 2^17), function(positions, place) {
    parameters <- lapply(arguments[-1], recycle, positions, n)
    request <- c(head, lengths(parameters), parameters, recursive = TRUE, use.names = FALSE)
    part <- if (length(values) == n && is.double(values)) {
      call_java(request, values, positions = positions)
    } else {
      call_java(request, rep_len(recycle(values, positions, n), length(positions)))
    }
    result[positions] <<- part
    if (!is.null(attributes(part))) attr(result, "status") <<- "nan_produced"
  })
  result
}

# The result and the arguments of these lengths then take at most a 32nd of Java's heap.
values_at_once <- function(sizes) {
  min(chunk_size, java_fact("heap") %/% (256 * (1 + sum(sizes > 1))))
}

# Takes a chunk of a vector recycled to length n. A single value stays single.
recycle <- function(x, positions, n) {
  if (length(x) == 1) {
    x
  } else {
    x[if (length(x) >= n) positions else (positions - 1) %% length(x) + 1]
  }
}

# Takes from R's generator exactly what gkwdist does, so that seeds carry over.
# A draw whose beta variate cannot be trusted is then made again, by inversion.
draws_of <- function(family, n, parameters, proper = FALSE) {
  n <- draw_count(n)
  names(parameters) <- family_table[[family]]$parameters
  parameters <- plain_arguments(parameters, names(parameters))
  parameters[lengths(parameters) == 0] <- NA
  result <- if (is.null(parameters[["gamma"]])) {
    draws_from("uniform_draw", stats::runif(n), family, parameters, proper)
  } else {
    draws_with_shapes(family, n, parameters, proper)
  }
  if (anyNA(result)) {
    warn("NAs produced", class = "gkw_nan")
    attributes(result) <- NULL
  }
  result
}

draws_with_shapes <- function(family, n, parameters, proper) {
  shape1 <- parameters$gamma
  shape2 <- parameters$delta + 1
  variates <- suppressWarnings(stats::rbeta(n, shape1, shape2))
  result <- draws_from("beta_draw", variates, family, parameters, proper)
  if (n == 0 || rbeta_suits_all(shape1, shape2)) {
    return(result)
  }
  suits <- rbeta_suits(rep_len(shape1, n), rep_len(shape2, n))
  again <- which(!suits & !is.na(result))
  parameters <- lapply(parameters, recycle, again, n)
  uniforms <- stats::runif(length(again))
  replace(result, again, draws_from("uniform_draw", uniforms, family, parameters, proper))
}

draws_from <- function(kind, variates, family, parameters, proper) {
  settings <- c(elementwise_kind[[kind]], TRUE, FALSE, proper)
  cross_in_chunks(family, settings, c(list(variates), parameters), length(variates))
}

# With a smaller first shape, more than about 1e-9 of the variates underflow.
rbeta_least <- 0.03

# rbeta() accepts a variate by a test whose error is 1e-16 of the shapes' sum.
rbeta_greatest <- 1e10

# Doubles are sparse near 1. None of them may stand for more probability.
greatest_share <- 2e-8

# Says whether rbeta() is right, and a double holds its variate well enough.
rbeta_suits <- function(shape1, shape2) {
  # Near 1 the variate's spread is about sqrt(shape2) / shape1. If shape2 is
  # below 1, the chance of being within e of 1 is about (shape1 e)^shape2.
  share <- (shape1 * 2^-53 / sqrt(pmax(shape2, 1)))^pmin(shape2, 1)
  shape1 >= rbeta_least & pmax(shape1, shape2) <= rbeta_greatest & share <= greatest_share
}

# A quick test that spares ordinary calls the one above.
rbeta_suits_all <- function(shape1, shape2) {
  suits <- min(shape1) >= rbeta_least && max(shape1) <= greatest_share * 2^53 &&
    min(shape2) >= 1 && max(shape2) <= rbeta_greatest
  !is.na(suits) && suits
}

draw_count <- function(n) {
  if (is.object(n) || !is.numeric(n)) n <- as_doubles(n, "n")
  if (length(n) != 1) {
    return(length(n))
  }
  if (!is.finite(n) || n < 0) {
    abort("`n` must be a finite number, at least 0")
  }
  floor(n[[1]])
}
