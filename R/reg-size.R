# Counts a model's coefficients before any matrix is built, so that a mistake such as an id column
# under `y ~ .` is refused at once.

# Each step of the search factors a matrix of this order, and each row adds to all of its cells.
most_coefficients <- 3000

# stats::terms() takes seconds over thousands of terms, so its input is bounded first, with this
# much room for terms that the bound counts twice.
most_written_terms <- 1.5 * most_coefficients

# Up to so many terms it is quick, and the exact count that follows gives a better message.
quick_terms <- 300

# Refuses a part of the formula that is sure to be too long. `observations` is an upper bound.
check_term_count <- function(side, response, data, observations) {
  names <- all.names(side)
  short <- length(names) <= quick_terms && !any(names %in% c(".", ":", "*", "^"))
  most <- if (short) length(names) else count_terms(side, length(data))
  if (most <= quick_terms) {
    return()
  }
  least <- count_plain_terms(side, setdiff(names(data), all.vars(response)))
  if (most > most_written_terms || least > min(observations, most_coefficients)) {
    count <- if (most > most_written_terms) most else least
    abort_too_many(
      paste0(
        "the formula's part `", strtrim(deparse(side, 500, nlines = 1), longest_expression),
        "` has about ", format_count(count), " terms"
      ),
      count, observations, "Use fewer terms."
    )
  }
}

abort_too_many <- function(found, count, observations, advice) {
  scant <- count > observations
  abort(
    found, if (scant) ", but there are fewer rows: " else ", above the limit of ",
    format_count(if (scant) observations else most_coefficients), ". ", advice,
    # Too few rows have the same classes here as where Java finds them.
    class = c(
      "gkw_too_many_coefficients",
      if (scant) c("gkw_invalid_data", "gkw_java_error") else "gkw_bad_argument"
    )
  )
}

# At most as many as the terms of `side`: the names that it adds and never takes away. A dot
# stands for `columns`.
count_plain_terms <- function(side, columns) {
  added <- removed <- character()
  repeat {
    is_sum <- calls_one_of(side, c("+", "-")) && length(side) == 3
    term <- if (is_sum) side[[3]] else side
    names <- all.vars(term)
    if ("." %in% names) names <- c(setdiff(names, "."), columns)
    if (is_call_to(side, "-")) {
      removed <- c(removed, names)
    } else if (is.name(term)) {
      added <- c(added, names)
    }
    if (!is_sum) break
    side <- side[[2]]
  }
  length(setdiff(added, removed))
}

# At least as many as the terms that `side` expands to, where a dot stands for `columns`.
count_terms <- function(side, columns) {
  total <- 0
  # A long sum leans left, and is too deep to recurse on.
  while (calls_one_of(side, c("+", "-", "/")) && length(side) == 3) {
    if (!is_call_to(side, "-")) total <- total + count_terms(side[[3]], columns)
    side <- side[[2]]
  }
  if (!calls_one_of(side, c("(", ":", "*", "^"))) {
    return(total + if (identical(side, quote(.))) columns else 1)
  }
  left <- count_terms(side[[2]], columns)
  right <- if (length(side) == 3) count_terms(side[[3]], columns)
  count <- switch(as.character(side[[1]]),
    "(" = left,
    ":" = left * right,
    "*" = left + right + left * right,
    "^" = if (is_number(side[[3]])) sum(choose(left, seq_len(min(side[[3]], left)))) else left
  )
  # However they are written, so many variables have only so many combinations.
  variables <- unique(side_variables(side))
  total + min(count, 2^(length(variables) + columns * ("." %in% variables)) - 1)
}

# The variables of a side, as text.
side_variables <- function(side) {
  operators <- c("+", "-", "/", "(", ":", "*", "^")
  found <- character()
  while (calls_one_of(side, operators)) {
    if (length(side) == 3 && !is_call_to(side, "^")) found <- c(found, side_variables(side[[3]]))
    side <- side[[2]]
  }
  c(found, deparse1(side))
}

# `terms` has those of each part. As everywhere, a row of weight 2 is two `observations`.
check_coefficient_count <- function(terms, frame, contrasts, observations) {
  limit <- min(observations, most_coefficients)
  # The usual model passes on a rough bound.
  longest <- max(2, unlist(lapply(unclass(frame), function(x) c(nlevels(x), dim(x)[-1]))))
  smooths <- unlist(lapply(unname(terms), smooth_widths, frame))
  if (length(terms) + sum(longest^unlist(lapply(terms, attr, "order")), smooths) <= limit) {
    return()
  }
  widths <- c(unlist(lapply(unname(terms), term_widths, frame, contrasts)), smooths)
  total <- sum(widths, vapply(terms, attr, 0L, "intercept"))
  if (total <= limit) {
    return()
  }
  widest <- which.max(widths)
  advice <- if (isTRUE(names(widest) %in% names(smooths))) {
    paste0(
      "The smooth ", names(widest), " makes ", format_count(widths[[widest]]), " columns: give ",
      "it a smaller `k`, or fewer levels. For many groups in the first part, write (1 | g)."
    )
  } else if (isTRUE(widths[widest] > 1)) {
    paste0(
      "The term `", names(widest), "` makes ", format_count(widths[[widest]]), " columns: ",
      "leave it out, merge its levels, or if it holds numbers as text, convert it.",
      if (is.factor(frame[[names(widest)]])) {
        paste0(" If it names groups, give them random effects, with (1 | ", names(widest), ").")
      }
    )
  } else {
    "Use fewer terms, or a smaller family."
  }
  found <- paste("the model has", format_count(total), "coefficients")
  abort_too_many(found, total, observations, advice)
}

# The number of columns that model.matrix() gives each term.
term_widths <- function(terms, frame, contrasts) {
  codes <- attr(terms, "factors")
  if (length(codes) == 0) {
    return(numeric())
  }
  columns <- .subset(frame, variable_positions(terms, frame))
  levels <- vapply(columns, function(x) if (is.logical(x)) 2 else nlevels(x), 0)
  full <- ifelse(levels > 0, levels, vapply(columns, NCOL, 0))
  reduced <- full - (levels > 0)
  for (i in which(levels > 0)) {
    coding <- contrasts[[names(columns)[[i]]]]
    if (is.null(coding)) coding <- attr(columns[[i]], "contrasts")
    if (is.matrix(coding)) reduced[[i]] <- ncol(coding)
  }
  # A code of 1 asks for contrasts, and 2 for every level. With no intercept, the first factor
  # has every level.
  if (attr(terms, "intercept") == 0) codes[utils::head(which(codes > 0 & levels > 0), 1)] <- 2L
  vapply(stats::setNames(seq_len(ncol(codes)), colnames(codes)), function(term) {
    code <- codes[, term]
    prod(reduced[code == 1], full[code == 2])
  }, 0)
}
