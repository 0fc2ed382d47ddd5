#' Change a regression and fit it again
#'
#' Each part of the new formula updates the same part of the old, and parts that
#' it leaves out stay. So `. ~ . + x` adds to the first part, and `. ~ . | 1`
#' empties the second. A `.` in `inflation` stands for the old one, if there is one.
#'
#' @param object,x A `gkw_reg`.
#' @param formula. A formula: the changes.
#' @param ... For `update()`, arguments of [gkw_reg()] to change, by name. `NULL`
#'   removes one.
#' @param evaluate Logical: fit the model, or only return the call?
#' @return `update()` returns a `gkw_reg`, or a call. `formula()` returns the
#'   formula with all its parts, and any `.` written out.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' formula(update(fit, . ~ . + Examination | Catholic))
#' update(fit, family = "ekw")
#' @importFrom stats update
#' @export
update.gkw_reg <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  check_reg(object)
  call <- object$call
  changes <- as.list(substitute(list(...)))[-1]
  if (length(changes) > sum(nzchar(names(changes)))) abort("update() takes its changes by name")
  call$formula <- if (missing(formula.)) formula(object) else updated_formula(object, formula.)
  if (is_call_to(changes$inflation, "~")) {
    changes$inflation <- updated_inflation(object$sides$inflation, changes$inflation)
  }
  for (name in names(changes)) {
    if (!is.null(changes[[name]]) || name %in% names(call)) call[[name]] <- changes[[name]]
  }
  if (check_flag(evaluate, "evaluate")) eval(call, parent.frame()) else call
}

updated_inflation <- function(old, changes) {
  if (length(old) > 0 && length(changes) == 2) {
    new <- split_sides(eval(changes))
    changes[[2]] <- updated_sides(rep_len(old, max(length(old), length(new))), new)
  }
  changes
}

updated_formula <- function(fit, changes) {
  changes <- explaining("the new formula cannot be read", stats::as.formula(changes))
  formula <- with_response(fit, updated_sides(fit$sides$model, split_sides(changes)))
  if (length(changes) == 3) {
    formula[[2]] <- do.call(substitute, list(changes[[2]], list(. = formula[[2]])))
  }
  formula
}

updated_sides <- function(old, new) {
  for (i in seq_along(new)) {
    before <- new_formula(NULL, if (i <= length(old)) old[[i]] else 1, baseenv())
    old[[i]] <- stats::update.formula(before, new_formula(NULL, new[[i]], baseenv()))[[2]]
  }
  join_calls(old, "|")
}

#' @rdname update.gkw_reg
#' @importFrom stats formula
#' @export
formula.gkw_reg <- function(x, ...) {
  check_reg(x)
  # sandwich finds clusters through expand.model.frame(), which would evaluate `|` as a logical
  # or. To drop the same rows as the fit did, it needs every variable in one plain sum.
  if (identical(sys.function(sys.parent()), stats::expand.model.frame)) {
    extras <- list(x$call$weights, x$call$offset)[c("(weights)", "(offset)") %in% names(x$model)]
    wrapped <- lapply(extras, function(extra) call("I", extra))
    return(with_response(x, join_calls(c(attr(x$model, "terms")[[3]], wrapped), "+")))
  }
  with_response(x, join_calls(x$sides$model, "|"))
}
