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
