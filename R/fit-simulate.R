#' @rdname quantile.gkw_fit
#' @importFrom stats simulate
#' @export
simulate.gkw_fit <- function(object, nsim = 1, seed = NULL, uncertainty = FALSE, ...) {
  object <- check_fit(object)
  chkDots(...)
  n <- simulated_size(object)
  warn_before_drawing(object)
  uncertainty <- check_flag(uncertainty, "uncertainty")
  if (uncertainty) check_uncertainty(object$status, object$ridge)
  if (!uncertainty) {
    return(simulations(nsim, seed, function() fitted_draws(object, n)))
  }
  member <- fit_cases(object)$for_mixture(1)
  respond <- function(chances) matrix(member_responses(member, chances), n)
  simulations(nsim, seed, function() draw_chance(member, rep(1, n)), respond, n)
}

# The result of simulate(). `draw()` returns one sample, or else the random numbers for one, in
# which case `respond()` turns a list of those into a matrix of `size` rows. Calling Java for many
# samples at once is far quicker, and a sample is the same however many follow it.
simulations <- function(nsim, seed, draw, respond = NULL, size = 1) {
  nsim <- check_count(nsim, "nsim")
  if (!is.null(seed)) seed <- check_seed(seed)
  if (!exists(".Random.seed", globalenv())) stats::runif(1)
  state <- globalenv()$.Random.seed
  if (!is.null(seed)) {
    before <- state
    on.exit(list2env(list(.Random.seed = before), globalenv()))
    set.seed(seed)
    state <- structure(seed, kind = as.list(RNGkind()))
  }
  batches <- split(seq_len(nsim), (seq_len(nsim) - 1) %/% max(1, batch_responses %/% size))
  samples <- unlist(recursive = FALSE, lapply(batches, function(batch) {
    drawn <- lapply(batch, function(i) draw())
    if (is.null(respond)) drawn else lapply(asplit(respond(drawn), 2), as.vector)
  }))
  names(samples) <- paste0("sim_", seq_len(nsim))
  structure(list2DF(samples), seed = state)
}

batch_responses <- 2^15

check_seed <- function(seed) {
  if (is.character(seed)) seed <- suppressWarnings(as.double(seed)) # As set.seed() does.
  first <- as.vector(as_doubles(seed, "seed"))[1]
  if (is.na(first) || abs(first) > .Machine$integer.max) {
    abort("`seed` must be NULL, or one number that an integer can hold")
  }
  first
}

simulated_size <- function(fit) {
  n <- max(1, round(nobs(fit)))
  if (n > 1e8) {
    abort(
      "a sample of ", format_count(n), " is too large to simulate: draw fewer ",
      "with the family's r* function, or use profile intervals"
    )
  }
  n
}
