# The body of every ll*, gr* and hs*.

# A copy of the data that Java holds, with the label that Java knows it by.
# Comparing contents is cheaper than sending them again. The two are one value,
# so that they always belong together. No data is identical to an environment.
held <- new.env(parent = emptyenv())
nothing_held <- list(data = held)
held$last <- nothing_held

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
  result <- if (identical(data, last$data, FALSE, FALSE)) {
    bridge$shortcut(about$code, order, par, last$label)
  }
  if (is.null(result)) {
    result <- likelihood_in_full(c(operation[["likelihood"]], about$code, order, par), data)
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
  last <- held$last
  result <- if (identical(data, last$data, FALSE, FALSE)) {
    call_java(c(head, data_source[["held"]], last$label))
  }
  if (is.null(result) || identical(attr(result, "status"), "no_data")) {
    result <- send_data(head, data)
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

send_data <- function(head, data) {
  held$last <- nothing_held
  label <- next_number()
  send <- function(source, body, ...) call_java(c(head, data_source[[source]], label, ...), body)
  if (inherits(data, "gkw_sample")) {
    result <- send("summary", sample_state(data))
    held$last <- list(data = data, label = label)
  } else if (length(data) <= chunk_size) {
    result <- send("vector", data, thread_count(), 0)
    # A real copy: data.table changes vectors in place.
    held$last <- list(data = data + 0, label = label)
  } else {
    result <- 0
    for_chunks(length(data), chunk_size, function(positions, place) {
      part <- send("chunk", data[positions], thread_count(), place)
      result <<- result + part # The sum keeps any part's status.
    })
  }
  result
}
