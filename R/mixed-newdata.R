# The groups of new data.

# Returns the `level` of each of so many rows, and whether it is `missing`. New levels are NA, if
# they are `allowed`.
new_levels <- function(fit, grouping, name, newdata, size, allowed) {
  data <- as_reg_data(newdata, "newdata")
  absent <- setdiff(intersect(all.vars(as.expression(grouping$variables)), fit$needs), names(data))
  if (length(absent) > 0) {
    abort(
      "`newdata` lacks the grouping ", listed(absent), ". To predict for a typical group, use ",
      "re.form = NA."
    )
  }
  columns <- group_columns(grouping, fit$model)
  found <- Map(new_variable, grouping$variables, columns, MoreArgs = list(fit, data, size))
  level <- combination_codes(lapply(found, `[[`, "ids"), known_ids(grouping, fit$model))
  missing <- !allowed & Reduce(`|`, lapply(found, `[[`, "missing"))
  unknown <- which(is.na(level) & !missing)
  if (!allowed && length(unknown) > 0) {
    given <- lapply(do.call(c, lapply(found, `[[`, "given")), `[`, unknown)
    abort(
      "`", name, "` has a new level in `newdata` (", listed_few(unique(level_names(given))),
      "). Use allow.new.levels = TRUE to predict for a new group, or re.form = NA for a ",
      "typical one.",
      class = "gkw_new_level"
    )
  }
  list(level = level, missing = missing)
}

new_ids <- function(variable, data, fit, size) {
  ids <- explaining("`newdata` cannot be used", eval(variable, data, fit_scope(fit)))
  if (!length(ids) %in% c(1, size)) {
    abort("`", deparse1(variable), "` must have one value for each row")
  }
  if (!inherits(ids, "integer64")) ids <- frame_ids(ids)
  warn_of_rounded_ids(ids, deparse1(variable))
  ids[rep_len(seq_along(ids), size)]
}

# Returns the `ids` of a grouping's `variable`, whose fitted values are `old`; the columns that were
# `given` for them; and which rows are `missing` one.
new_variable <- function(variable, old, fit, data, size) {
  used <- intersect(all.vars(variable), fit$needs)
  raw <- Filter(function(x) NCOL(x) == 1, fit$covariates[intersect(used, names(fit$covariates))])
  if (is.call(variable) && length(raw) == length(used)) {
    given <- lapply(stats::setNames(nm = used), function(x) new_ids(as.name(x), data, fit, size))
    return(c(computed_ids(variable, old, raw, given, fit), list(given = given)))
  }
  ids <- new_ids(variable, data, fit, size)
  list(ids = ids, missing = is.na(ids), given = list(ids))
}

# Under a `call` such as as.integer(factor(site)), a row whose variables are among the fit's `raw`
# ones takes the group that they had then. Only the other rows are computed.
computed_ids <- function(call, old, raw, given, fit) {
  known <- lapply(raw, frame_ids)
  own <- combination_codes(known, known)
  group <- id_codes(old, deparse1(call))
  if (length(raw) == 0 || any(group != group[own])) refuse_shifting_groups(call)
  seen <- combination_codes(given, known)
  left <- which(is.na(seen))
  missing <- is.na(seen) & Reduce(`|`, lapply(given, is.na))
  if (length(left) == 0 || has_own_levels(call)) {
    return(list(ids = old[seen], missing = missing))
  }
  if (depends_on_rows(call, raw, old, fit_scope(fit))) {
    # If the call only renames its variables' values, other values are new groups.
    if (anyDuplicated(group[unique(own)]) && !all(missing[left])) refuse_shifting_groups(call)
    return(list(ids = old[seen], missing = missing))
  }
  columns <- Map(function(x, like, name) {
    if (is.factor(like)) levels(like) <- union(levels(like), stats::na.omit(id_labels(x)))
    conform(x[left], like, name, raw = TRUE)
  }, given, raw, names(raw))
  ids <- new_ids(call, columns, fit, length(left))
  seen[left] <- combination_codes(list(ids), stats::setNames(list(old), deparse1(call)))
  list(ids = old[seen], missing = replace(missing, left, is.na(ids)))
}

has_own_levels <- function(call) {
  calls_one_of(call, id_makers) && all(vapply(as.list(call)[-1], is.name, NA))
}

refuse_shifting_groups <- function(call) {
  abort(
    "the grouping ", deparse1(call), " depends on which rows it is given, so it cannot tell the ",
    "groups of `newdata`. Compute it as a column before fitting, or use re.form = NA.",
    class = c("gkw_shifting_term", "gkw_bad_argument")
  )
}
