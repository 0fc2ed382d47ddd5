# The bootstraps of sandwich and car, on the rows that a fit or a regression holds.
#
# Both packages resample by update(model, subset = rows), which would index the original data. So
# they are given a stand-in for the model, whose call refits the model's own rows. A row keeps its
# weight, and rows of weight 0 are left out.
#
# A `resampler` is a list of:
# - rows: the positions of the rows that count;
# - clusters: function(cluster), which returns the user's clusters as a data frame for all rows;
# - refit: function(rows, factors, start), which fits those rows with their weights times `factors`;
# - estimates: function(fit), the coefficients of the model or a refit, NA where they mean nothing.

# nolint start: object_name_linter.

#' @exportS3Method sandwich::vcovBS
vcovBS.gkw_reg <- function(x, cluster = NULL, R = 250, start = FALSE, ...) {
  resampler <- resampler_of(x, "vcovBS()")
  if (is.null(cluster)) cluster <- attr(x, "cluster")
  if (!is.null(cluster)) cluster <- resampler$clusters(cluster)[resampler$rows, , drop = FALSE]
  method <- default_method("vcovBS", "sandwich")
  options <- list(...)
  known <- setdiff(names(formals(method)), "...")
  if (sum(names(options) %in% known) < length(options)) {
    abort("vcovBS() takes only these arguments for this model: ", listed(known[-1]))
  }
  start <- if (check_flag(start, "start")) unname(coef(x))
  estimates <- resampler$estimates(x)
  sound <- !is.na(estimates)
  covariance <- outer(estimates, estimates) * NA
  if (!any(sound)) {
    return(covariance)
  }
  lost <- 0
  proxy <- refitting_proxy(resampler, estimates[sound], start, function(fit) {
    found <- if (is.null(fit)) estimates * NA else resampler$estimates(fit)
    lost <<- lost + anyNA(found[sound])
    list(coefficients = found[sound])
  }, asNamespace("sandwich"))
  covariance[sound, sound] <- method(proxy, cluster, check_count(R, "R"), ...)
  warn_of_lost_samples(lost)
  covariance
}

#' @exportS3Method car::Boot
Boot.gkw_reg <- function(object, f = coef, labels = names(f(object)), R = 999, method = "case",
                         ncores = 1, start = FALSE, ...) {
  resampler <- resampler_of(object, "Boot()")
  if (match_choice(method, c("case", "residual"), "method") != "case") {
    abort("only method = \"case\" suits this model. For a parametric bootstrap, use simulate().")
  }
  start <- if (isTRUE(start)) unname(coef(object)) else if (!isFALSE(start)) start
  observed <- f(object)
  estimates <- resampler$estimates(object)
  proxy <- refitting_proxy(resampler, observed, start, function(fit) {
    lost <- if (!is.null(fit)) names(which(is.na(resampler$estimates(fit)) & !is.na(estimates)))
    found <- if (is.null(fit) || length(lost) > 0 && !identical(f, coef)) observed * NA else f(fit)
    list(coefficients = if (identical(f, coef)) replace(found, lost, NA) else found)
  })
  boot <- default_method("Boot", "car")
  result <- boot(proxy, coef, labels, check_count(R, "R"), ncores = ncores, ...)
  warn_of_lost_samples(sum(rowSums(is.na(result$t[, !is.na(observed), drop = FALSE])) > 0))
  result
}

#' @exportS3Method sandwich::vcovBS
vcovBS.gkw_fit <- vcovBS.gkw_reg

#' @exportS3Method car::Boot
Boot.gkw_fit <- Boot.gkw_reg

# nolint end

resampler_of <- function(model, needed_by) {
  if (inherits(model, "gkw_fit")) fit_resampler(model, needed_by) else reg_resampler(model)
}

# `value` gives the stand-in's result from a refit, or from NULL if the sample cannot be fitted.
# sandwich evaluates the call in `home`.
refitting_proxy <- function(resampler, estimates, start, value, home = baseenv()) {
  fit_sample <- function(subset = seq_along(resampler$rows), weights = NULL) {
    value(tryCatch(
      withCallingHandlers(
        resampler$refit(resampler$rows[subset], weights[subset], start),
        gkw_warning = function(w) invokeRestart("muffleWarning")
      ),
      gkw_invalid_data = function(e) NULL
    ))
  }
  list(
    coefficients = estimates, nobs = length(resampler$rows), call = as.call(list(fit_sample)),
    terms = stats::terms(new_formula(NULL, 1, home))
  )
}

warn_of_lost_samples <- function(count) {
  if (count > 0) {
    warn(
      format_count(count), " of the samples left some coefficient without an estimate, as when a ",
      "rare level is not drawn. Those values are NA, and the spread is that of the others.",
      class = "gkw_lost_samples"
    )
  }
}

# Returns a vector, list or data frame of clusters as a data frame of codes, with `size` rows.
as_clusters <- function(cluster, size) {
  cluster <- explaining("`cluster` cannot be used", as.data.frame(cluster))
  if (nrow(cluster) != size) {
    abort("`cluster` has ", nrow(cluster), " values, but the fit has ", size, " rows")
  }
  if (anyNA(cluster)) abort("`cluster` must not be missing in any row of the fit")
  data.frame(lapply(cluster, id_codes, "cluster"))
}

fit_resampler <- function(fit, needed_by) {
  x <- raw_data(fit, needed_by)
  scored <- scored_parameters(fit)
  list(
    rows = which(fit_weights(fit) > 0),
    clusters = function(cluster) {
      if (is.language(cluster)) abort("a gkw_fit has no data frame: give `cluster` as a vector")
      as_clusters(cluster, length(x))
    },
    refit = function(rows, factors, start) {
      weights <- if (is.null(factors)) fit$weights[rows] else fit_weights(fit)[rows] * factors
      update(fit, x = x[rows], weights = weights, start = start)
    },
    estimates = function(fit) {
      unknown <- names(coef(fit)) %in% fit$ridge | fit$status == "failed"
      replace(coef(fit), unknown, NA)[scored]
    }
  )
}

reg_resampler <- function(fit) {
  check_independent_rows(fit, "a bootstrap of rows, as in vcovBS() and Boot(),")
  kept <- !is.na(fit$coefficients)
  list(
    rows = which(row_weights(fit) > 0), clusters = function(cluster) reg_clusters(fit, cluster),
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
  fit$model <- frame_sample(fit$model, rows)
  if (!is.null(factors)) fit$model[["(weights)"]] <- factors * row_weights(fit)
  fit$nobs <- sum(row_weights(fit))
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
    found <- further_variables(fit, find_data(fit, env), NULL, variables, env, ids = variables)
    return(as_clusters(found$model[-1], size))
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
