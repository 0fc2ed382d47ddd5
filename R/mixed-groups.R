# A fit's groupings: their levels, and the columns that their effects multiply.
#
# Each element of a fit's `random` is a list of:
# - variables, terms: see split_random();
# - contrasts: those of each term;
# - columns: the names of a level's effects, and `term`, which is equal for correlated ones;
# - values: for each variable, its value at each level, with no class: see known_ids();
# - factor: a matrix F such that F F' is the covariance of a level's effects;
# - modes: their conditional modes, with a row for each level;
# - conditional: their covariance given the data, as an array with a matrix for each level;
# - errors: the standard errors of the standard deviations, on the diagonal, and of correlations.

# Adds to a grouping from split_random() what it takes from the frame.
new_grouping <- function(grouping, name, frame, contrasts) {
  width <- sum(vapply(grouping$terms, function(terms) {
    attr(terms, "intercept") + sum(term_widths(terms, frame, contrasts))
  }, 0))
  if (width > java_fact("most_effects")) {
    abort(
      "each level of ", name, " would have ", format_count(width), " random effects, above the ",
      "limit of ", java_fact("most_effects"), ". For an effect of each level of a factor f within ",
      "g, write (1 | g:f)."
    )
  }
  parts <- effect_parts(grouping, frame, contrasts)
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
  c(grouping, list(
    contrasts = lapply(parts, `[[`, "contrasts"), columns = unlist(columns),
    term = rep(seq_along(sets), sets), values = level_values(grouping, frame)
  ))
}

effect_parts <- function(grouping, frame, contrasts) {
  lapply(grouping$terms, function(terms) new_part(terms, part_design(terms, frame, contrasts)))
}

level_values <- function(grouping, frame) {
  groups <- group_columns(grouping, frame)
  codes <- unname(Map(id_codes, groups, names(groups)))
  # A level that has only rows of weight 0 is unknown to the fit.
  counted <- which(rep_len(is_counted(list(weights = frame_weights(frame))), nrow(frame)))
  first <- counted[!duplicated(combination_codes(codes, codes)[counted])]
  first <- first[do.call(order, lapply(codes, `[`, first))]
  unname(Map(function(x, code) {
    rows <- match(code[first], code)
    if (is.factor(x)) as.character(x[rows]) else as.vector(unclass(x))[rows]
  }, groups, codes))
}

group_columns <- function(grouping, frame) {
  groups <- .subset(frame, variable_positions(id_terms(grouping$variables), frame))
  for (name in names(Filter(function(x) NCOL(x) > 1, groups))) {
    abort("the grouping `", name, "` must be a factor, text or whole numbers, not a matrix")
  }
  groups
}

# A grouping's `values`, with the classes that they have in the frame.
known_ids <- function(grouping, frame) {
  Map(function(x, values) {
    kept <- setdiff(names(attributes(x)), c("names", "dim", "dimnames", "tsp"))
    if (is.factor(x)) values else `attributes<-`(values, attributes(x)[kept])
  }, lapply(group_columns(grouping, frame), frame_ids), grouping$values)
}

# The level of each of the frame's rows.
row_levels <- function(grouping, frame) {
  combination_codes(group_columns(grouping, frame), known_ids(grouping, frame))
}

# For each row of the list of columns `groups`, the first row of `known` that has the same ids.
combination_codes <- function(groups, known) {
  code <- known_code <- 1
  for (i in seq_along(known)) {
    bare <- as.vector(unclass(known[[i]]))
    first <- which(!duplicated(bare))
    size <- as.double(length(first))
    pairs <- (known_code - 1) * size + match(bare, bare[first])
    at <- match_ids(groups[[i]], known[[i]][first], names(known)[i])
    code <- match((code - 1) * size + at, pairs)
    known_code <- match(pairs, pairs)
  }
  code
}

level_names <- function(ids) do.call(paste, c(lapply(unname(ids), id_labels), sep = ":"))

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
      name = name, levels = count_levels(grouping), level = row_levels(grouping, frame),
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
    parts <- if (known) effect_parts(wanted[[name]], fit$model, refit_contrasts(fit, NULL))
    columns <- unlist(lapply(parts, `[[`, "columns"))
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
    rows$columns[, used] <- effect_columns(grouping, frame)[, used]
    found <- if (own) {
      list(level = row_levels(grouping, frame))
    } else {
      new_levels(fit, grouping, name, newdata, size, allowed)
    }
    replace(rows, names(found), found)
  }, fit$random, names(fit$random), used)
}

# As new_frame(), for the covariates of a grouping's effects.
slope_frame <- function(fit, grouping, newdata) {
  slopes <- with_variables_of(fit, grouping$terms)
  new_frame(slopes[names(slopes) != "random"], newdata)
}
