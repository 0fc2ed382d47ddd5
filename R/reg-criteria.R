# Which fits have likelihoods that can be compared, by AIC and its kin or by a test.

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
