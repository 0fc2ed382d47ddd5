#' The influence of each row on a regression
#'
#' `dfbeta()` is the estimates less those without the row, by one step from the
#' row's scores: `g V`, where `g` is its row of `sandwich::estfun()` and `V` is
#' [vcov()]. `dfbetas()` divides that by the standard errors. Cook's distance is
#' `g V g'`, over the number of coefficients. All three cover every part. One step
#' understates the change for a row of high leverage, so refit without the worst.
#'
#' `hatvalues()` gives the leverage of each row on the first part: the diagonal of
#' the hat matrix, weighted by each row's expected information about its linear
#' predictor. The values sum to that part's number of coefficients. With a constant
#' precision, those of `"beta"` are betareg's. A row at an end has none, unless
#' the ends are ordered. A rounded or censored row is given the information of an exact one.
#'
#' A [smooth][gkw_reg-smooths] counts by its effective degrees of freedom, and keeps its `sp`.
#' As for a `glm`, leaving out a row leaves out all of its weight. With random
#' effects the rows are not independent, and these functions are errors.
#'
#' @param model A `gkw_reg`.
#' @param ... Unused.
#' @return `hatvalues()` and `cooks.distance()` return a vector with a value for
#'   each row. The others return a matrix with a column for each coefficient that
#'   is not aliased, which is `NA` if that has no standard error.
#' @seealso [plot.gkw_reg()], with `which = "influence"`.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' tail(sort(cooks.distance(fit)), 3)
#' tail(sort(hatvalues(fit)), 3)
#' dfbetas(fit)["V. De Geneve", ]
#' @importFrom stats hatvalues
#' @export
hatvalues.gkw_reg <- function(model, ...) {
  check_influence(model, "hatvalues()")
  chkDots(...)
  rows <- which(part_rows(model, names(model$parts)[[1]]))
  information <- row_information(model$spec, linear_predictors(model)[rows, , drop = FALSE])
  information <- information * row_weights(model)[rows]
  if (!all(is.finite(information))) {
    abort("the leverages cannot be found: some rows are beyond what doubles can hold")
  }
  design <- sqrt(information) * model.matrix(model)[rows, , drop = FALSE]
  design <- rbind(design, penalty_rows(model, names(model$parts)[[1]]))
  design <- design[, !is.na(coef(model, 1)), drop = FALSE]
  leverages <- stats::setNames(numeric(nrow(model$model)), row.names(model$model))
  # The engine has judged the rank, so no further column may be dropped here.
  leverages[rows] <- rowSums(qr.Q(qr(design, tol = 0))^2)[seq_along(rows)]
  stats::naresid(model$na.action, leverages)
}

#' @rdname hatvalues.gkw_reg
#' @importFrom stats cooks.distance
#' @export
cooks.distance.gkw_reg <- function(model, ...) {
  check_influence(model, "cooks.distance()")
  chkDots(...)
  stats::naresid(model$na.action, row_distances(model))
}

#' @rdname hatvalues.gkw_reg
#' @importFrom stats dfbeta
#' @export
dfbeta.gkw_reg <- function(model, ...) {
  check_influence(model, "dfbeta()")
  chkDots(...)
  kept <- !is.na(model$coefficients)
  changes <- tcrossprod(whitened_scores(model), model$root[kept, , drop = FALSE])
  colnames(changes) <- names(which(kept))
  changes[, is.na(standard_errors(model))[kept]] <- NA
  stats::naresid(model$na.action, changes)
}

#' @rdname hatvalues.gkw_reg
#' @importFrom stats dfbetas
#' @export
dfbetas.gkw_reg <- function(model, ...) {
  sweep(dfbeta(model, ...), 2, standard_errors(model)[!is.na(model$coefficients)], "/")
}

has_influence <- function(fit) !is_mixed(fit) && fit$status != "failed"

check_influence <- function(fit, needed_by) {
  check_independent_rows(fit, needed_by)
  if (fit$status == "failed") abort(needed_by, " needs a fit that has converged")
}

# The rows' scores times the root of the covariance.
whitened_scores <- function(fit) {
  row_scores(fit) %*% fit$root[!is.na(fit$coefficients), , drop = FALSE]
}

row_distances <- function(fit) rowSums(whitened_scores(fit)^2) / effective_count(fit)

# Nodes of the trapezoid rule over a response's normal score. These give about nine digits.
information_nodes <- seq(-6.75, 6.75, by = 0.75)

# The expected square of each row's score for its first linear predictor.
row_information <- function(spec, eta) {
  inside <- interior_model(spec, eta)
  # Only ordered ends have a score in that predictor.
  whole <- if (is_ordered(spec)) list(spec = replace(spec, "step", 0), eta = eta) else inside
  square <- function(lower, upper = NULL) {
    engine_scores(whole$spec, list(lower = lower, upper = upper), whole$eta)$gradient[, 1]^2
  }
  weights <- stats::dnorm(information_nodes) / sum(stats::dnorm(information_nodes))
  information <- 0
  for (k in seq_along(weights)) {
    y <- engine_predict(inside$spec, inside$eta, "quantile", stats::pnorm(information_nodes[[k]]))
    # A quantile that rounds to an end stands for all the values that do.
    squares <- square(pmin(y, 1 - .Machine$double.eps), pmax(y, .Machine$double.xmin))
    information <- information + weights[[k]] * squares
  }
  within <- information
  for (end in end_parts[unlist(whole$spec[end_parts])]) {
    at_end <- square(rep(as.double(end == "one"), nrow(eta)))
    information <- information + engine_predict(whole$spec, eta, end) * (at_end - within)
  }
  information
}
