# How many of the mpmath tables' results each package gets within their tolerances.

read_rows <- function(table) {
  cells <- read.csv(file.path("tests/testthat/reference", table), colClasses = "character")
  lapply(split(cells, seq_len(nrow(cells))), function(row) {
    c(family = row$family, lapply(row[-(1:2)], function(x) scan(text = x, quiet = TRUE)))
  })
}

# An error counts as a miss, and so does NaN.
meets <- function(found, row, column) {
  error <- tryCatch(abs(suppressWarnings(found) - row[[column]]), error = function(e) Inf)
  isTRUE(all(error <= row[[paste0(column, "_tol")]]))
}

of_likelihood <- function(row, find) {
  at <- function(prefix) find(paste0(prefix, row$family))(row$par, row$data)
  c(meets(at("ll"), row, "nll"), meets(at("gr"), row, "gradient"), meets(at("hs"), row, "hessian"))
}

of_distribution <- function(row, find) {
  at <- function(prefix, first, ...) {
    do.call(find(paste0(prefix, sub("beta", "beta_", row$family))), c(list(first), row$par, ...))
  }
  tails <- c(row$log_lower, row$log_upper)
  c(
    meets(at("d", row$x, log = TRUE), row, "log_density"),
    meets(at("p", row$x, log.p = TRUE), row, "log_lower"),
    meets(at("p", row$x, lower.tail = FALSE, log.p = TRUE), row, "log_upper"),
    meets(at("q", min(tails), lower.tail = tails[[1]] <= tails[[2]], log.p = TRUE), row, "x")
  )
}

finders <- c(gkwjava = ours, gkwdist = if (has_gkwdist) rival)
report("Results within tolerance", Map(function(package, find) {
  met <- c(
    sapply(read_rows("likelihood.csv"), of_likelihood, find),
    sapply(read_rows("distribution.csv"), of_distribution, find)
  )
  data.frame(package, met = sum(met), of = length(met))
}, names(finders), finders))
