# The methods that emmeans asks of a model, and the estimates of its grid. See ?`gkw_reg-packages`.

# Returns the `mode` of the grid, and the `part` whose linear predictor it is under "link".
grid_request <- function(fit, mode, component, ...) {
  part <- match_component(fit, if (is.null(component)) 1 else component, ...)
  for (name in intersect(...names(), c("tau", "quantile"))) {
    abort("emmeans cannot change `", name, "`: refit with update(fit, tau = )")
  }
  if (is.null(mode)) {
    mode <- if (has_plain_link(fit$spec) || !is.null(component)) "link" else "response"
  }
  modes <- c("link", "response", "mean", "variance", "conditional", end_parts, "marginal")
  mode <- match_choice(mode, modes, "mode")
  if (mode == "marginal") check_mixed(fit, "mode = \"marginal\"")
  if (mode != "link" && !is.null(component)) {
    abort(
      "`component` gives one part's linear predictor, so it does not go with mode = \"", mode,
      "\". To invert its link, use type = \"response\"."
    )
  }
  list(mode = mode, part = part)
}

# nolint start: object_name_linter.

# Both methods are given every argument that is meant for emmeans itself.
#' @exportS3Method emmeans::recover_data
recover_data.gkw_reg <- function(object, data = NULL, mode = NULL, ..., component = NULL) {
  # emmeans would blame the data for an error here, so a bad request is left to emm_basis().
  request <- tryCatch(grid_request(object, mode, component), gkw_error = function(e) {
    grid_request(object, "response", NULL)
  })
  terms <- grid_terms(with_codes_as_numbers(object), request)
  data <- grid_data(object, data)
  # emmeans' own reading takes a string, as in relevel(k, "b"), for a variable too.
  constants <- setdiff(emmeans::.all.vars(terms), c(object$needs, grid_offset, "1"))
  # emmeans would take a call in the response, such as Surv(), for a transformation.
  call <- quote(gkw_reg(y ~ 1))
  found <- emmeans::recover_data(call, terms, NULL, data = data, params = constants)
  weights <- data[["(weights)"]]
  if (is.null(weights) || !any(all.vars(terms) %in% names(data))) {
    return(found)
  }
  with_weighted_means(found, weights[match(row.names(found), row.names(data))])
}

#' @exportS3Method emmeans::emm_basis
emm_basis.gkw_reg <- function(object, trms, xlev, grid, mode = NULL, vcov. = NULL, ...,
                              component = NULL) {
  request <- grid_request(object, mode, component, ...)
  check_ggemmeans(object)
  if (request$mode == "marginal") object <- with_variance_errors(object)
  frame <- grid_frame(object, grid, request$mode == "marginal")
  # The rows that an undetermined coefficient reaches are left out, so it needs no NA here.
  if (is.null(vcov.)) vcov. <- vcov(replace(object, "undetermined", FALSE))
  covariance <- given_covariance(object, vcov.)
  unseen <- if (anyNA(object$coefficients)) qr.Q(qr(unseen_directions(object)))
  basis <- if (request$mode == "link") {
    linear_basis(object, frame, request$part, covariance, unseen)
  } else {
    prediction_basis(object, frame, request$mode, covariance, unseen)
  }
  if (is.null(basis$nbasis)) basis$nbasis <- matrix(NA)
  basis$misc$initMesg <- describe_grid(object$spec, request)
  basis$dfargs$df <- test_df(object)
  # emmeans takes this function out of our namespace. It alone is called during joint tests.
  basis$dffun <- function(k, dfargs) {
    if (!is.null(dfargs$on_test)) dfargs$on_test()
    dfargs$df
  }
  basis
}

# nolint end

# `unseen` spans the changes of coefficients that no fitted row sees, if there are any.
linear_basis <- function(fit, frame, part, covariance, unseen) {
  kept <- !is.na(fit$coefficients)
  own <- chosen_coefficients(fit, part, TRUE)
  designs <- reg_designs(fit, frame)
  basis <- list(
    X = dense_design(designs[[part]], nrow(frame)), bhat = unname(fit$coefficients[own]),
    V = covariance[own[kept], own[kept], drop = FALSE],
    nbasis = if (!all(kept[own])) unseen[own, own[!kept], drop = FALSE],
    misc = link_labels(fit$spec, part)
  )
  fit$undetermined <- fit$undetermined & own
  type <- if (part %in% end_parts) part else "parameters"
  with_inestimable_rows(basis, unsure_rows(fit, frame, designs, type))
}

# Each value is a column with the fixed coefficient 1, beside its slope in each coefficient. A mean
# over all groups has further slopes, in the standard normal errors of the effects' variances.
prediction_basis <- function(fit, frame, type, covariance, unseen) {
  check_no_grid_offset()
  if (type == "marginal") type <- "mean"
  cases <- reg_cases(fit, frame, effects = list(groupings = attr(frame, "groupings")))
  count <- length(fit$coefficients)
  slopes <- engine_slopes(cases$members(seq_len(cases$size), TRUE)[[1]], type, count)
  further <- ncol(slopes) - count
  own <- 1 + seq_len(nrow(covariance))
  joint <- diag(rep(0:1, c(max(own), further)))
  joint[own, own] <- covariance
  basis <- list(
    X = cbind(evaluate_cases(cases, type), slopes), V = joint,
    bhat = c(1, 0 * unname(fit$coefficients), numeric(further)),
    nbasis = if (!is.null(unseen)) rbind(0, unseen, matrix(0, further, ncol(unseen))),
    misc = list(postGridHook = check_no_nuisance, estHook = grid_estimates),
    dfargs = list(on_test = confounded_test_watch())
  )
  unsure <- unsure_rows(fit, frame, reg_designs(fit, frame), type)
  # Tests must leave out a quantile near a mass too, but grid_estimates() still shows its value.
  steep <- if (is_mixture_quantile(fit, type)) steep_rows(fit, frame, type, unsure)
  basis$misc$steep_rows <- sum(steep)
  with_inestimable_rows(with_inestimable_rows(basis, unsure), steep)
}

# Finds the rows, apart from those already `unsure`, that have no error for being near a mass.
steep_rows <- function(fit, frame, type, unsure) {
  found <- predict_cases(prediction_request(type, NULL, TRUE, "none", 0.95), reg_cases(fit, frame))
  replace(is.na(found$se.fit) & !is.na(found$fit) & fit$status != "failed", unsure, FALSE)
}

# emmeans' `postGridHook`. It has averaged the columns of a nuisance factor, as if they were linear.
check_no_nuisance <- function(object, ...) {
  if (length(object@roles$nuisance) > 0) {
    abort("`nuisance` suits a linear predictor alone: leave it out, or use mode = \"link\"")
  }
  object
}

refuse_grid_offset <- function() {
  abort(
    "emmeans cannot apply `offset` to a grid of predictions. Use mode = \"link\", or set the ",
    "offset's variable: at = list(o = 1) for a term offset(o), and at = list(", grid_offset,
    " = 1) for the `offset` argument of gkw_reg()."
  )
}

# emmeans' `estHook`, which alone sees an offset given to a stored grid. Returns the estimate,
# standard error and degrees of freedom of each row on display.
grid_estimates <- function(object, tol = 1e-8, ...) {
  if (".offset." %in% names(object@grid)) refuse_grid_offset()
  rows <- object@linfct
  if (length(object@misc$display) == nrow(rows)) rows <- rows[object@misc$display, , drop = FALSE]
  known <- !is.na(object@bhat)
  unseen <- object@nbasis[, seq_len(ncol(object@nbasis) - object@misc$steep_rows), drop = FALSE]
  t(apply(rows, 1, function(row) {
    if (anyNA(row) || !estimability::is.estble(row, unseen, tol)) {
      return(rep(NA_real_, 3))
    }
    has_error <- estimability::is.estble(row, object@nbasis, tol)
    row <- row[known]
    used <- row != 0
    variance <- if (has_error) sum(tcrossprod(row[used]) * object@V[used, used]) else NA
    c(sum(row * object@bhat[known]), sqrt(variance), object@dffun(row, object@dfargs))
  }))
}

# The note under a result, or NULL for the first part of a model with no masses.
describe_grid <- function(spec, request) {
  centre <- describe_centre(spec)
  ends <- paste(c(0, 1)[unlist(spec[end_parts])], collapse = " and ")
  whole <- if (is_inflated(spec)) paste("mixture, which includes the mass at", ends) else "response"
  inside <- if (is_inflated(spec)) " of the values inside (0, 1)"
  what <- switch(request$mode,
    link = if (request$part %in% end_parts) {
      paste("odds of", match(request$part, end_parts) - 1, "against a value inside (0, 1)")
    } else if (request$part != interior_parts(spec)[[1]] || !has_plain_link(spec)) {
      paste0(if (request$part == "quantile") centre else request$part, inside)
    },
    response = paste(centre, "of the", whole),
    conditional = paste0(centre, inside),
    zero = "probability of 0",
    one = "probability of 1",
    marginal = paste0("mean of the ", whole, ", over all groups"),
    paste(request$mode, "of the", whole)
  )
  if (!is.null(what)) paste("Results describe the", what)
}

# Makes rows inestimable, by giving each an aliased coefficient of its own.
with_inestimable_rows <- function(basis, unsure) {
  added <- sum(unsure, na.rm = TRUE)
  if (added == 0) {
    return(basis)
  }
  old <- matrix(as.double(basis$nbasis), length(basis$bhat))
  own <- rbind(matrix(0, nrow(old), added), diag(added))
  basis$nbasis <- cbind(rbind(old, matrix(0, added, ncol(old))), own)
  size <- max(abs(basis$X), 1, na.rm = TRUE)
  basis$X <- cbind(basis$X, size * outer(seq_along(unsure), which(unsure), `==`))
  basis$bhat <- c(basis$bhat, rep(NA, added))
  basis
}

link_labels <- function(spec, part) {
  if (part %in% end_parts) {
    both <- spec$zero && spec$one
    list(tran = if (both) "log" else "logit", inv.lbl = if (both) "odds" else "prob")
  } else if (part %in% c("quantile", "mean")) {
    link <- link_table[[spec$link]]
    own <- list(linkfun = link$link, linkinv = link$inverse, mu.eta = link$slope, name = spec$link)
    list(tran = if (spec$link == "loglog") own else spec$link, inv.lbl = "response")
  } else {
    own <- list(linkfun = log1p, linkinv = expm1, mu.eta = exp, name = "log(delta + 1)")
    list(tran = if (part == "delta") own else "log", inv.lbl = part)
  }
}
