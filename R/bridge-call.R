# The one way into Java. A request is a head of settings and an optional body
# of data, both doubles. Each request is numbered, and only a reply that bears
# its number is read.

# Returns Java's values. Anything but plain success is in the attributes
# "status" and "detail", except that failure is an error. While slow work is
# pending, `progress` is called with the count that Java last reported.
call_java <- function(head, body = numeric(), progress = NULL, attempts = 3) {
  # Building a request may fail, or call Java, so it comes before all else.
  head
  if (!is.double(body)) body <- as.double(body)
  channel <- if (Sys.getpid() == bridge$pid && bridge$proven == Inf) bridge$jvm
  if (is.null(channel)) channel <- choose_channel()
  number <- bridge$sequence <- bridge$sequence + 1
  on.exit(abandon(channel, number))
  buffer <- channel$send(c(number, head, use.names = FALSE), body)
  n <- buffer[[at_length]]
  plain <- buffer[[at_sequence]] == number && buffer[[at_status]] == status_ok
  values <- if (plain && n <= inline_values) {
    buffer[value_cells[[n + 1]]]
  } else {
    read_reply(channel, number, buffer, progress)
  }
  if (!is.null(values)) {
    on.exit()
    return(values)
  }
  # No request does harm by being made twice.
  channel$recover(give_up = attempts == 1)
  abandon(channel, number)
  call_java(head, body, progress, attempts - 1)
}

# Returns NULL if the reply is not this request's: Java was never reached, or
# an event handler or finalizer has made a call of its own meanwhile.
read_reply <- function(channel, number, buffer, progress) {
  job <- number
  while (buffer[[at_sequence]] == number) {
    code <- buffer[[at_status]]
    if (code == status_ok || code != status_code[["busy"]]) {
      n <- buffer[[at_length]]
      if (n <= inline_values) {
        values <- buffer[value_cells[[n + 1]]]
      } else {
        values <- channel$overflow(n)
        if (bridge$sequence != number || length(values) != n) break
      }
      return(if (code == status_ok) values else qualify(values, code, buffer[[at_detail]]))
    }
    if (!is.null(progress)) progress(buffer[[at_detail]])
    allow_interrupt()
    number <- next_number()
    buffer <- channel$send(c(number, operation[["wait"]], job), numeric())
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
