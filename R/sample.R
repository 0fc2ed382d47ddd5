#' Summarise a sample so that its likelihood costs the same at any size
#'
#' `gkw_sample()` reads the observations once, and keeps a few thousand weighted
#' nodes that have the same likelihood to rounding error. Pass the result as
#' `data` to any `ll*`, `gr*` or `hs*` function, or as `x` to [gkw_fit()].
#' `c()` merges the summaries of parts of a data set, in any order.
#'
#' A summary is a plain R value of under 200 KB. It survives [saveRDS()], and
#' travels to and from cluster workers. Up to 2,048 distinct values are kept
#' exactly, as are sparse or heavily tied stretches of a larger sample.
#'
#' Each evaluation estimates its own error. If that could exceed 1e-12 of the
#' summed sizes of the result's terms, the result comes with a warning of class
#' `gkw_inexact`, whose element `estimate` holds the share. That takes extreme
#' parameters, far from the optimum of ordinary data.
#'
#' @param x For `gkw_sample()`, a numeric vector of observations strictly inside
#'   (0, 1); any other value is an error that names it. For `print()`, a
#'   `gkw_sample`.
#' @param weights `NULL`, or a numeric vector of finite, non-negative case
#'   weights, one for each observation. A weight of 2 counts it twice.
#' @param object A `gkw_sample`.
#' @param ... For `c()`, `gkw_sample` objects. Otherwise unused.
#' @return `gkw_sample()` and `c()` return an object of class `gkw_sample`.
#'   `nobs()` returns the sum of the weights, which without weights is the
#'   number of observations.
#' @examples
#' x <- rkw(1e5, 2, 3)
#' whole <- c(gkw_sample(x[1:40000]), gkw_sample(x[-(1:40000)]))
#' whole
#' optim(c(1, 1), llkw, grkw, data = whole, method = "BFGS")$par
#'
#' \donttest{
#' # Each worker summarises its own chunk; only the summaries travel.
#' cluster <- parallel::makeCluster(2)
#' parts <- parallel::parLapply(cluster, split(x, 1:4), gkwjava::gkw_sample)
#' parallel::stopCluster(cluster)
#' nobs(do.call(c, parts))
#' }
#' @export
gkw_sample <- function(x, weights = NULL) {
  x <- as_variable(x, "x")
  weights <- as_weights(weights, length(x))
  state <- NULL
  size <- if (is.null(weights)) chunk_size else chunk_size / 2
  for_chunks(length(x), size, function(positions, place) {
    head <- c(operation[["summarise"]], thread_count(), weights[positions])
    part <- call_java(head, slice(x, positions))
    if (!is.null(attr(part, "status"))) abort_data(describe_invalid(x, "x"), advise_invalid(x))
    state <<- if (place == 0) part else merge_states(state, part)
  })
  new_sample(state)
}

# `state` is laid out by Java's SummaryFormat.
new_sample <- function(state) {
  structure(
    list(format_version = format_versions[["gkw_sample"]], state = state),
    class = "gkw_sample"
  )
}

sample_state <- function(sample) {
  check_format(sample, "gkw_sample", "state")
  if (!is.double(sample$state)) {
    abort("this gkw_sample is damaged: it holds no numbers", class = "gkw_damaged")
  }
  as.double(unclass(sample$state))
}

merge_states <- function(first, second) {
  call_java(c(operation[["merge"]], length(first), first), second)
}

# Returns the `count`, `weight`, number of `nodes`, and whether it is `exact`.
describe_sample <- function(sample) {
  call_with_fields("describe", list(), sample_state(sample))
}

#' @rdname gkw_sample
#' @export
c.gkw_sample <- function(...) {
  parts <- Filter(Negate(is.null), list(...))
  for (part in parts) {
    if (!inherits(part, "gkw_sample")) {
      abort(
        "a gkw_sample merges only with others, not with ", describe_type(part),
        ": call gkw_sample() on it first"
      )
    }
  }
  new_sample(Reduce(merge_states, lapply(parts, sample_state)))
}

#' @rdname gkw_sample
#' @importFrom stats nobs
#' @export
nobs.gkw_sample <- function(object, ...) {
  chkDots(...)
  describe_sample(object)$weight
}

#' @rdname gkw_sample
#' @export
print.gkw_sample <- function(x, ...) {
  chkDots(...)
  facts <- describe_sample(x)
  cat(
    "<gkw_sample> ", format_count(facts$count), " observations",
    if (facts$weight != facts$count) {
      paste(" of total weight", format_count(facts$weight))
    },
    if (facts$exact) ", kept exactly in " else ", summarised in ",
    format_count(facts$nodes), " nodes\n",
    sep = ""
  )
  invisible(x)
}
