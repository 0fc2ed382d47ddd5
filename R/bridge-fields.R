# Named vectors, laid out as in Java's Fields: for each, the length and code
# points of its name, then the length and values of the vector.

# Sends a list of named numbers, flags and strings, and returns Java's as a list.
call_with_fields <- function(task, fields, body = numeric(), progress = NULL) {
  head <- c(operation[[task]], encode_fields(fields))
  decode_fields(call_java(head, body, progress))
}

# A string goes as its code points, and NULL as an empty vector.
encode_fields <- function(fields) {
  encode <- function(name, value) {
    if (is.character(value)) value <- utf8ToInt(enc2utf8(value))
    c(nchar(name), utf8ToInt(name), length(value), value, use.names = FALSE)
  }
  as.double(unlist(Map(encode, names(fields), fields), use.names = FALSE))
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
    values[at - n + seq_len(n)]
  }
  while (at < length(values)) {
    name <- intToUtf8(take(take(1)))
    size <- take(1)
    fields[[name]] <- if (isTRUE(size < 0)) intToUtf8(take(-size - 1)) else take(size)
  }
  fields
}
