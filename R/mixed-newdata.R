# Which random effects the rows to predict have: `re.form`, and the groups of new data.

# For each grouping, which of its effects `re.form` keeps.
chosen_effects <- function(fit, re.form) {
  used <- lapply(fit$random, function(grouping) rep(is.null(re.form), length(grouping$term)))
  wanted <- if (!is.null(re.form)) named_groupings(re.form)
  for (name in names(wanted)) {
    same <- function(grouping) setequal(grouping$variables, wanted[[name]]$variables)
    at <- Position(same, fit$random)
    positions <- unlist(lapply(wanted[[name]]$terms, variable_positions, fit$model))
    known <- !anyNA(c(at, positions))
    columns <- if (known) new_grouping(wanted[[name]], name, fit$model, NULL)$columns
    if (!known || !all(columns %in% fit$random[[at]]$columns)) {
      abort("`re.form` names random effects of ", name, " that the fit does not have")
    }
    used[[at]] <- fit$random[[at]]$columns %in% columns
  }
  used
}

# The groupings of `re.form`, as from split_random(). NA and ~0 have none.
named_groupings <- function(re.form) {
  side <- if (inherits(re.form, "formula") && length(re.form) == 2) re.form[[2]]
  if (identical(re.form, NA) || identical(side, 0)) {
    return(list())
  }
  terms <- if (!is.null(side)) stats::terms(re.form)
  if (length(bars_of(terms)) == 0 || length(labels(without_bars(terms))) > 0) {
    abort("`re.form` must be NULL, NA, or a formula of random terms, such as ~ (1 | g)")
  }
  by_grouping(written_bars(terms), environment(re.form))
}

# The engine's `groupings` of the rows to predict, with 0 in the columns that are not `used`. Each
# also says which rows are `missing` their group.
chosen_groupings <- function(fit, newdata, size, used, allowed) {
  Map(function(grouping, name, used) {
    rows <- list(
      name = name, levels = count_levels(grouping), level = rep(NA_integer_, size),
      columns = matrix(0, size, length(used)), term = grouping$term, missing = FALSE
    )
    if (!any(used)) {
      return(rows)
    }
    own <- is.null(newdata)
    frame <- if (own) fit$model else slope_frame(fit, grouping, newdata)
    groups <- if (own) group_columns(grouping, frame) else new_groups(fit, grouping, newdata, size)
    rows$level <- combination_codes(groups, grouping$values)
    rows$columns[, used] <- effect_columns(grouping, frame)[, used]
    if (!allowed) {
      rows$missing <- Reduce(`|`, lapply(groups, is.na))
      check_known_levels(lapply(groups, `[`, is.na(rows$level) & !rows$missing), name)
    }
    rows
  }, fit$random, names(fit$random), used)
}

# As new_frame(), for the covariates of a grouping's effects.
slope_frame <- function(fit, grouping, newdata) {
  slopes <- with_variables_of(fit, grouping$terms)
  new_frame(slopes[names(slopes) != "random"], newdata)
}

# As group_columns(), for new data with so many rows.
new_groups <- function(fit, grouping, newdata, size) {
  data <- as_reg_data(newdata, "newdata")
  absent <- setdiff(intersect(all.vars(as.expression(grouping$variables)), fit$needs), names(data))
  if (length(absent) > 0) {
    abort(
      "`newdata` lacks the grouping ", listed(absent), ". To predict for a typical group, use ",
      "re.form = NA."
    )
  }
  lapply(grouping$variables, function(variable) {
    name <- deparse1(variable)
    values <- explaining("`newdata` cannot be used", eval(variable, data, fit_scope(fit)))
    if (!length(values) %in% c(1, size)) abort("`", name, "` must have one value for each row")
    values <- if (is.factor(values)) values else as.vector(plain_covariate(values, name))
    values[rep_len(seq_along(values), size)]
  })
}

check_known_levels <- function(unknown, name) {
  if (length(unknown[[1]]) > 0) {
    abort(
      "`", name, "` has a new level in `newdata` (", listed_few(unique(level_names(unknown))),
      "). Use allow.new.levels = TRUE to predict for a new group, or re.form = NA for a ",
      "typical one.",
      class = "gkw_new_level"
    )
  }
}
