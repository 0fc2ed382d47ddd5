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
