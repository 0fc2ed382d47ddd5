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
