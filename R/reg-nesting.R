# Whether one regression is a special case of another.

# Returns whether the test is of delta = 0 at its limit.
check_nested <- function(small, large) {
  observed <- function(fit) {
    response <- reg_response(fit)
    if (is.null(response$weights)) response$weights <- rep(1, nrow(fit$model))
    c(response, fit$spec$step)
  }
  if (!isTRUE(all.equal(observed(small), observed(large), 1e-12))) {
    abort(
      "the fits are to different data, so they cannot be compared: their rows, responses, ",
      "weights and rounding must be the same. Missing values may have dropped different rows."
    )
  }
  larger_parts <- function() vapply(names(small$parts), is_nested_part, NA, small, large)
  if (!family_nested(small$family, large$family) || !shares_scales(small, large) ||
    !all(larger_parts()) || !has_nested_effects(small, large) || !has_nested_ends(small, large)) {
    abort(
      "the fits are not nested: ", reg_label(small), " is no special case of ", reg_label(large),
      ".", describe_settings(small$spec, large$spec), " Compare them by AIC instead."
    )
  }
  has_delta_floor(large) && !"delta" %in% family_table[[small$family]]$parameters
}

# Names the settings that differ, which the fits' labels do not show.
describe_settings <- function(a, b) {
  settings <- if (a$target != b$target) {
    "target"
  } else {
    switch(a$target,
      quantile = c("tau", "link", "shape"),
      mean = "link"
    )
  }
  differing <- Filter(function(name) a[[name]] != b[[name]], settings)
  if (length(differing) > 0) {
    values <- sprintf("`%s` (%s against %s)", differing, a[differing], b[differing])
    paste0(" They differ in ", listed(values), ".")
  }
}

# Do the parts mean the same in both? One with no covariates is the same model under any target.
shares_scales <- function(small, large) {
  a <- small$spec
  b <- large$spec
  constant <- all(vapply(interior_parts(a), is_constant_part, NA, fit = small)) && !is_mixed(small)
  shape <- function(spec) if (spec$family == "mc") "beta" else spec$shape
  identical(a[end_parts], b[end_parts]) && (constant || a$target == b$target && switch(a$target,
    quantile = a$link == b$link && a$tau == b$tau && shape(a) == shape(b),
    mean = a$link == b$link,
    parameters = TRUE
  ))
}

# Where only one fit has ordered ends, can the other's masses follow the small one's first part?
# The log odds of a lone ordered end are linear in that part, but those of two ends are not.
has_nested_ends <- function(small, large) {
  ends <- intersect(end_parts, names(small$parts))
  if (is_ordered(small$spec) == is_ordered(large$spec) || length(ends) == 0) {
    return(TRUE)
  }
  first <- names(small$parts)[[1]]
  !is_mixed(small) && (is_constant_part(small, first) || is_ordered(small$spec) &&
    length(ends) == 1 &&
    is_in_span(model.matrix(large, ends), cbind(model.matrix(small), part_offset(first, small))))
}

# A column is in a span if no more than this share of it is left over, as in lm().
span_tolerance <- 1e-7

is_nested_part <- function(part, small, large) {
  if (!part %in% names(large$parts)) {
    return(is_constant_part(small, part))
  }
  design <- function(fit) model.matrix(fit, part)
  offset <- function(fit) if (is.null(part_offset(part, fit))) 0 else part_offset(part, fit)
  is_in_span(design(large), cbind(design(small), offset(small) - offset(large)))
}

is_in_span <- function(outer, inner) {
  left <- qr.resid(qr(outer), inner)
  all(colSums(left^2) <= span_tolerance^2 * colSums(inner^2))
}

# Which likelihoods can be compared, where a fit has random effects or is by REML.

# Is each random term of `small` within one term of `large`, for the same groups?
has_nested_effects <- function(small, large) {
  groupings <- function(fit) engine_groupings(fit$random, fit$model)
  terms <- function(grouping) {
    lapply(unique(grouping$term), function(k) grouping$columns[, grouping$term == k, drop = FALSE])
  }
  same_groups <- function(a, b) identical(match(a$level, a$level), match(b$level, b$level))
  larger <- groupings(large)
  all(vapply(groupings(small), function(grouping) {
    same <- Filter(function(other) same_groups(grouping, other), larger)
    spans <- unlist(lapply(same, terms), recursive = FALSE)
    is_spanned <- function(term) any(vapply(spans, is_in_span, NA, inner = term))
    all(vapply(terms(grouping), is_spanned, NA))
  }, NA))
}

# The number of variances that `large` has beyond those of `small`.
added_variances <- function(small, large) {
  count <- function(fit) length(unlist(lapply(fit$random, `[[`, "term")))
  count(large) - count(small)
}

conservative_note <- paste(
  "A variance of 0 is at the limit of its range, so a test that frees it with a plain",
  "chi-squared is conservative: its p-value is too large."
)

# A restricted likelihood is of what the first part leaves, so it changes meaning with that part.
# `what` names the comparison.
check_reml_comparable <- function(fits, what) {
  restricted <- vapply(fits, function(fit) inherits(fit, "gkw_reg") && is_reml(fit$spec), NA)
  if (length(fits) < 2 || !any(restricted)) {
    return()
  }
  if (!all(restricted)) abort_reml(what, "compares a REML fit with one that is not")
  first_part <- function(fit) {
    design <- model.matrix(fit, 1)[, !is.na(coef(fit, 1)), drop = FALSE]
    lapply(order(colSums(design^2), colSums(design)), function(j) unname(design[, j]))
  }
  first <- first_part(fits[[1]])
  for (fit in fits[-1]) {
    for (name in c("target", "link", "tau")) {
      if (fit$spec[[name]] != fits[[1]]$spec[[name]]) {
        abort_reml(what, paste0("compares REML fits that differ in `", name, "`"))
      }
    }
    if (!isTRUE(all.equal(first, first_part(fit), 1e-12))) {
      abort_reml(what, "compares REML fits whose first parts differ")
    }
  }
}

# For what refits a model with other terms in its first part.
check_not_reml <- function(fit, what) {
  if (is_reml(fit$spec)) abort_reml(what, "changes the first part of a REML fit")
}

abort_reml <- function(what, trouble) {
  abort(
    what, " ", trouble, ", and restricted likelihoods cannot be compared in that way. Use the ",
    "Wald tests of summary(), or compare after update(fit, reml = FALSE).",
    class = c("gkw_reml_comparison", "gkw_bad_argument")
  )
}

#' @importFrom stats AIC
#' @export
AIC.gkw_reg <- function(object, ..., k = 2) { # nolint: object_name_linter.
  check_reml_comparable(list(object, ...), "AIC()")
  NextMethod()
}

#' @importFrom stats BIC
#' @export
BIC.gkw_reg <- function(object, ...) { # nolint: object_name_linter.
  check_reml_comparable(list(object, ...), "BIC()")
  NextMethod()
}
