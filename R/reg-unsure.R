# Predictions that depend on a coefficient with no finite estimate. The delta method sees no
# slope where a search has run off, and would report them as certain.

# Returns which of the frame's rows have no standard error, or NULL if all have one.
unsure_rows <- function(fit, frame, designs, type) {
  if (!any(fit$undetermined)) {
    return(NULL)
  }
  owners <- coefficient_parts(fit$parts)
  unsure <- logical(nrow(frame))
  for (part in intersect(parts_behind(fit, type), owners[fit$undetermined])) {
    design <- dense_design(designs[[part]], nrow(frame))
    unsure <- unsure | if (part %in% end_parts) {
      is_beyond_overlap(fit, part, design)
    } else {
      rowSums(design[, fit$undetermined[owners == part], drop = FALSE] != 0) > 0
    }
  }
  unsure | is.na(unsure)
}

# The parts that matter to a type of prediction. Along a ridge of constant shapes the
# distribution stands still, so they matter to the parameters alone, unless `constants`.
parts_behind <- function(fit, type, constants = FALSE) {
  interior <- interior_parts(fit$spec)
  if (type == "link" || type == "response" && has_plain_link(fit$spec)) {
    return(interior[[1]])
  }
  constant <- !constants & vapply(interior, is_constant_part, NA, fit = fit)
  switch(type,
    parameters = interior,
    conditional = interior[!constant],
    zero = ,
    one = end_parts,
    c(interior[!constant], end_parts)
  )
}

# Separation takes log odds past 20 before the search stops.
separated_log_odds <- 15

# The rows with moderate log odds determine those of any row in their span, and of no other.
is_beyond_overlap <- function(fit, part, design) {
  estimates <- coef(fit, part)
  kept <- !is.na(estimates)
  fitted <- model.matrix(fit, part)[is_counted(reg_response(fit)), kept, drop = FALSE]
  moderate <- abs(fitted %*% estimates[kept]) < separated_log_odds
  if (!any(moderate)) {
    return(TRUE)
  }
  # In an orthonormal basis of the columns, their scales and origins do not matter.
  basis <- backsolve(qr.R(qr(fitted, tol = 0)), diag(sum(kept)))
  spectrum <- eigen(crossprod(fitted[moderate, , drop = FALSE] %*% basis), symmetric = TRUE)
  rows <- design[, kept, drop = FALSE] %*% basis
  left <- rows %*% spectrum$vectors[, spectrum$values < aliasing_tolerance^2, drop = FALSE]
  rowSums(left^2) > aliasing_tolerance^2 * rowSums(rows^2)
}
