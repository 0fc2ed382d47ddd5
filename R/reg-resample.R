# A regression's side of the bootstraps in fit-resample.R.

reg_resampler <- function(fit) {
  check_independent_rows(fit, "a bootstrap of rows, as in vcovBS() and Boot(),")
  kept <- !is.na(fit$coefficients)
  list(
    rows = which(rep_len(is_counted(reg_response(fit)), nrow(fit$model))),
    refit = function(rows, factors, start) {
      start <- as_reg_start(start, names(fit$coefficients))
      with_estimates(with_rows(fit, rows, factors), start = start)
    },
    estimates = function(sample) {
      unknown <- is_unknown(sample)
      # Without the reference level, say, the other levels' coefficients change their meaning.
      lost <- kept[is.na(sample$coefficients)]
      if (any(lost)) {
        moved <- abs(unseen_directions(sample)[, lost, drop = FALSE]) > aliasing_tolerance
        unknown <- unknown | rowSums(moved) > 0
      }
      replace(sample$coefficients, unknown, NA)[kept]
    }
  )
}

# The fit with these rows of its frame, and their weights times any `factors`. Its terms, bases
# and contrasts stay, so its coefficients keep their meaning. It needs new estimates.
with_rows <- function(fit, rows, factors = NULL) {
  whole <- fit$model
  fit$model <- structure(
    lapply(whole, take_rows, rows),
    class = "data.frame", row.names = .set_row_names(length(rows)), terms = attr(whole, "terms")
  )
  weights <- frame_weights(fit$model)
  if (!is.null(factors)) {
    weights <- fit$model[["(weights)"]] <- factors * if (is.null(weights)) 1 else weights
  }
  fit$nobs <- if (is.null(weights)) length(rows) else sum(weights)
  fit$covariates <- lapply(fit$covariates, take_rows, rows)
  fit$na.action <- NULL
  fit$call$data <- quote(`<a sample of the rows>`)
  fit$origin <- fit$origin["constants"]
  fit
}

# `cluster` is a formula, or has a value for each row: of the fit, of the fit before rows with NA
# were dropped, or of the whole data.
reg_clusters <- function(fit, cluster) {
  size <- nrow(fit$model)
  if (inherits(cluster, "formula")) {
    env <- environment(cluster)
    variables <- term_variables(stats::terms(cluster[c(1, length(cluster))]))
    return(further_variables(fit, find_data(fit, env), NULL, variables, env)$model[-1])
  }
  cluster <- explaining("`cluster` cannot be used", as.data.frame(cluster))
  rows <- if (identical(nrow(cluster), fit$origin$size)) fit$origin$rows
  if (nrow(cluster) == size && !is.null(rows) && !identical(rows, seq_len(size))) {
    abort("`cluster` could be in the order of the data or of `subset`: give it as a formula")
  }
  if (!is.null(rows)) {
    cluster <- cluster[rows, , drop = FALSE]
  } else if (length(fit$na.action) > 0 && nrow(cluster) == size + length(fit$na.action)) {
    cluster <- cluster[-fit$na.action, , drop = FALSE]
  }
  as_clusters(cluster, size)
}

# nolint start: object_name_linter.

#' @exportS3Method sandwich::vcovBS
vcovBS.gkw_reg <- function(x, cluster = NULL, R = 250, start = FALSE, ...) {
  resampler <- reg_resampler(x)
  if (is.null(cluster)) cluster <- attr(x, "cluster")
  if (!is.null(cluster)) cluster <- reg_clusters(x, cluster)
  bootstrap_covariance(x, resampler, cluster, R, start, ...)
}

#' @exportS3Method car::Boot
Boot.gkw_reg <- function(object, f = coef, labels = names(f(object)), R = 999, method = "case",
                         ncores = 1, start = FALSE, ...) {
  resampler <- reg_resampler(object)
  bootstrap_statistic(object, resampler, f, labels, R, method, start, ncores = ncores, ...)
}

# nolint end
