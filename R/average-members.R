# The members of an average. Each holds only its estimates, and borrows the average's data.
#
# A smooth twin also has the average's `curves` in its first part, and if it is varying in its
# second. Each curve has its `part` and `column` by position, its `knots`, and the `names` of its
# bends. Those follow the part's own columns.

# `found` has Java's fields for one member of the average `fit`.
new_member <- function(found, fit) {
  spec <- fit$spec
  if (found$shape != "phi") {
    spec[c("family", "target", "shape")] <- list("gkw", "quantile", found$shape)
  }
  spec$mirrored <- found$mirrored == 1
  member <- list(spec = spec, varying = found$varying == 1, curved = found$smooth == 1)
  if (found$dominating_count > 0) {
    member$dominating <- list(count = found$dominating_count, rows = found$dominating_rows)
  }
  parts <- member_parts(member, if (member$curved) curved_parts(fit) else fit$parts)
  if (!member$curved) member$smooths <- smooth_table(part_smooths(list(parts = parts)), found)
  names <- coefficient_names(parts)
  root <- matrix(found$root, length(names))
  undetermined <- stats::setNames(found$undetermined == 1, names)
  estimates <- found$coefficients
  aliased <- is.nan(estimates)
  # A column that has left the spread has a coefficient of 0 by choice, which any new row can use.
  if (member$varying) {
    estimates[length(parts[[1]]$columns) + match(fit$not_in_spread, parts[[2]]$columns)] <- 0
  }
  c(member, list(
    coefficients = stats::setNames(replace(estimates, is.nan(estimates), NA), names),
    se = stats::setNames(replace(sqrt(rowSums(root^2)), aliased | undetermined, NA), names),
    root = root, undetermined = undetermined, loglik = found$loglik, status = found$status
  ))
}

is_curved <- function(member) isTRUE(member[["curved"]])

straight_members <- function(fit) Filter(Negate(is_curved), fit$members)

new_curves <- function(found, parts) {
  knots <- matrix(found$curve_knots, ncol = length(found$curve_parts))
  lapply(seq_along(found$curve_parts), function(i) {
    curve <- list(part = found$curve_parts[[i]], column = found$curve_columns[[i]])
    covariate <- parts[[curve$part]]$columns[[curve$column]]
    names <- sprintf("curve(%s).%d", covariate, seq_len(found$bends))
    c(curve, list(knots = knots[, i], names = names))
  })
}

curved_parts <- function(fit) {
  Reduce(function(parts, curve) {
    parts[[curve$part]]$columns <- c(parts[[curve$part]]$columns, curve$names)
    parts
  }, fit$curves, fit$parts)
}

curved_designs <- function(fit, designs) {
  Reduce(function(designs, curve) {
    x <- designs[[curve$part]][, curve$column]
    # A row that has no prediction gets that from its own column.
    x[!is.finite(x)] <- curve$knots[[1]]
    bends <- call_with_fields("regression", list(task = "bends", knots = curve$knots, x = x))
    bends <- matrix(bends$columns, length(x), length(curve$names))
    designs[[curve$part]] <- cbind(designs[[curve$part]], bends)
    designs
  }, fit$curves, designs)
}

# Lays out the average's `parts`, or its designs, as a member's. The others are `constant`.
member_parts <- function(member, parts, constant = new_part(intercept_terms, NULL)) {
  interior <- interior_parts(member$spec)
  own <- stats::setNames(rep(list(constant), length(interior)), interior)
  shared <- if (member$varying) 1:2 else 1
  own[shared] <- parts[shared]
  c(own, parts[-(1:2)])
}

# A member with the average's data, for the internal functions that take a regression. They cannot
# build the designs of a twin.
member_fit <- function(member, fit) {
  view <- unclass(fit)
  view$parts <- member_parts(member, if (is_curved(member)) curved_parts(fit) else fit$parts)
  view[names(member)] <- member
  view$family <- member$spec$family
  view$format_version <- format_versions[["gkw_reg"]]
  view[setdiff(estimate_fields, names(view))] <- FALSE # It is not cut off; the rest are unused.
  structure(view, class = "gkw_reg")
}

# A member that has every covariate which any has.
widest_member <- function(fit) {
  members <- straight_members(fit)
  member_fit(members[[which.max(vapply(members, `[[`, NA, "varying"))]], fit)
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
      straight <- reg_designs(fit, block)
      curved <- curved_designs(fit, straight)
      unname(Map(function(member, weight) {
        designs <- member_parts(member, if (is_curved(member)) curved else straight, NULL)
        c(reg_member(member, block, TRUE, designs), weight = weight)
      }, fits, fit$ranking$weight))
    }
  )
}
