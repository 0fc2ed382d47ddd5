# The members of an average. Each holds only its estimates, and borrows the average's data.

# `found` has Java's fields for one member of the average `fit`.
new_member <- function(found, fit) {
  spec <- fit$spec
  if (found$shape != "phi") {
    spec[c("family", "target", "shape")] <- list("gkw", "quantile", found$shape)
  }
  spec$mirrored <- found$mirrored == 1
  member <- list(spec = spec, varying = found$varying == 1)
  if (found$dominating_count > 0) {
    member$dominating <- list(count = found$dominating_count, rows = found$dominating_rows)
  }
  names <- coefficient_names(member_parts(member, fit$parts))
  root <- matrix(found$root, length(names))
  undetermined <- stats::setNames(found$undetermined == 1, names)
  aliased <- is.nan(found$coefficients)
  c(member, list(
    coefficients = stats::setNames(replace(found$coefficients, aliased, NA), names),
    se = stats::setNames(replace(sqrt(rowSums(root^2)), aliased | undetermined, NA), names),
    root = root, undetermined = undetermined, loglik = found$loglik, status = found$status
  ))
}

# Lays out the average's `parts`, or its designs, as a member's. The others are `constant`.
member_parts <- function(member, parts, constant = new_part(intercept_terms, NULL)) {
  interior <- interior_parts(member$spec)
  own <- stats::setNames(rep(list(constant), length(interior)), interior)
  shared <- if (member$varying) 1:2 else 1
  own[shared] <- parts[shared]
  c(own, parts[-(1:2)])
}

# A member with the average's data, for the internal functions that take a regression.
member_fit <- function(member, fit) {
  view <- unclass(fit)
  view$parts <- member_parts(member, fit$parts)
  view[names(member)] <- member
  view$family <- member$spec$family
  view$format_version <- format_versions[["gkw_reg"]]
  view[setdiff(estimate_fields, names(view))] <- FALSE # It is not cut off; the rest are unused.
  structure(view, class = "gkw_reg")
}

# A member that has every covariate which any has.
widest_member <- function(fit) {
  member_fit(fit$members[[which.max(vapply(fit$members, `[[`, NA, "varying"))]], fit)
}

# The rows of `frame`, as the `cases` of predict_cases(). The members share each block's designs.
average_cases <- function(fit, frame) {
  fits <- lapply(fit$members, member_fit, fit)
  list(
    size = nrow(frame), names = row.names(frame), mixed = TRUE,
    width = sum(lengths(lapply(fits, `[[`, "coefficients"))),
    renamed = c(response = "median", conditional = "inside_median"),
    members = function(rows, errors) {
      block <- frame_block(frame, rows)
      designs <- reg_designs(fit, block)
      unname(Map(function(member, weight) {
        c(reg_member(member, block, TRUE, member_parts(member, designs, NULL)), weight = weight)
      }, fits, fit$ranking$weight))
    }
  )
}

# A far row, or a location or mass with no finite estimate, is the data's doing. So one member
# tells of each.
average_troubles <- function(fit) {
  pulled <- Find(function(member) !is.null(member[["dominating"]]), fit$members)
  loose <- Find(function(member) any(member$undetermined), fit$members)
  troubles <- NULL
  if (!is.null(loose)) {
    troubles <- reg_troubles(member_fit(loose[names(loose) != "dominating"], fit))
    troubles[] <- paste(troubles, "Predictions leave out the error of those coefficients.")
  }
  c(troubles, gkw_leverage = if (!is.null(pulled)) describe_dominating(member_fit(pulled, fit)))
}
