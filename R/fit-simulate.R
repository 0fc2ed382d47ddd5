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
  simulations(nsim, seed, function() {
    member_draws(member, rows = rep(1, n))
  })
}

# The result of simulate(), from a function that draws one sample.
simulations <- function(nsim, seed, draw) {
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
  samples <- lapply(seq_len(nsim), function(i) draw())
  names(samples) <- paste0("sim_", seq_len(nsim))
  structure(list2DF(samples), seed = state)
}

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
