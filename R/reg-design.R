# Design matrices and offsets, which a fit makes again from its frame, and what aliasing leaves
# unknown.

check_contrasts <- function(contrasts, frame) {
  if (length(contrasts) > 0 && (!is.list(contrasts) || is.null(names(contrasts)))) {
    abort("`contrasts` must be a named list, such as list(group = \"contr.sum\")")
  }
  absent <- listed(setdiff(names(contrasts), names(frame)))
  if (nzchar(absent)) warn_no_effect("`contrasts` names ", absent, ", which the model lacks")
  contrasts
}

# Returns NULL for an intercept alone, as the engine takes it.
part_design <- function(terms, frame, contrasts) {
  if (length(attr(terms, "term.labels")) == 0 && attr(terms, "intercept") == 1) {
    return(NULL)
  }
  if (length(contrasts) > 0) {
    contrasts <- contrasts[names(contrasts) %in% names(frame)[variable_positions(terms, frame)]]
  }
  withCallingHandlers(
    stats::model.matrix(terms, frame, if (length(contrasts) > 0) contrasts),
    error = function(e) {
      single <- names(Filter(function(x) nlevels(x) == 1, frame))
      abort("the design matrix cannot be built: ", if (length(single) > 0) {
        paste(listed(single), "has only one level among the rows to fit")
      } else {
        conditionMessage(e)
      })
    }
  )
}

new_part <- function(terms, design) {
  part <- list(
    terms = terms, contrasts = attr(design, "contrasts"),
    columns = if (is.null(design)) "(Intercept)" else as.character(dimnames(design)[[2]]),
    assign = if (is.null(design)) 0L else attr(design, "assign")
  )
  part$smooths <- attr(design, "smooths")
  part
}

reg_designs <- function(fit, frame = fit$model) lapply(fit$parts, part_matrix, frame)

dense_design <- function(design, rows) if (is.null(design)) matrix(1, rows, 1) else design

# Each part takes its own offset() terms, and the first also the argument.
part_offset <- function(part, fit, frame = fit$model) {
  terms <- fit$parts[[part]]$terms
  offsets <- attr(terms, "offset")
  columns <- c(
    if (!is.null(offsets)) variable_positions(terms, frame)[offsets],
    if (part == names(fit$parts)[[1]]) which(names(frame) == "(offset)")
  )
  if (length(columns) == 0) {
    return(NULL)
  }
  Reduce(`+`, lapply(columns, function(column) {
    values <- as_doubles(.subset2(frame, column), "offset")
    if (length(values) != nrow(frame)) abort("an offset must have one value for each row")
    as.vector(values)
  }))
}

# Returns the engine's `rows`.
engine_rows <- function(fit, response = reg_response(fit), designs = reg_designs(fit)) {
  offsets <- lapply(stats::setNames(nm = names(fit$parts)), part_offset, fit)
  groupings <- engine_groupings(fit$random, fit$model)
  c(without_ignored(response), list(
    designs = designs, offsets = offsets, groupings = groupings, smooths = part_smooths(fit)
  ))
}

# The extremes find a bad value without the copy that is.finite() would make.
check_finite <- function(rows, frame) {
  for (values in c(rows$designs, rows$offsets, lapply(rows$groupings, `[[`, "columns"))) {
    if (is.finite(min(values, 0) + max(values, 0))) next
    bad <- as.matrix(!is.finite(values))
    where <- if (is.matrix(values)) listed(colnames(bad)[colSums(bad) > 0]) else "the offset"
    abort_data(
      "covariates and offsets must be finite, but ", where, " is infinite or missing in ",
      name_rows(frame, which(rowSums(bad) > 0))
    )
  }
}

# The name of the part that each coefficient belongs to.
coefficient_parts <- function(parts) rep(names(parts), lengths(lapply(parts, `[[`, "columns")))

# Names in every part but the first start with the part's own.
with_prefix <- function(names, owners, parts) {
  later <- owners != names(parts)[[1]]
  replace(as.character(names), later, sprintf("(%s)_%s", owners[later], names[later]))
}

coefficient_names <- function(parts) {
  columns <- unlist(lapply(parts, `[[`, "columns"), use.names = FALSE)
  with_prefix(columns, coefficient_parts(parts), parts)
}

# Returns a matrix with a row for each of the frame's, and a column for each part. Random effects
# are at their modes for the fit's own rows, and are 0 in any `frame` that is given.
linear_predictors <- function(fit, frame = fit$model, designs = reg_designs(fit, frame)) {
  own_effects <- is_mixed(fit) && missing(frame)
  estimates <- replace(unname(fit$coefficients), is.na(fit$coefficients), 0)
  owners <- coefficient_parts(fit$parts)
  eta <- matrix(0, nrow(frame), length(designs))
  for (i in seq_along(designs)) {
    part <- names(fit$parts)[[i]]
    own <- estimates[owners == part]
    values <- if (is.null(designs[[i]])) own else designs[[i]] %*% own
    offset <- part_offset(part, fit, frame)
    eta[, i] <- if (is.null(offset)) values else values + offset
  }
  if (own_effects) {
    eta[, 1] <- engine_predict(fit$spec, eta, "link", groupings = own_groupings(fit))
  }
  eta
}

# What a fit with aliased coefficients cannot estimate.

# Returns columns that span the changes of coefficients which no fitted row sees.
unseen_directions <- function(fit) {
  aliased <- is.na(fit$coefficients)
  owners <- coefficient_parts(fit$parts)
  directions <- diag(length(aliased))[, aliased, drop = FALSE]
  for (name in unique(owners[aliased])) {
    rows <- part_rows(fit, name)
    design <- rbind(model.matrix(fit, name)[rows, , drop = FALSE], penalty_rows(fit, name))
    lost <- aliased[owners == name]
    # The engine has judged the rank, so no further column may be dropped here.
    kept <- qr(design[, !lost, drop = FALSE], tol = 0)
    directions[owners == name & !aliased, owners[aliased] == name] <-
      -qr.coef(kept, design[, lost, drop = FALSE])
  }
  directions
}

# Rounding leaves a row that keeps the aliasing far below this, relative to its terms.
aliasing_tolerance <- 1e-6

warn_of_inestimable <- function(fit, frame) {
  if (!anyNA(fit$coefficients)) {
    return()
  }
  directions <- unseen_directions(fit)
  rows <- do.call(cbind, lapply(reg_designs(fit, frame), dense_design, nrow(frame)))
  size <- abs(rows) %*% abs(directions) + aliasing_tolerance * rowSums(abs(rows))
  broken <- which(rowSums(abs(rows %*% directions) > aliasing_tolerance * size) > 0)
  if (length(broken) > 0) {
    warn(
      "the data do not determine the prediction for ", name_rows(frame, broken), " of `newdata`, ",
      "which takes an aliased coefficient as 0: ", listed(names(which(is.na(fit$coefficients)))),
      class = "gkw_inestimable"
    )
  }
}
