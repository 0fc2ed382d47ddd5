#' Robust covariances of a fit
#'
#' Methods for `estfun()` and `bread()`, which are registered when package
#' sandwich is loaded. They make its `sandwich()`, `vcovOPG()` and `vcovCL()`
#' work, the last with `cluster` as a vector. `vcovHC()` has the types `"HC0"` and
#' `"HC1"`. `vcovBS()`, and `Boot()` of package car, resample the observations,
#' each with its weight.
#'
#' The covariances are on the scale of [coef()]. They leave out fixed parameters,
#' and delta where a maximum-likelihood fit stops at 0. On a ridge the bread is
#' `NA`, as [vcov()] is, with a warning.
#'
#' As for a `glm`, a row is multiplied by its weight, and sandwich takes it for
#' one independent unit. Only `vcovHC()` takes weights as counts of independent
#' observations. In a penalised fit each row bears its share of the
#' penalty, so the columns still sum to zero.
#'
#' @param x A `gkw_fit` to raw data. A fit to a [gkw_sample()] is an error.
#' @param type String: `"HC0"`, or `"HC1"` to correct for the number of parameters.
#' @param ... Unused.
#' @return `estfun()` returns a matrix of scores, with a row for each observation.
#'   `bread()` returns the covariance times the number of those rows.
#'   `vcovHC()` returns a covariance matrix.
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' fit <- gkw_fit(swiss$Agriculture / 100, "ekw", method = "penalised")
#' sqrt(diag(sandwich::sandwich(fit)))
#' @exportS3Method sandwich::estfun
estfun.gkw_fit <- function(x, ...) { # nolint: object_name_linter.
  values <- raw_data(x, "estfun()")
  chkDots(...)
  weights <- fit_weights(x)
  counted <- weights > 0 # A row of no weight may have no finite score.
  scores <- matrix(0, length(values), length(x$coefficients))
  scores[counted, ] <- weights[counted] * unit_scores(x, values[counted])
  colnames(scores) <- names(x$coefficients)
  sweep(scores, 2, fit_units(x), "/")[, scored_parameters(x), drop = FALSE]
}

#' @rdname estfun.gkw_fit
#' @exportS3Method sandwich::bread
bread.gkw_fit <- function(x, ...) { # nolint: object_name_linter.
  n <- length(raw_data(x, "bread()"))
  chkDots(...)
  if (x$status == "ridge") {
    warn(
      "a fit on a ridge has no robust covariance",
      if (!is_penalised(x)) ": refit with method = \"penalised\"",
      class = "gkw_ridge"
    )
  }
  scored <- scored_parameters(x)
  n * vcov(x)[scored, scored, drop = FALSE]
}

#' @rdname estfun.gkw_fit
#' @exportS3Method sandwich::vcovHC
vcovHC.gkw_fit <- function(x, type = "HC0", ...) { # nolint: object_name_linter.
  chkDots(...)
  counted_sandwich(x, estfun.gkw_fit(x), x$weights, type)
}

# The sandwich of a `model` whose rows of `scores` each stand for `counts` observations.
counted_sandwich <- function(model, scores, counts, type) {
  corrected <- match_choice(type, c("HC", "HC0", "HC1"), "type") == "HC1"
  if (!is.null(counts)) scores <- scores / sqrt(replace(counts, counts == 0, 1))
  meat <- crossprod(scores) / nrow(scores) / (1 - corrected * ncol(scores) / model$nobs)
  sandwich::sandwich(model, meat. = meat)
}

scored_parameters <- function(fit) {
  setdiff(free_parameters(fit), if (fit$status == "boundary") "delta")
}

# The methods that sandwich asks of a regression. See ?`gkw_reg-packages`.

# nolint start: object_name_linter.

#' @exportS3Method sandwich::estfun
estfun.gkw_reg <- function(x, ...) {
  check_independent_rows(x, "sandwich's row scores, estfun(),")
  refuse_smooths(x, "sandwich's estfun()", smooth_sandwich_advice)
  chkDots(...)
  row_scores(x)
}

# A sandwich would leave out the bias that smoothing brings, which the model's own errors allow for.
smooth_sandwich_advice <- "For robust errors of the plain terms, use sandwich::vcovBS()."

row_scores <- function(x) {
  rows <- engine_rows(x)
  eta <- linear_predictors(x, designs = rows$designs)
  gradient <- engine_scores(x$spec, rows, eta, x$penalty)$gradient
  gradient <- replace(gradient * row_weights(x), row_weights(x) == 0, 0)
  scores <- do.call(cbind, lapply(seq_along(rows$designs), function(part) {
    dense_design(rows$designs[[part]], nrow(eta)) * gradient[, part]
  }))
  dimnames(scores) <- list(row.names(x$model), names(x$coefficients))
  scores[, !is.na(x$coefficients), drop = FALSE]
}

# NA on the diagonal alone reaches only that coefficient's row and column of a sandwich.
#' @exportS3Method sandwich::bread
bread.gkw_reg <- function(x, ...) {
  check_independent_rows(x, "sandwich's bread()")
  refuse_smooths(x, "sandwich's bread()", smooth_sandwich_advice)
  kept <- !is.na(coef(x))
  chkDots(...)
  bread <- nrow(x$model) * tcrossprod(x$root)
  diag(bread)[is_unknown(x)] <- NA
  dimnames(bread) <- list(names(kept), names(kept))
  bread[kept, kept, drop = FALSE]
}

#' @exportS3Method sandwich::vcovHC
vcovHC.gkw_reg <- function(x, type = "HC0", ...) {
  chkDots(...)
  counted_sandwich(x, estfun.gkw_reg(x), frame_weights(x$model), type)
}

# nolint end

# sandwich finds clusters through expand.model.frame(), which would evaluate `|` as a logical or.
# To drop the same rows as the fit did, it needs every variable in one plain sum. It evaluates the
# call's `data` in the formula's environment.
expandable_formula <- function(fit, clusters = NULL) {
  extras <- list(fit$call$weights, fit$call$offset)
  wrapped <- lapply(extras[c("(weights)", "(offset)") %in% names(fit$model)], function(extra) {
    call("I", extra)
  })
  terms <- attr(fit$model, "terms")
  whole <- new_formula(terms[[2]], join_calls(c(terms[[3]], wrapped), "+"), scope_of_data(fit))
  if (inherits(clusters, "formula") && is.name(fit$call$data)) code_clusters(fit, whole, clusters)
  whole
}

# sandwich compares the bits of ids, and pastes them for two-way clusters. So in its copy of the
# data, which is in the environment of `formula`, ids that no call reads become codes.
code_clusters <- function(fit, formula, clusters) {
  scope <- environment(formula)
  data <- eval(fit$call$data, scope)
  variables <- c(term_variables(stats::terms(formula)), term_variables(stats::terms(clusters)))
  read <- all.vars(as.expression(c(Filter(is.call, variables), fit$call$subset)))
  if (is.data.frame(data)) {
    for (name in setdiff(intersect(all.vars(clusters), names(data)), read)) {
      data[[name]] <- id_codes(data[[name]], name)
    }
    assign(as.character(fit$call$data), data, scope)
  }
}

cluster_advice <- "Give it as a vector, with a value for each row of model.frame(fit)."

# An environment in which the call's `data` has the fit's rows, in the fit's order.
scope_of_data <- function(fit) {
  found <- find_data(fit)
  scope <- new.env(parent = fit_scope(fit))
  data <- fit$call$data
  if (isTRUE(found$kept) && is.name(data)) {
    assign(as.character(data), found$data, scope)
  } else if (isTRUE(found$kept) && identical(data, quote(X[[i]]))) {
    list2env(list(X = list(found$data), i = 1), scope)
  } else if (is.null(found) || found$kept) {
    abort(
      "the fit's data cannot be found from its call, to read another variable. ", cluster_advice
    )
  }
  rows <- unchanged_rows(fit, found)
  if (is.unsorted(rows)) assign(as.character(data), found$data[rows, , drop = FALSE], scope)
  scope
}

# Where the fit's rows are in the data `found`, or NULL after `subset`.
unchanged_rows <- function(fit, found) {
  if (!found$same || !is.null(fit$call$subset) && !gives_same_frame(fit, found$data)) {
    # sandwich would suppress a warning.
    abort(
      "the fit's data has changed since it was made, so another variable read from there may be ",
      "of other rows. ", cluster_advice,
      class = "gkw_changed_data"
    )
  }
  rows <- if (is.null(fit$call$subset)) rows_in(fit, found$data)$rows
  if (is.unsorted(rows) && !is.name(fit$call$data)) {
    abort("the fit's data has been sorted since. ", cluster_advice, class = "gkw_changed_data")
  }
  rows
}
