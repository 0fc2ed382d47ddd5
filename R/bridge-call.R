# The one way into Java. A request is a head of settings and an optional body
# of data, both doubles. Each request is numbered, and only a reply that bears
# its number is read.

# Returns Java's values. Anything but plain success is in the attributes
# "status" and "detail", except that failure is an error. While slow work is
# pending, `progress` is called with the count that Java last reported. With
# `positions`, which must be consecutive, only that chunk of the body is sent.
call_java <- function(head, body = numeric(), progress = NULL, attempts = 3, positions = NULL) {
  # Building a request may fail, or call Java, so it comes before all else.
  force(head)
  if (!is.double(body)) body <- as.double(body)
  channel <- choose_channel()
  number <- next_number()
  on.exit(abandon(channel, number))
  reply <- channel$send(c(number, head, use.names = FALSE), body, positions)
  values <- await_values(channel, number, reply, progress)
  if (!is.null(values)) {
    on.exit()
    return(values)
  }
  # No request does harm by being made twice.
  channel$recover(give_up = attempts == 1)
  abandon(channel, number)
  call_java(head, body, progress, attempts - 1, positions)
}

# Returns NULL if the reply is not this request's: Java was never reached, or
# an event handler or finalizer has made a call of its own meanwhile.
await_values <- function(channel, number, reply, progress) {
  job <- number
  while (!is.null(reply) && reply$sequence == number) {
    if (reply$status == status_code[["ok"]]) {
      return(reply$values)
    }
    if (reply$status != status_code[["busy"]]) {
      return(qualify(reply$values, reply$status, reply$detail))
    }
    if (!is.null(progress)) progress(reply$detail)
    allow_interrupt()
    number <- next_number()
    reply <- channel$send(c(number, operation[["wait"]], job), numeric())
  }
  NULL
}

next_number <- function() bridge$sequence <- bridge$sequence + 1

# Stops any work that a call leaves behind. Its own condition is the one to see.
abandon <- function(channel, job) {
  tryCatch(
    {
      channel$clear()
      channel$send(c(next_number(), operation[["cancel"]], job), numeric())
      channel$clear()
    },
    error = function(second) NULL
  )
}

# R looks for an interrupt every so many steps, however long each one takes, and
# when it sleeps. On Windows only a sleep of at least a millisecond counts.
allow_interrupt <- function() {
  now <- proc.time()[["elapsed"]]
  if (abs(now - bridge$slept_at) >= seconds_between_sleeps) {
    bridge$slept_at <- now
    Sys.sleep(0.001)
  }
}

# Less than one of Java's polls, and long enough that the sleeps cost little.
seconds_between_sleeps <- 0.09

# Named vectors, laid out as in Java's Fields: for each, the length and code
# points of its name, then the length and values of the vector.

# Sends a list of named numbers, flags and strings, and returns Java's as a list.
call_with_fields <- function(task, fields, body = numeric(), progress = NULL) {
  head <- c(operation[[task]], encode_fields(fields))
  decode_fields(call_java(head, body, progress))
}

# A string goes as its code points, and NULL as an empty vector.
encode_fields <- function(fields) {
  pieces <- vector("list", 2 * length(fields))
  for (i in seq_along(fields)) {
    name <- utf8ToInt(names(fields)[[i]])
    value <- fields[[i]]
    if (is.character(value)) value <- utf8ToInt(enc2utf8(value))
    pieces[2 * i - 1:0] <- list(c(length(name), name, length(value)), value)
  }
  as.double(unlist(pieces, use.names = FALSE))
}

# Java marks a text by a negative length, less one so that it can be empty.
decode_fields <- function(values) {
  fields <- list()
  at <- 0
  take <- function(n) {
    force(n)
    if (!isTRUE(n >= 0 && n == round(n) && at + n <= length(values))) {
      abort_protocol("a reply's fields are cut short")
    }
    at <<- at + n
    if (n > 0) values[(at - n + 1):at] else numeric()
  }
  while (at < length(values)) {
    name <- intToUtf8(take(take(1)))
    size <- take(1)
    fields[[name]] <- if (isTRUE(size < 0)) intToUtf8(take(-size - 1)) else take(size)
  }
  fields
}

# Long vectors cross in pieces.

# The most observations that cross at once, as in Java's Observations.
chunk_size <- 2^20

# Calls `visit(positions, place)` on successive chunks of 1:n.
for_chunks <- function(n, size, visit) {
  for (place in seq_len(ceiling(n / size)) - 1) {
    if (place > 0) allow_interrupt()
    visit((place * size + 1):min(n, (place + 1) * size), place)
  }
}

# Takes a chunk, with no copy if it is the whole, as NULL also means.
slice <- function(x, positions) {
  if (is.null(positions) || length(positions) == length(x)) x else x[positions]
}

# Returns a function that shows how far slow work has come, in a line that it rewrites, and that
# at NULL clears the line. `format` is for sprintf(), with one whole number. Work that ends within
# `patience` seconds shows nothing, and nor does a session that is not interactive.
progress_line <- function(format, patience = 2, wanted = interactive()) {
  start <- if (wanted) proc.time()[["elapsed"]]
  width <- 0
  function(count) {
    if (is.null(count)) {
      if (width > 0) message("\r", strrep(" ", width), "\r", appendLF = FALSE)
    } else if (wanted && proc.time()[["elapsed"]] - start >= patience) {
      line <- sprintf(format, as.integer(count))
      width <<- max(width, nchar(line))
      message("\r", line, appendLF = FALSE)
    }
  }
}
