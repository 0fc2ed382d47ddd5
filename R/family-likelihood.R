# The body of every ll*, gr* and hs*.

# A copy of the data that Java holds, with the label that Java knows it by.
# Comparing contents is cheaper than sending them again. The two are one value,
# so that they always belong together. No data is identical to an environment.
held <- new.env(parent = emptyenv())
nothing_held <- list(data = held)
held$last <- nothing_held

# A search asks for the gradient where it has just had the value. So for a few
# values after each gradient, Java sends both. `slope` is the last such gradient,
# with the head of the request that it answers, which has the data's label.
held$pairs_left <- 0
held$slope <- NULL

# A line search seldom takes more values than this.
pairs_after_gradient <- 4

# `order` is 0, 1 or 2, for the value, the gradient or the Hessian. Every step
# here is a measurable share of a small call.
likelihood <- function(family, order, par, data) {
  about <- family_table[[family]]
  if (is.object(par)) par <- as_doubles(par, "par")
  if (length(par) != about$size || !(is.numeric(par) || is_numbers(par))) {
    abort_par(par, about$parameters)
  }
  last <- held$last
  # Held observations have no attributes, so data with a class never match them.
  if (identical(data, last$data, FALSE, FALSE)) {
    if (order == 0 && held$pairs_left > 0) {
      result <- value_in_search(about$code, par, last$label)
    } else {
      head <- c(ask_likelihood, about$code, order, par, source_held, last$label, use.names = FALSE)
      if (order == 1) {
        held$pairs_left <- pairs_after_gradient
        slope <- held$slope
        if (!is.null(slope) && identical(head, slope$head, FALSE, FALSE)) {
          return(slope$gradient)
        }
        held$slope <- NULL
      }
      result <- bridge$shortcut(head)
    }
  } else {
    result <- send_short_vector(c(ask_likelihood, about$code, order, par, use.names = FALSE), data)
  }
  if (is.null(result)) {
    result <- likelihood_in_full(c(ask_likelihood, about$code, order, par), data)
  }
  if (order == 2) dim(result) <- about$shape
  result
}

value_in_search <- function(code, par, label) {
  held$pairs_left <- held$pairs_left - 1
  head <- c(ask_likelihood, code, 0, par, source_in_search, label, use.names = FALSE)
  both <- bridge$shortcut(head)
  if (length(both) > 1) {
    head <- c(ask_likelihood, code, 1, par, source_held, label, use.names = FALSE)
    held$slope <- list(head = head, gradient = both[-1])
  }
  both[1]
}

# Java prepares a vector this short on one thread, and it is cheap to send twice.
short_vector <- 10000

# Returns NULL unless `data` is short, plain and valid, and the shortcut is open.
send_short_vector <- function(head, data) {
  if (is.double(data) && is.null(attributes(data)) && length(data) <= short_vector) {
    label <- bridge$sequence <- bridge$sequence + 1
    result <- bridge$shortcut(c(head, source_vector, label, 1, 0), data)
    if (!is.null(result)) held$last <- list(data = data + 0, label = label)
    result
  }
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
  last <- held$last
  result <- if (identical(data, last$data, FALSE, FALSE)) {
    call_java(c(head, source_held, last$label))
  }
  if (is.null(result) || identical(attr(result, "status"), "no_data")) {
    result <- send_data(head, data)
  }
  if (is.null(attributes(result))) {
    return(result)
  }
  switch(attr(result, "status"),
    invalid_data = warn(
      describe_invalid(data, "data"),
      class = "gkw_invalid_data"
    ),
    inexact = warn_inexact(attr(result, "detail"))
  )
  as.vector(result)
}

# `data` is a gkw_sample or plain doubles.
send_data <- function(head, data) {
  held$last <- nothing_held
  label <- next_number()
  if (is.object(data)) {
    result <- call_java(c(head, data_source[["summary"]], label), sample_state(data))
    held$last <- list(data = data, label = label)
  } else if (length(data) <= chunk_size) {
    result <- call_java(c(head, source_vector, label, thread_count(), 0), data)
    # A real copy: data.table changes vectors in place.
    held$last <- list(data = data + 0, label = label)
  } else {
    result <- 0
    for_chunks(length(data), chunk_size, function(positions, place) {
      settings <- c(head, data_source[["chunk"]], label, thread_count(), place)
      result <<- result + call_java(settings, data[positions]) # The sum keeps any part's status.
    })
  }
  result
}
