# A fit's groupings: their levels, and the columns that their effects multiply.
#
# Each element of a fit's `random` is a list of:
# - variables, terms: see split_random();
# - contrasts: those of each term;
# - columns: the names of a level's effects, and `term`, which is equal for correlated ones;
# - values: for each variable, its value at each level;
# - factor: a matrix F such that F F' is the covariance of a level's effects;
# - modes: their conditional modes, with a row for each level;
# - conditional: their covariance given the data, as an array with a matrix for each level;
# - errors: the standard errors of the standard deviations, on the diagonal, and of correlations.

# A level's effects have this many variances and covariances at most: 210.
most_effects_of_a_level <- 20

# Adds to a grouping from split_random() what it takes from the frame.
new_grouping <- function(grouping, name, frame, contrasts) {
  width <- sum(vapply(grouping$terms, function(terms) {
    attr(terms, "intercept") + sum(term_widths(terms, frame, contrasts))
  }, 0))
  if (width > most_effects_of_a_level) {
    abort(
      "each level of ", name, " would have ", format_count(width), " random effects, above the ",
      "limit of ", most_effects_of_a_level, ". For an effect of each level of a factor f within ",
      "g, write (1 | g:f)."
    )
  }
  parts <- lapply(grouping$terms, function(terms) {
    new_part(terms, part_design(terms, frame, contrasts))
  })
  columns <- lapply(parts, `[[`, "columns")
  repeated <- unlist(columns)[duplicated(unlist(columns))]
  if (length(repeated) > 0) {
    abort(
      "the random effect ", repeated[[1]], " of ", name, " is in the formula twice. A term has ",
      "an intercept unless it begins with 0, as in (1 | g) + (0 + x | g)."
    )
  }
  # The sizes of the sets of effects that are correlated.
  sets <- unlist(Map(function(terms, count) {
    if (attr(terms, "independent")) rep(1, count) else count
  }, grouping$terms, lengths(columns)))
  groups <- group_columns(grouping, frame)
  # A level that has only rows of weight 0 is unknown to the fit.
  counted <- which(rep_len(is_counted(list(weights = frame_weights(frame))), nrow(frame)))
  first <- counted[!duplicated(combination_codes(groups, groups)[counted])]
  first <- first[do.call(order, lapply(groups, `[`, first))]
  c(grouping, list(
    contrasts = lapply(parts, `[[`, "contrasts"), columns = unlist(columns),
    term = rep(seq_along(sets), sets),
    values = lapply(groups, function(x) if (is.factor(x)) as.character(x[first]) else x[first])
  ))
}

group_columns <- function(grouping, frame) {
  terms <- stats::terms(new_formula(NULL, join_calls(grouping$variables, "+"), baseenv()))
  groups <- .subset(frame, variable_positions(terms, frame))
  for (name in names(Filter(function(x) NCOL(x) > 1, groups))) {
    abort("the grouping `", name, "` must be a factor, text or whole numbers, not a matrix")
  }
  lapply(unname(groups), function(x) if (is.factor(x)) x else as.vector(x))
}

# For each row of the list of columns `groups`, the first row of `known` that has the same values.
combination_codes <- function(groups, known) {
  code <- known_code <- 1
  for (i in seq_along(known)) {
    size <- as.double(length(known[[i]]))
    pairs <- (known_code - 1) * size + match_values(known[[i]], known[[i]])
    code <- match((code - 1) * size + match_values(groups[[i]], known[[i]]), pairs)
    known_code <- match(pairs, pairs)
  }
  code
}

# As match(), where the number 100000 and the text "100000" are the same group.
match_values <- function(x, known) {
  if (is.factor(known)) known <- as.character(known)
  if (is.factor(x)) {
    return(match_values(levels(x), known)[x])
  }
  if (is.character(x) != is.character(known) && (is.numeric(x) || is.numeric(known))) {
    as_number <- function(values) suppressWarnings(as.double(values))
    return(match(as_number(x), as_number(known), incomparables = NA))
  }
  match(x, known)
}

level_names <- function(values) {
  label <- function(x) if (is.double(x)) trimws(formatC(x, 15, 1, "fg")) else as.character(x)
  do.call(paste, c(lapply(values, label), sep = ":"))
}

count_levels <- function(grouping) length(grouping$values[[1]])

# The columns of a grouping's effects, for the rows of a frame.
effect_columns <- function(grouping, frame) {
  designs <- Map(part_design, grouping$terms, list(frame), grouping$contrasts)
  do.call(cbind, lapply(designs, dense_design, nrow(frame)))
}

# The engine's `groupings`: for each, its `name`, number of `levels`, each row's `level`, which is
# NA if it is unknown, the `columns`, and the `term` of each column.
engine_groupings <- function(random, frame) {
  Map(function(grouping, name) {
    list(
      name = name, levels = count_levels(grouping),
      level = combination_codes(group_columns(grouping, frame), grouping$values),
      columns = effect_columns(grouping, frame), term = grouping$term
    )
  }, random, names(random))
}

# Adds the engine's `effects` to each grouping.
with_effects <- function(random, effects) {
  Map(function(grouping, found) replace(grouping, names(found), found), random, effects)
}

# The number of variances and covariances.
count_variances <- function(random) {
  sum(vapply(random, function(grouping) sum(choose(tabulate(grouping$term) + 1, 2)), 0))
}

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
