# The body of every ll*, gr* and hs*.

# A copy of the data that Java holds. Comparing contents with it is cheaper than
# sending them again. It starts as something that no data is identical to.
held <- new.env(parent = emptyenv())
held$data <- held

# `order` is 0, 1 or 2, for the value, the gradient or the Hessian. Every step
# here is a measurable share of a small call.
likelihood <- function(family, order, par, data) {
  about <- family_table[[family]]
  if (length(par) != about$size || !(is.numeric(par) || is_numbers(par))) {
    abort_par(par, about$parameters)
  }
  # The zeros are the operation, and "use the held data".
  head <- c(0, about$code, order, par, 0, use.names = FALSE)
  buffer <- if (identical(data, held$data, FALSE, FALSE)) bridge$shortcut(head)
  if (is.null(buffer) || buffer[[1]] != 0) {
    result <- likelihood_in_full(head, data)
  } else if (order == 0) {
    return(buffer[[4]])
  } else {
    result <- buffer[about$cells[[order]]]
  }
  if (order == 2) dim(result) <- about$shape
  result
}

abort_par <- function(par, names) {
  abort(
    "`par` must be a numeric vector of length ", length(names), " (",
    listed(names), "), not ",
    if (is_numbers(par)) paste("length", length(par)) else describe_type(par)
  )
}

likelihood_in_full <- function(head, data) {
  if (!inherits(data, "gkw_sample")) {
    data <- as_observations(data, "data")
  }
  result <- if (identical(data, held$data, FALSE, FALSE)) call_java(head)
  if (is.null(result) || identical(attr(result, "status"), "no_data")) {
    result <- send_data(head[-length(head)], data)
  }
  switch(c(attr(result, "status"), "ok")[[1]],
    invalid_data = warn(
      describe_invalid(data, "data"),
      class = "gkw_invalid_data"
    ),
    inexact = warn_inexact(attr(result, "detail"))
  )
  as.vector(result)
}

# The number after `head` tells Java's SampleCalls what the body is: 1 for a
# summary, 2 for a whole vector, 3 for one chunk of a longer one.
send_data <- function(head, data) {
  held$data <- held
  if (inherits(data, "gkw_sample")) {
    result <- call_java(c(head, 1), sample_state(data))
    held$data <- data
  } else if (length(data) <= chunk_size) {
    result <- call_java(c(head, 2, thread_count(), 0), data)
    held$data <- data + 0 # A real copy: data.table changes vectors in place.
  } else {
    result <- 0
    for_chunks(length(data), chunk_size, function(positions, place) {
      part <- call_java(c(head, 3, thread_count(), place), data[positions])
      result <<- result + part # The sum keeps any part's status.
    })
  }
  result
}
