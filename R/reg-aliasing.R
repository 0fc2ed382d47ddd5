# What a fit with aliased coefficients cannot estimate.

# Returns columns that span the changes of coefficients which no fitted row sees.
unseen_directions <- function(fit) {
  aliased <- is.na(fit$coefficients)
  owners <- coefficient_parts(fit$parts)
  directions <- diag(length(aliased))[, aliased, drop = FALSE]
  for (name in unique(owners[aliased])) {
    part <- fit$parts[[name]]
    rows <- if (name %in% end_parts) is_counted(reg_response(fit)) else interior_rows(fit)
    design <- part_design(part$terms, fit$model, part$contrasts)[rows, , drop = FALSE]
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

warn_of_inestimable <- function(fit, frame, designs) {
  if (!anyNA(fit$coefficients)) {
    return()
  }
  directions <- unseen_directions(fit)
  rows <- do.call(cbind, lapply(designs, dense_design, nrow(frame)))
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
