# The body of every ll*, gr* and hs*. With JNI, src/channel.c serves plain calls
# and passes the rest to likelihood().

# A copy of the data that Java has cached, with the label that Java knows it by.
# Comparing contents is cheaper than sending them again. The two are one value,
# so that they always belong together. No data is identical to an environment.
# The C reads and replaces `cache$last` too.
cache <- new.env(parent = emptyenv())
nothing_cached <- list(data = cache)
cache$last <- nothing_cached

# `order` is 0, 1 or 2, for the value, the gradient or the Hessian.
likelihood <- function(family, order, par, data) {
  about <- family_table[[family]]
  if (is.object(par) || !is.double(par) || length(par) != about$size) par <- as_par(par, about)
  last <- cache$last
  # What is cached has passed the checks already.
  is_cached <- identical(data, last$data, FALSE, FALSE)
  if (!is_cached && !inherits(data, "gkw_sample")) {
    data <- as_observations(data, "data")
    is_cached <- identical(data, last$data, FALSE, FALSE)
  }
  task <- c(operation[["likelihood"]], about$code, order)
  result <- if (is_cached) call_java(likelihood_head(task, par, "cached", last$label))
  # Plain success gives a bare vector.
  if (!is.vector(result)) result <- finish_likelihood(result, task, par, data)
  if (order == 2) dim(result) <- about$shape
  result
}

likelihood_head <- function(task, par, source, label, threads = 1, place = 0) {
  c(task, data_source[[source]], label, threads, place, par)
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

# Sends the data if Java lacks them, and turns any other status into a warning.
finish_likelihood <- function(result, task, par, data) {
  if (is.null(result) || attr(result, "status") == "no_data") result <- send_data(task, par, data)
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
send_data <- function(task, par, data) {
  cache$last <- nothing_cached
  label <- next_number()
  if (is.object(data)) {
    result <- call_java(likelihood_head(task, par, "summary", label), sample_state(data))
    cache$last <- list(data = data, label = label)
  } else if (length(data) <= chunk_size) {
    result <- call_java(likelihood_head(task, par, "vector", label, thread_count()), data)
    # A real copy: data.table changes vectors in place.
    cache$last <- list(data = data + 0, label = label)
  } else {
    result <- 0
    for_chunks(length(data), chunk_size, function(positions, place) {
      head <- likelihood_head(task, par, "chunk", label, thread_count(), place)
      # The sum keeps any part's status.
      result <<- result + call_java(head, data, positions = positions)
    })
  }
  result
}
