# The two methods that emmeans asks of a model. See ?`gkw_reg-packages`.

grid_mode <- function(fit, mode) {
  check_reg(fit)
  if (is.null(mode)) {
    return(if (has_plain_link(fit$spec)) "link" else "response")
  }
  match_choice(mode, c("link", "response", "mean", "variance", "conditional", end_parts), "mode")
}

# The `offset` argument enters the grid as a covariate of this name.
grid_offset <- "offset_argument"

# emmeans adds the offsets of a linear grid itself. Any other grid has them inside.
grid_terms <- function(fit, mode) {
  parts <- if (mode == "link") fit$parts[1] else fit$parts
  sides <- lapply(unname(parts), function(part) call("(", part$terms[[2]]))
  if ("(offset)" %in% names(fit$model)) sides <- c(sides, call("offset", as.name(grid_offset)))
  env <- environment(attr(fit$model, "terms"))
  terms <- stats::terms(new_formula(NULL, join_calls(sides, "+"), env))
  calls <- as.list(attr(attr(fit$model, "terms"), "predvars"))[-1]
  at <- variable_positions(terms, fit$model)
  variables <- replace(term_variables(terms), !is.na(at), calls[at[!is.na(at)]])
  attr(terms, "predvars") <- as.call(c(quote(list), variables))
  if (mode != "link") attr(terms, "offset") <- NULL
  terms
}

# emmeans adds its own `offset` argument to the finished grid, which is right on the link scale
# alone. It does not pass that argument on to a model's methods, so its callers are asked.
refuse_emmeans_offset <- function(mode) {
  has_offset <- function(at) {
    caller <- sys.function(at)
    (identical(caller, emmeans::emmeans) || identical(caller, emmeans::ref_grid)) &&
      !eval(quote(missing(offset)), sys.frame(at))
  }
  if (any(vapply(seq_len(sys.nframe()), has_offset, NA))) {
    abort(
      "emmeans cannot apply `offset` under mode = \"", mode, "\". Use mode = \"link\", or set the ",
      "offset's variable: at = list(o = 1) for a term offset(o), and at = list(", grid_offset,
      " = 1) for the `offset` argument of gkw_reg()."
    )
  }
}

# nolint start: object_name_linter.

#' @exportS3Method emmeans::recover_data
recover_data.gkw_reg <- function(object, data = NULL, mode = NULL, ...) {
  terms <- grid_terms(object, grid_mode(object, mode))
  if (is.null(data)) {
    data <- covariates(object)
    data[[grid_offset]] <- object$model[["(offset)"]]
    data[["(weights)"]] <- frame_weights(object$model)
    data <- data[is_counted(reg_response(object)), , drop = FALSE]
  } else if ("(offset)" %in% names(object$model)) {
    data[[grid_offset]] <- new_offset(object, data)
  }
  constants <- setdiff(all.vars(terms), c(object$needs, grid_offset))
  # emmeans would take a call in the response, such as Surv(), for a transformation.
  call <- quote(gkw_reg(y ~ 1))
  found <- emmeans::recover_data(call, terms, NULL, data = data, params = constants)
  if (length(setdiff(all.vars(terms), constants)) > 0) {
    found[["(weights)"]] <- data[["(weights)"]][match(row.names(found), row.names(data))]
  }
  found
}

#' @exportS3Method emmeans::emm_basis
emm_basis.gkw_reg <- function(object, trms, xlev, grid, mode = NULL, vcov. = NULL, ...) {
  mode <- grid_mode(object, mode)
  if (mode != "link") refuse_emmeans_offset(mode)
  frame <- grid_frame(object, grid)
  kept <- !is.na(object$coefficients)
  covariance <- grid_covariance(object, vcov.)
  unseen <- if (!all(kept)) qr.Q(qr(unseen_directions(object)))
  basis <- if (mode == "link") {
    first <- chosen_coefficients(object, 1, TRUE)
    list(
      X = dense_design(reg_designs(object, frame)[[1]], nrow(frame)),
      bhat = unname(object$coefficients[first]),
      V = covariance[first[kept], first[kept], drop = FALSE],
      nbasis = if (!all(kept[first])) unseen[first, first[!kept], drop = FALSE],
      misc = link_labels(object$spec)
    )
  } else {
    # Each value is a column with the fixed coefficient 1, beside its slope in each coefficient.
    list(
      X = grid_expansion(object, frame, mode), bhat = c(1, ifelse(unname(kept), 0, NA)),
      V = rbind(0, cbind(0, covariance)), nbasis = if (!all(kept)) rbind(0, unseen), misc = list()
    )
  }
  basis <- without_rows(basis, unsure_rows(object, frame, reg_designs(object, frame), mode))
  if (is.null(basis$nbasis)) basis$nbasis <- matrix(NA)
  c(basis, list(dffun = function(k, dfargs) dfargs$df, dfargs = list(df = test_df(object))))
}

# nolint end

# Makes rows inestimable, by giving each an aliased coefficient of its own.
without_rows <- function(basis, unsure) {
  added <- sum(unsure, na.rm = TRUE)
  if (added == 0) {
    return(basis)
  }
  old <- if (is.null(basis$nbasis)) matrix(0, length(basis$bhat), 0) else basis$nbasis
  basis$nbasis <- rbind(
    cbind(old, matrix(0, nrow(old), added)), cbind(matrix(0, added, ncol(old)), diag(added))
  )
  size <- max(abs(basis$X), 1, na.rm = TRUE)
  basis$X <- cbind(basis$X, size * outer(seq_along(unsure), which(unsure), `==`))
  basis$bhat <- c(basis$bhat, rep(NA, added))
  basis
}

# Covariates that the grid lacks do not affect it, so any value serves.
grid_frame <- function(fit, grid) {
  others <- covariates(fit)[rep(1, nrow(grid)), setdiff(fit$needs, names(grid)), drop = FALSE]
  grid[names(others)] <- others
  fit$model[["(offset)"]] <- NULL
  frame <- new_frame(fit, grid)
  frame[["(offset)"]] <- grid[[grid_offset]]
  frame
}

grid_covariance <- function(fit, given) {
  if (!is.null(given)) {
    return(given_covariance(fit, given))
  }
  covariance <- tcrossprod(fit$root[!is.na(fit$coefficients), , drop = FALSE])
  if (fit$status == "failed") covariance * NA else covariance
}

link_labels <- function(spec) {
  if (spec$target == "parameters") {
    return(list(tran = "log", inv.lbl = interior_parts(spec)[[1]]))
  }
  link <- link_table[[spec$link]]
  own <- list(linkfun = link$link, linkinv = link$inverse, mu.eta = link$slope, name = spec$link)
  list(tran = if (spec$link == "loglog") own else spec$link, inv.lbl = "response")
}

grid_expansion <- function(fit, frame, type) {
  designs <- reg_designs(fit, frame)
  eta <- linear_predictors(fit, frame, designs)
  value <- function(eta) engine_predict(fit$spec, eta, type)
  slopes <- lapply(seq_along(designs), function(part) {
    dense_design(designs[[part]], nrow(eta)) * part_slope(value, eta, part)
  })
  unname(do.call(cbind, c(list(value(eta)), slopes)))
}
