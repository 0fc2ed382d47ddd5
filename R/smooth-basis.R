# The columns and penalties of smooths, which all come from mgcv.
#
# Each element of a part's `smooths` is a result of mgcv::smoothCon() without its rows, so it has
# the penalties `S`, and their `sp`. A term with a factor as `by` has one for each level. Added
# to it are its `label`, its `columns` in the part's design, the smooth_term() as `written`, and
# perhaps a `map`: see with_constraint().

has_smooths <- function(fit) length(fit[["smooths"]]) > 0

is_random_basis <- function(basis) inherits(basis, "random.effect")

# Returns the `design` of a part's other terms, followed by the columns of its smooth `terms`. The
# attribute "smooths" has their bases, and "assign" counts them after so many `others`.
with_smooths <- function(design, terms, frame, others = max(attr(design, "assign"), 0)) {
  if (length(terms) == 0) {
    return(design)
  }
  force(others)
  if (is.null(design)) design <- stats::model.matrix(intercept_terms, frame)
  counted <- which(rep_len(is_counted(list(weights = frame_weights(frame))), nrow(frame)))
  bases <- lapply(terms, new_bases, frame, counted)
  assign <- rep(others + seq_along(terms), lengths(bases))
  # A smooth loses the columns that others of the same variables have, as in s(x) + te(x, z).
  bases <- with_smooth_conditions(join_calls(lapply(terms, `[[`, "call"), "+"), {
    mgcv::gam.side(unlist(bases, recursive = FALSE), take_rows(design, counted))
  })
  bases <- lapply(bases, with_side_constraint)
  columns <- lapply(bases, function(basis) {
    if (length(counted) == nrow(frame)) basis$X else basis_columns(basis, frame)
  })
  widths <- vapply(columns, ncol, 0L)
  labels <- make.unique(vapply(bases, `[[`, "", "label"), "_")
  for (i in seq_along(bases)) {
    bases[[i]] <- without_data(with_penalties(bases[[i]], widths[[i]]))
    bases[[i]]$label <- labels[[i]]
    bases[[i]]$columns <- ncol(design) + sum(widths[seq_len(i - 1)]) + seq_len(widths[[i]])
  }
  whole <- joined_design(design, columns, bases)
  attr(whole, "assign") <- c(attr(design, "assign"), rep(as.integer(assign), widths))
  attr(whole, "smooths") <- bases
  whole
}

joined_design <- function(design, columns, bases) {
  whole <- do.call(cbind, c(list(design), columns))
  names <- lapply(bases, function(basis) paste0(basis$label, ".", seq_along(basis$columns)))
  dimnames(whole) <- list(rownames(design), c(colnames(design), unlist(names)))
  attr(whole, "contrasts") <- attr(design, "contrasts")
  whole
}

# Rows of weight 0 are not `counted`, so they place no knots, and give no level of `by` a curve.
new_bases <- function(term, frame, counted) {
  data <- smooth_data(term, frame)
  written <- stats::setNames(data, vapply(c(term$variables, term$by), deparse1, ""))
  check_finite(list(designs = list(do.call(cbind, written))), frame)
  data <- lapply(data, take_rows, counted)
  for (margin in smooth_margins(term$spec)) check_knots(term, margin, data)
  bases <- with_smooth_conditions(
    term$call, mgcv::smoothCon(term$spec, data, term$knots, n = length(counted)),
    advise_dimension(term, data)
  )
  by <- data[[term$spec$by]]
  if (is.factor(by)) bases <- Filter(function(basis) basis$by.level %in% by, bases)
  lapply(bases, function(basis) {
    basis$label <- paste0(term$label, basis$by.level)
    basis$written <- term
    with_constraint(basis)
  })
}

# mgcv silently widens a cycle whose two ends leave out some data, and ignores too few knots of a
# thin plate.
check_knots <- function(term, margin, data) {
  knots <- term$knots[[margin$term[[1]]]]
  x <- data[[margin$term[[1]]]]
  if (basis_name(margin) == "cc" && length(knots) == 2 && any(x < min(knots) | x > max(knots))) {
    abort_smooth(
      term$call, "has values from ", format(min(x)), " to ", format(max(x)), ", beyond the ends ",
      "in `knots`. Widen those, or wrap the variable into one cycle with %%."
    )
  }
  if (basis_name(margin) %in% c("tp", "ts") && length(knots) == 2) {
    warn_no_effect(
      deparse1(term$call), " ignores its two `knots`: to join those ends, give bs = \"cc\""
    )
  }
}

# A smooth that could repeat the intercept must sum to 0, or meet some other constraint `C`. So its
# columns are multiplied by a `map` onto the coefficients that do. They are then those of
# smoothCon(absorb.cons = TRUE), which takes twice as long over many rows.
with_constraint <- function(basis) {
  if (nrow(basis$C) > 0) {
    basis$map <- qr.Q(qr(t(basis$C)), complete = TRUE)[, -seq_len(nrow(basis$C)), drop = FALSE]
    basis$X <- basis$X %*% basis$map
    basis$S <- lapply(basis$S, function(penalty) crossprod(basis$map, penalty %*% basis$map))
    basis$C <- NULL
  }
  basis
}

# PredictMat() would drop the columns that gam.side() has marked before the `map`, not after it.
with_side_constraint <- function(basis) {
  dropped <- attr(basis, "del.index")
  if (!is.null(dropped) && !is.null(basis[["map"]])) {
    basis$map <- basis$map[, -dropped, drop = FALSE]
    attr(basis, "del.index") <- NULL
  }
  basis
}

advise_dimension <- function(term, data) {
  for (margin in smooth_margins(term$spec)) {
    distinct <- nrow(unique(list2DF(data[margin$term])))
    if (distinct < margin_width(margin, data)) {
      advice <- if (distinct < 3) "use a plain term" else paste("give k =", distinct, "or less")
      return(sprintf(" (distinct values of %s: %d, so %s)", listed(margin$term), distinct, advice))
    }
  }
}

# Gives each penalty of a basis an `sp`, which is negative if it is to be chosen.
with_penalties <- function(basis, width) {
  call <- basis$written$call
  if (width == 0) abort_smooth(call, "adds nothing to the other smooths of its variables")
  count <- length(basis[["S"]])
  if (is.null(basis[["sp"]])) basis$sp <- rep(-1, count)
  if (length(basis$sp) != count) {
    abort_smooth(call, "needs ", count, " in `sp`, one for each penalty, not ", length(basis$sp))
  }
  if (count == 0) basis$S <- list()
  basis
}

# mgcv leaves the rows' columns in a basis and its margins, and the data behind a formula.
without_data <- function(basis) {
  basis[c("X", "Xa", "ind")] <- NULL
  if (!is.null(basis[["form"]])) environment(basis$form) <- baseenv()
  if (!is.null(basis[["margin"]])) basis$margin <- lapply(basis$margin, without_data)
  basis
}

# Which columns of the frame some expressions are.
match_variables <- function(variables, frame) {
  variable_positions(structure(list(), variables = as.call(c(quote(list), variables))), frame)
}

# A smooth's variables in a frame, as plain numbers and factors, under the names of its `spec`.
smooth_data <- function(term, frame) {
  variables <- c(term$variables, term$by)
  at <- match_variables(variables, frame)
  if (any(at == attr(attr(frame, "terms"), "response"))) {
    abort_smooth(term$call, "is a function of the response")
  }
  random <- Filter(function(margin) basis_name(margin) == "re", smooth_margins(term$spec))
  names <- c(term$spec$term, if (!is.null(term$by)) term$spec$by)
  grouping <- names %in% unlist(lapply(random, `[[`, "term")) | seq_along(names) > term$spec$dim
  columns <- Map(smooth_column, .subset(frame, at), names(frame)[at], grouping, list(term$call))
  stats::setNames(columns, names)
}

# Only a `grouping`, which is `by` or a variable of a random effect, may be a factor.
smooth_column <- function(x, name, grouping, call) {
  if (is.factor(x)) {
    if (grouping) {
      return(x)
    }
    abort_smooth(
      call, "needs numbers in `", name, "`, which is a factor. For an effect of each level, give ",
      "bs = \"re\"."
    )
  }
  if (is.logical(x) || NCOL(x) > 1) {
    abort_smooth(
      call, "needs one number for each row", if (grouping) ", or a factor,", " in `", name,
      "`, which is ", variable_kind(x)
    )
  }
  as.double(unclass(x))
}

# The design of a part for the rows of a frame. It is NULL for an intercept alone.
part_matrix <- function(part, frame) {
  design <- part_design(part$terms, frame, part$contrasts)
  if (length(part$smooths) == 0) {
    return(design)
  }
  if (is.null(design)) design <- stats::model.matrix(intercept_terms, frame)
  whole <- joined_design(design, lapply(part$smooths, basis_columns, frame), part$smooths)
  attr(whole, "assign") <- part$assign
  whole
}

# mgcv takes no missing or infinite values. As in any other term, they pass to the predictor.
basis_columns <- function(basis, frame, data = smooth_data(basis$written, frame)) {
  if (isTRUE(basis$left_out)) {
    return(matrix(0, nrow(frame), length(basis$columns)))
  }
  sums <- Reduce(`+`, lapply(data, function(x) abs(as.double(x))))
  finite <- which(is.finite(sums))
  if (length(finite) == 0) {
    return(matrix(sums, length(sums), length(basis$columns)))
  }
  columns <- with_smooth_conditions(basis$written$call, {
    mgcv::PredictMat(basis, lapply(data, take_rows, finite), length(finite))
  })
  if (!is.null(basis[["map"]])) columns <- columns %*% basis$map
  if (length(finite) == length(sums)) {
    return(columns)
  }
  padded <- cbind(sums, matrix(0, length(sums), ncol(columns) - 1))
  padded[finite, ] <- columns
  padded
}

# For a typical group, returns the fit without the effects of its "re" smooths, or any variable
# that only they need.
with_chosen_smooths <- function(fit, re.form, allow.new.levels) {
  if (!any(vapply(lapply(all_smooths(fit), `[[`, "written"), is_random_smooth, NA))) {
    return(fit)
  }
  if (isTRUE(allow.new.levels) && !is_mixed(fit)) {
    abort(
      "a smooth with bs = \"re\" has no new levels. Give re.form = NA for a typical one, or to ",
      "integrate over a new group, fit with (1 | g)."
    )
  }
  if (is.null(re.form) || length(named_groupings(re.form)) > 0) {
    return(fit)
  }
  fit$parts <- lapply(fit$parts, function(part) {
    attr(part$terms, "smooths") <- Filter(Negate(is_random_smooth), smooth_terms(part$terms))
    left_out <- function(x) replace(x, "left_out", is_random_smooth(x$written))
    part$smooths <- lapply(part$smooths, left_out)
    part
  })
  with_variables_of(fit, c(lapply(fit$parts, `[[`, "terms"), random_terms(fit$random)))
}

is_random_smooth <- function(term) "re" %in% vapply(smooth_margins(term$spec), basis_name, "")

# The number of columns of each smooth of some terms, found before any is built. It does not
# allow for those that nested smooths share.
smooth_widths <- function(terms, frame) {
  smooths <- smooth_terms(terms)
  if (length(smooths) == 0) {
    return(NULL)
  }
  widths <- vapply(smooths, function(term) {
    data <- smooth_data(term, frame)
    margins <- smooth_margins(term$spec)
    widths <- vapply(margins, margin_width, 0, data)
    free <- vapply(margins, basis_name, "") == "re"
    by <- data[[term$spec$by]]
    if (isTRUE(term$spec$inter)) {
      width <- prod(widths - !free)
    } else {
      # A smooth that would repeat the intercept sums to 0, which takes a column.
      width <- prod(widths) - !(any(free) || is.numeric(by))
    }
    width * if (is.factor(by)) nlevels(by) - is.ordered(by) else 1
  }, 0)
  stats::setNames(widths, vapply(smooths, function(term) deparse1(term$call), ""))
}

# mgcv's default `k` adds so many columns to the unpenalised ones, for one, two, and more variables.
default_bends <- c(8, 27, 100)

margin_width <- function(margin, data) {
  if (basis_name(margin) == "re") {
    return(prod(pmax(vapply(data[margin$term], nlevels, 0), 1)))
  }
  k <- margin$bs.dim
  if (k < 0) k <- mgcv::null.space.dimension(margin$dim, 0) + default_bends[[min(margin$dim, 3)]]
  k - (basis_name(margin) == "cc") # Its two ends are one knot.
}
