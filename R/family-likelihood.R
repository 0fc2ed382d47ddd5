# The body of every ll*, gr* and hs*. With JNI, src/channel.c serves plain calls
# and passes the rest to likelihood().

# A copy of the data that Java holds, with the label that Java knows it by.
# Comparing contents is cheaper than sending them again. The two are one value,
# so that they always belong together. No data is identical to an environment.
# The C reads and replaces `held$last` too.
held <- new.env(parent = emptyenv())
nothing_held <- list(data = held)
held$last <- nothing_held

# `order` is 0, 1 or 2, for the value, the gradient or the Hessian.
likelihood <- function(family, order, par, data) {
  about <- family_table[[family]]
  par <- as_par(par, about)
  result <- ask_likelihood(about$code, order, par, data)
  if (order == 2) dim(result) <- about$shape
  result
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

ask_likelihood <- function(code, order, par, data) {
  if (!inherits(data, "gkw_sample")) {
    data <- as_observations(data, "data")
  }
  ask <- function(source, label, body = numeric(), threads = 1, place = 0, positions = NULL) {
    settings <- c(code, order, data_source[[source]], label, threads, place)
    call_java(c(operation[["likelihood"]], settings, par), body, positions = positions)
  }
  last <- held$last
  result <- if (identical(data, last$data, FALSE, FALSE)) ask("held", last$label)
  if (is.null(result) || identical(attr(result, "status"), "no_data")) {
    result <- send_data(ask, data)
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
send_data <- function(ask, data) {
  held$last <- nothing_held
  label <- next_number()
  if (is.object(data)) {
    result <- ask("summary", label, sample_state(data))
    held$last <- list(data = data, label = label)
  } else if (length(data) <= chunk_size) {
    result <- ask("vector", label, data, thread_count())
    # A real copy: data.table changes vectors in place.
    held$last <- list(data = data + 0, label = label)
  } else {
    result <- 0
    for_chunks(length(data), chunk_size, function(positions, place) {
      # The sum keeps any part's status.
      result <<- result + ask("chunk", label, data, thread_count(), place, positions)
    })
  }
  result
}
