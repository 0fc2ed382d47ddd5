# The methods that sandwich asks of a regression. See ?`gkw_reg-packages`.

# nolint start: object_name_linter.

#' @exportS3Method sandwich::estfun
estfun.gkw_reg <- function(x, ...) {
  check_independent_rows(x, "sandwich's row scores, estfun(),")
  chkDots(...)
  rows <- engine_rows(x)
  eta <- linear_predictors(x, designs = rows$designs)
  gradient <- engine_scores(x$spec, rows, eta, x$penalty)$gradient
  if (!is.null(rows$weights)) {
    gradient <- gradient * rows$weights
    gradient[rows$weights == 0, ] <- 0
  }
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
