# The body of every ll*, gr* and hs*.

# A copy of the data that Java holds, with the label that Java knows it by.
# Comparing contents is cheaper than sending them again. The two are one value,
# so that they always belong together. No data is identical to an environment.
held <- new.env(parent = emptyenv())
nothing_held <- list(data = held)
held$last <- nothing_held

# A search asks for the gradient where it has just had the value. So for a few
# values after each gradient, Java sends both. `pair` is the last such request,
# which has the data's label, with its reply.
held$pairs_left <- 0
held$pair <- NULL

# A line search seldom takes more values than this.
pairs_after_gradient <- 4

# `order` is 0, 1 or 2, for the value, the gradient or the Hessian. Every step
# here is a measurable share of a small call.
likelihood <- function(family, order, par, data) {
  about <- family_table[[family]]
  if (is.object(par) || !is.double(par) || length(par) != about$size) par <- as_par(par, about)
  last <- held$last
  # Held observations have no attributes, so data with a class never match them.
  result <- if (!identical(data, last$data, FALSE, FALSE)) {
    send_short_vector(c(ask_likelihood, about$code, order, par, use.names = FALSE), data)
  } else if (order == 1) {
    gradient_in_search(about$code, par, last$label)
  } else if (order == 0 && held$pairs_left > 0) {
    value_in_search(about$code, par, last$label)
  } else {
    bridge$shortcut(
      c(ask_likelihood, about$code, order, par, source_held, last$label, use.names = FALSE)
    )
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
  held$pair <- if (length(both) > 1) list(head = head, both = both)
  both[1]
}

gradient_in_search <- function(code, par, label) {
  held$pairs_left <- pairs_after_gradient
  pair <- held$pair
  if (!is.null(pair)) {
    head <- c(ask_likelihood, code, 0, par, source_in_search, label, use.names = FALSE)
    if (identical(head, pair$head, FALSE, FALSE)) {
      return(pair$both[-1])
    }
    held$pair <- NULL
  }
  bridge$shortcut(c(ask_likelihood, code, 1, par, source_held, label, use.names = FALSE))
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

as_par <- function(par, about) {
  if (is.object(par)) par <- as_doubles(par, "par")
  if (length(par) != about$size || !is_numbers(par)) {
    abort(
      "`par` must be a numeric vector of length ", about$size, " (",
      listed(about$parameters), "), not ",
      if (is_numbers(par)) paste("length", length(par)) else describe_type(par)
    )
  }
  par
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
