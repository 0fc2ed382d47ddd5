#' Change a regression and fit it again
#'
#' Each part of the new formula updates the same part of the old, and parts that
#' it leaves out stay. So `. ~ . + x` adds to the first part, and `. ~ . | 1`
#' empties the second. A `.` in `inflation` stands for the old one, if there is one.
#'
#' @section What a refit keeps:
#' Every refit takes its settings from the fit, however that was called: `tau`,
#' `family` and the rest, and constants such as `k` in `poly(x, k)` or `s` in
#' `subset = g == s`. Only what the changes name is read again. A `start` is kept
#' only while the coefficients stay the same.
#'
#' [stats::step()], `add1()`, `drop1()` and lmtest's tests keep the fit's own rows,
#' weights and offset. `update()` reads `data` again, as for a `glm`, so it sees
#' new columns. If the fit's own variables have changed there, `update(fit)` fits
#' the new values. So does an update that changes something else, but with a
#' warning of class `gkw_changed_data`, which naming `data` avoids. If the data has
#' gone, or `subset`, `weights` or `offset` no longer give what they gave, the
#' fit's own rows are used. A fit keeps the whole of its data only if the
#' formula's environment cannot see it, as under `lapply(frames, gkw_reg, ...)`.
#'
#' @param object,x A `gkw_reg`.
#' @param formula. A formula: the changes.
#' @param ... For `update()`, arguments of [gkw_reg()] to change, by name. `NULL`
#'   removes one.
#' @param evaluate Logical: fit the model, or only return the call?
#' @param env Unused: [stats::as.formula()] passes it.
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
  refit(object, if (!missing(formula.)) formula., substitute(list(...)), evaluate, parent.frame())
}

# The body of update(). `dots` is the call to list() that has the changes, made in `caller`, and
# `name` is that of the function that fits.
refit <- function(fit, formula, dots, evaluate, caller, name = "gkw_reg") {
  evaluate <- check_flag(evaluate, "evaluate")
  changes <- named_changes(dots, name)
  if (!is.null(formula)) {
    formula <- explaining("the new formula cannot be read", stats::as.formula(formula))
  }
  # step() and its kin ask for the call, and evaluate it somewhere else.
  by_tool <- !evaluate && is_package_code(caller)
  named <- c(formula, changes[intersect(names(changes), c(row_arguments, "inflation"))])
  renewed <- if (!by_tool) unlist(lapply(named, added_names))
  call <- refit_call(fit, formula, changes, renewed)
  if (!"data" %in% names(changes)) {
    found <- find_data(fit, if (!by_tool) caller)
    call <- if (keeps_own_rows(fit, found, changes, by_tool)) {
      with_own_rows(call, fit, found, renewed, by_tool)
    } else {
      with_found_data(call, fit, found, length(c(changes, formula)) > 0, evaluate)
    }
  }
  visible <- !by_tool && identical(get0(name, caller), get(name))
  if (!visible) call[[1]] <- call("::", quote(gkwjava), as.name(name))
  if (evaluate) eval(call, caller) else call
}

named_changes <- function(dots, name) {
  changes <- as.list(dots)[-1]
  if (length(changes) > sum(nzchar(names(changes)))) abort("update() takes its changes by name")
  known <- names(formals(get(name)))
  at <- pmatch(names(changes), known)
  if (anyNA(at)) abort(name, "() has no argument `", names(changes)[is.na(at)][[1]], "`")
  stats::setNames(changes, known[at])
}

# The names in an expression, but for those in terms that a formula takes away.
added_names <- function(x) {
  if (!is_call_to(x, "~")) {
    return(all.vars(x))
  }
  kept <- function(side) {
    if (is_call_to(side, "-") && length(side) == 3) {
      kept(side[[2]])
    } else if (calls_one_of(side, c("~", "|", "+", "("))) {
      unlist(lapply(as.list(side)[-1], kept))
    } else {
      all.vars(side)
    }
  }
  kept(x)
}

# The fit's call, with the fit's own settings and formulas, and then the changes.
refit_call <- function(fit, formula, changes, renewed) {
  call <- with_values(fit$call, spec_arguments(fit$spec))
  scope <- fit_scope(fit, renewed)
  call$formula <- if (is.null(formula)) whole_formula(fit) else updated_formula(fit, formula)
  environment(call$formula) <- scope
  if (has_inflation_formula(fit)) {
    call$inflation <- new_formula(NULL, join_calls(fit$sides$inflation, "|"), scope)
  }
  if (is_call_to(changes$inflation, "~")) {
    changes$inflation <- updated_inflation(fit$sides$inflation, changes$inflation)
  }
  if (!is.null(formula) || !all(names(changes) %in% same_layout)) call$start <- NULL
  for (name in names(changes)) {
    if (!is.null(changes[[name]]) || name %in% names(call)) call[[name]] <- changes[[name]]
  }
  if ("contrasts" %in% names(changes)) call else without_stale_contrasts(call, fit)
}

has_inflation_formula <- function(fit) length(fit$sides$inflation) > 0 && !is_ordered(fit$spec)

# Drops the contrasts of factors that have left the model.
without_stale_contrasts <- function(call, fit) {
  if (is.list(call$contrasts)) {
    used <- c(all.vars(call$formula), all.vars(call$inflation))
    is_used <- function(variable) all(all.vars(variable) %in% used)
    left <- which(vapply(term_variables(attr(fit$model, "terms")), is_used, NA))
    call$contrasts <- call$contrasts[names(call$contrasts) %in% names(fit$model)[left]]
    if (length(call$contrasts) == 0) call$contrasts <- NULL
  }
  call
}

# The arguments that leave the coefficients as they are, so that a `start` still fits them.
same_layout <- c("tau", "link", "method", "rounded", "weights", "offset", "reml", "nAGQ")

keeps_own_rows <- function(fit, found, changes, by_tool) {
  if (any(names(changes) %in% c(row_arguments, "na.action"))) {
    return(FALSE)
  }
  by_tool || is.null(found) || found$same && !gives_same_frame(fit, found$data)
}

# A refit that is made `by_tool`, as by step(), skips the checks of fit.
with_own_rows <- function(call, fit, found, renewed = NULL, by_tool = TRUE) {
  call <- call[!names(call) %in% c(row_arguments, "na.action")]
  call$data <- refit_data(fit$call, found, fit, intersect(renewed, names(fit$origin$constants)))
  call$data$by_tool <- by_tool
  call
}

# An update with nothing `changed` can only be meant for new values, so it does not warn of them.
with_found_data <- function(call, fit, found, changed, evaluate) {
  if (is.null(found)) {
    return(call)
  }
  if (changed && !found$same) warn_of_changed_data(fit)
  if (evaluate || !found$here) call$data <- refit_data(fit$call, found)
  call
}

# Fits a changed formula to the fit's own rows.
refit_on_own_rows <- function(fit, formula) {
  call <- with_own_rows(refit_call(fit, formula, list(), NULL), fit, find_data(fit))
  call[[1]] <- quote(gkwjava::gkw_reg)
  eval(call, fit_scope(fit))
}

warn_of_changed_data <- function(fit) {
  data <- fit$call$data
  warn(
    "the fit's variables have changed", if (is.language(data)) paste0(" in `", deparse1(data), "`"),
    " since it was made, so this update is of other data. If that is meant, name `data` in it.",
    class = "gkw_changed_data"
  )
}

updated_inflation <- function(old, changes) {
  if (length(old) > 0 && length(changes) == 2) {
    new <- split_sides(eval(changes))
    changes[[2]] <- updated_sides(rep_len(old, max(length(old), length(new))), new)
  }
  changes
}

updated_formula <- function(fit, changes) {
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
formula.gkw_reg <- function(x, ..., env = NULL) {
  check_reg(x, ...)
  expansion <- frame_expansion(sys.parent())
  if (is.null(expansion)) whole_formula(x) else expandable_formula(x, expansion$clusters)
}

whole_formula <- function(fit) with_response(fit, join_calls(fit$sides$model, "|"))
