# The protocol's names and codes. A test compares each table with Java's.

coded <- function(...) {
  names <- c(...)
  stats::setNames(seq_along(names) - 1, names)
}

# Java's Operation.
operation <- coded(
  "likelihood", "elementwise", "summarise", "merge", "describe", "fit", "profile",
  "surface", "start", "info", "wait", "cancel", "moments", "regression"
)

# Java's Reply.
status_code <- coded(
  "ok", "busy", "error", "out_of_memory", "no_data", "invalid_data", "inexact",
  "nan_produced", "damaged", "newer_format", "unfit_data"
)

# Java's SampleCalls.Source: where a likelihood call's data is.
data_source <- coded("cached", "summary", "vector", "chunk")

# Java's ReplyBuffer: a header, then up to so many values.
header <- coded("sequence", "status", "detail", "length") + 1
inline_values <- 25

# Returns the reply in a buffer. `overflow(n)` fetches values that did not fit.
# The header is read by position, since names would add a tenth to a small call.
as_reply <- function(buffer, overflow) {
  n <- buffer[[4]]
  values <- if (n > inline_values) overflow(n) else buffer[4L + seq_len(n)]
  if (length(values) == n) {
    list(sequence = buffer[[1]], status = buffer[[2]], detail = buffer[[3]], values = values)
  }
}

# Turns a status other than "ok" into an error, or into attributes of the values.
qualify <- function(values, code, detail) {
  status <- names(status_code)[match(code, status_code)]
  if (is.na(status)) abort_protocol("a reply has the unknown status ", code)
  switch(status,
    error = abort(intToUtf8(values), class = "gkw_java_error"),
    # These also have the class of every other refusal by Java.
    damaged = abort(intToUtf8(values), class = c("gkw_damaged", "gkw_java_error")),
    newer_format = abort(intToUtf8(values), class = c("gkw_newer_format", "gkw_java_error")),
    unfit_data = abort(intToUtf8(values), class = c("gkw_invalid_data", "gkw_java_error")),
    out_of_memory = abort_heap(enough = detail),
    structure(values, status = status, detail = detail)
  )
}

abort_protocol <- function(...) {
  abort("internal error in gkwjava; please report it: ", ..., class = "gkw_java_error")
}
