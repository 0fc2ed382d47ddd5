# Takes from R's generator exactly what gkwdist does, so that seeds carry over.
draws_of <- function(family, n, parameters, proper = FALSE) {
  n <- draw_count(n)
  names(parameters) <- family_table[[family]]$parameters
  check_numeric(parameters, names(parameters))
  parameters[lengths(parameters) == 0] <- NA
  variates <- if (is.null(parameters[["gamma"]])) {
    stats::runif(n)
  } else {
    suppressWarnings(stats::rbeta(n, parameters$gamma, parameters$delta + 1))
  }
  settings <- c(3, 1, 0, proper)
  result <- cross_in_chunks(family, settings, c(list(variates), parameters), n)
  if (anyNA(result)) {
    warn("NAs produced", class = "gkw_nan")
    attributes(result) <- NULL
  }
  result
}

draw_count <- function(n) {
  check_numeric(list(n), "n")
  if (length(n) != 1) {
    return(length(n))
  }
  if (!is.finite(n) || n < 0) {
    abort("`n` must be a finite number, at least 0")
  }
  floor(n[[1]])
}
