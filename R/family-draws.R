# Takes from R's generator exactly what gkwdist does, so that seeds carry over.
# A draw whose beta variate cannot be trusted is then made again, by inversion.
draws_of <- function(family, n, parameters, proper = FALSE) {
  n <- draw_count(n)
  names(parameters) <- family_table[[family]]$parameters
  parameters <- plain_arguments(parameters, names(parameters))
  parameters[lengths(parameters) == 0] <- NA
  result <- if (is.null(parameters[["gamma"]])) {
    draws_from("uniform_draw", stats::runif(n), family, parameters, proper)
  } else {
    draws_with_shapes(family, n, parameters, proper)
  }
  if (anyNA(result)) {
    warn("NAs produced", class = "gkw_nan")
    attributes(result) <- NULL
  }
  result
}

draws_with_shapes <- function(family, n, parameters, proper) {
  shape1 <- parameters$gamma
  shape2 <- parameters$delta + 1
  variates <- suppressWarnings(stats::rbeta(n, shape1, shape2))
  result <- draws_from("beta_draw", variates, family, parameters, proper)
  if (n == 0 || rbeta_suits_all(shape1, shape2)) {
    return(result)
  }
  suits <- rbeta_suits(rep_len(shape1, n), rep_len(shape2, n))
  again <- which(!suits & !is.na(result))
  parameters <- lapply(parameters, recycle, again, n)
  uniforms <- stats::runif(length(again))
  replace(result, again, draws_from("uniform_draw", uniforms, family, parameters, proper))
}

draws_from <- function(kind, variates, family, parameters, proper) {
  settings <- c(elementwise_kind[[kind]], TRUE, FALSE, proper)
  cross_in_chunks(family, settings, c(list(variates), parameters), length(variates))
}

# With a smaller first shape, more than about 1e-9 of the variates underflow.
rbeta_least <- 0.03

# rbeta() accepts a variate by a test whose error is 1e-16 of the shapes' sum.
rbeta_greatest <- 1e10

# Doubles are sparse near 1. None of them may stand for more probability.
greatest_share <- 2e-8

# Says whether rbeta() is right, and a double holds its variate well enough.
rbeta_suits <- function(shape1, shape2) {
  # Near 1 the variate's spread is about sqrt(shape2) / shape1. If shape2 is
  # below 1, the chance of being within e of 1 is about (shape1 e)^shape2.
  share <- (shape1 * 2^-53 / sqrt(pmax(shape2, 1)))^pmin(shape2, 1)
  shape1 >= rbeta_least & pmax(shape1, shape2) <= rbeta_greatest & share <= greatest_share
}

# A quick test that spares ordinary calls the one above.
rbeta_suits_all <- function(shape1, shape2) {
  suits <- min(shape1) >= rbeta_least && max(shape1) <= greatest_share * 2^53 &&
    min(shape2) >= 1 && max(shape2) <= rbeta_greatest
  !is.na(suits) && suits
}

draw_count <- function(n) {
  if (is.object(n) || !is.numeric(n)) n <- as_doubles(n, "n")
  if (length(n) != 1) {
    return(length(n))
  }
  if (!is.finite(n) || n < 0) {
    abort("`n` must be a finite number, at least 0")
  }
  floor(n[[1]])
}
