# Whether one regression is a special case of another.

# Returns whether the test is of delta = 0 at its limit.
check_nested <- function(small, large) {
  if (!isTRUE(all.equal(small$spec$step, large$spec$step, 1e-12))) {
    abort("the fits round the response differently: give both the same `rounded` to compare them")
  }
  observed <- function(fit) list(reg_response(fit)[1:2], row_weights(fit))
  if (!isTRUE(all.equal(observed(small), observed(large), 1e-12))) {
    abort(
      "the fits are to different data, so they cannot be compared: their rows, responses ",
      "and weights must be the same. Missing values may have dropped different rows."
    )
  }
  if (!is_nested(small, large)) {
    abort(
      "the fits are not nested: ", reg_label(small), " is no special case of ", reg_label(large),
      ".", describe_settings(small$spec, large$spec), " Compare them by AIC instead."
    )
  }
  has_delta_floor(large) && !"delta" %in% family_table[[small$family]]$parameters
}

is_nested <- function(small, large) {
  family_nested(small$family, large$family) && shares_scales(small, large) &&
    all(vapply(names(small$parts), is_nested_part, NA, small, large)) &&
    has_nested_effects(small, large) && has_nested_ends(small, large)
}

# The settings that give the parts of each target their meaning.
target_settings <- list(quantile = c("tau", "link", "shape"), mean = "link", parameters = NULL)

# Names the settings that differ, which the fits' labels do not show.
describe_settings <- function(a, b) {
  settings <- if (a$target != b$target) "target" else target_settings[[a$target]]
  differing <- Filter(function(name) a[[name]] != b[[name]], settings)
  if (length(differing) > 0) {
    values <- sprintf("`%s` (%s against %s)", differing, a[differing], b[differing])
    paste0(" They differ in ", listed(values), ".")
  }
}

# Do the parts mean the same in both? One with no covariates is the same model under any target.
shares_scales <- function(small, large) {
  constant <- all(vapply(interior_parts(small$spec), is_constant_part, NA, fit = small))
  scales <- function(spec) {
    if (spec$family == "mc") spec$shape <- "beta"
    spec[c("target", target_settings[[spec$target]])]
  }
  identical(small$spec[end_parts], large$spec[end_parts]) &&
    (constant && !is_mixed(small) || identical(scales(small$spec), scales(large$spec)))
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
