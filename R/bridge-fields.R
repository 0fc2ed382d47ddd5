# Named vectors, laid out as in Java's Fields: for each, the length and code
# points of its name, then the length and values of the vector.

# Sends a list of named numbers, flags and strings, and returns Java's as a list.
call_with_fields <- function(task, fields, body = numeric()) {
  decode_fields(call_java(c(operation[[task]], encode_fields(fields)), body))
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
  while (at < length(values)) {
    name <- intToUtf8(values[at + 1 + seq_len(values[[at + 1]])])
    at <- at + values[[at + 1]] + 2
    is_text <- values[[at]] < 0
    size <- abs(values[[at]]) - is_text
    value <- values[at + seq_len(size)]
    fields[[name]] <- if (is_text) intToUtf8(value) else value
    at <- at + size
  }
  fields
}
