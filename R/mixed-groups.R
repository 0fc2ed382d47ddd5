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
