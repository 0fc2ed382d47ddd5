# The protocol's names and codes. A test compares each table with Java's.

coded <- function(...) {
  names <- c(...)
  stats::setNames(seq_along(names) - 1, names)
}

# Java's Operation.
operation <- coded(
  "likelihood", "elementwise", "summarise", "merge", "describe", "fit", "profile",
  "surface", "start", "info", "wait", "cancel", "moments", "regression", "few_values"
)

# Java's Reply.
status_code <- coded(
  "ok", "busy", "error", "out_of_memory", "no_data", "invalid_data", "inexact",
  "nan_produced", "damaged", "newer_format"
)

# Java's SampleCalls.Source: where a likelihood call's data is.
data_source <- coded("held", "summary", "vector", "chunk", "held_in_search")

# Java's ReplyBuffer: a header, then up to so many values.
header <- coded("sequence", "status", "detail", "length") + 1
inline_values <- 25

# A small call has no time to look names up in those tables.
at_sequence <- header[["sequence"]]
at_status <- header[["status"]]
at_detail <- header[["detail"]]
at_length <- header[["length"]]
status_ok <- status_code[["ok"]]
ask_likelihood <- operation[["likelihood"]]
ask_few_values <- operation[["few_values"]]
source_held <- data_source[["held"]]
source_in_search <- data_source[["held_in_search"]]
source_vector <- data_source[["vector"]]

# Element n + 1 locates n values in the buffer.
value_cells <- lapply(0:inline_values, function(n) length(header) + seq_len(n))

# Turns a status into an error, or into attributes of the values.
qualify <- function(values, code, detail) {
  status <- names(status_code)[match(code, status_code)]
  if (is.na(status)) abort_protocol("a reply has the unknown status ", code)
  switch(status,
    ok = values,
    error = abort(intToUtf8(values), class = "gkw_java_error"),
    # Both also have the class of every other refusal by Java.
    damaged = abort(intToUtf8(values), class = c("gkw_damaged", "gkw_java_error")),
    newer_format = abort(intToUtf8(values), class = c("gkw_newer_format", "gkw_java_error")),
    out_of_memory = abort_heap(),
    structure(values, status = status, detail = detail)
  )
}

abort_protocol <- function(...) {
  abort("internal error in gkwjava; please report it: ", ..., class = "gkw_java_error")
}
