# Where a fit's rows came from, and whether they are still to be found there.
#
# A fit's `origin` is a list of:
# - constants: the values of names such as `k` in poly(x, k), or `s` in subset = g == s;
# - size: the number of rows in the data;
# - rows: under `subset`, the positions of the fit's rows in the data;
# - data: the data itself, only if the formula's environment cannot see it.
# Fits of format 2 have none, and any element may be NULL.

# Degrees, knots and cut-offs take far fewer bytes than this. Anything larger is data.
largest_constant <- 1e4

find_constants <- function(calls, data, env, size) {
  names <- all.vars(as.expression(calls))
  if (is.data.frame(data)) names <- names[!names %in% names(data)]
  if (length(names) == 0) {
    return(list())
  }
  Filter(function(x) {
    is_values(x) && NROW(x) != size && utils::object.size(x) <= largest_constant
  }, look_up(names, data, env))
}

is_values <- function(x) !is.null(x) && (is.atomic(x) || is.list(x))

# Returns the value of each name, or NULL where it has none.
look_up <- function(names, data, env) {
  lapply(stats::setNames(nm = names), function(name) {
    tryCatch(eval(as.name(name), data, env), error = function(e) NULL)
  })
}

# The formula's environment, in which constants have the values that they were fitted with,
# unless they are named in `renewed`.
fit_scope <- function(fit, renewed = NULL) {
  home <- environment(attr(fit$model, "terms"))
  if (isTRUE(attr(home, "gkw_constants"))) home <- parent.env(home)
  constants <- fit$origin$constants[setdiff(names(fit$origin$constants), renewed)]
  if (length(constants) == 0 || identical(constants, look_up(names(constants), NULL, home))) {
    return(home)
  }
  structure(list2env(constants, parent = home), gkw_constants = TRUE)
}

# Adds to a new fit's origin what it takes to find `data` again: the data itself if it must be
# `kept`, or else single values such as `i` in data = frames[[i]].
with_source <- function(fit, data, caller, kept) {
  origin <- fit$origin
  home <- environment(attr(fit$model, "terms"))
  if (kept || !is_visible(fit$call$data, data, caller, home)) {
    origin$data <- data
  } else if (is.call(fit$call$data)) {
    constants <- find_constants(list(fit$call$data), NULL, home, origin$size)
    single <- Filter(function(x) is.atomic(x) && length(x) == 1, constants)
    origin$constants[names(single)] <- single
  }
  origin
}

# Would `expression`, which gave `data` in `caller`, give it in the formula's environment too?
is_visible <- function(expression, data, caller, home) {
  if (is.name(expression)) {
    return(identical(tryCatch(eval(expression, home), error = function(e) NULL), data))
  }
  names <- if (is.call(expression) && !identical(caller, home)) all.vars(expression)
  identical(look_up(names, NULL, caller), look_up(names, NULL, home))
}

# Looks for a fit's data from `caller`, from the formula, and in the fit. Returns NULL if there is
# none, or else a list of the `data`, whether it is the `same` in the fit's variables, whether the
# call's expression gives it `here` in `caller`, and whether it is the copy that the fit `kept`.
find_data <- function(fit, caller = NULL) {
  sources <- list(
    here = if (!is.null(caller)) function() eval(fit$call$data, caller),
    home = function() eval(fit$call$data, fit_scope(fit)),
    kept = if (!is.null(fit$origin$data)) function() fit$origin$data
  )
  changed <- NULL
  for (source in names(Filter(is.function, sources))) {
    data <- tryCatch(as_reg_data(sources[[source]](), "data"), error = identity)
    if (inherits(data, "error")) next
    same <- !is.null(rows_in(fit, data))
    found <- list(data = data, same = same, here = source == "here", kept = source == "kept")
    if (found$same) {
      return(found)
    }
    if (is.null(changed)) changed <- found
  }
  changed
}

# Returns the positions of the fit's `rows` in `data`, and the `size` of that. Returns NULL if
# the fit's variables have other values there.
rows_in <- function(fit, data) {
  whole <- read_again(fit, data, list(), NULL)
  if (is.null(whole) || !is.null(fit$origin$size) && nrow(whole) != fit$origin$size) {
    return(NULL)
  }
  rows <- fit$origin$rows
  if (is.null(rows)) rows <- match(attr(fit$model, "row.names"), attr(whole, "row.names"))
  if (!anyNA(rows) && has_columns(fit$model, lapply(whole, take_rows, rows))) {
    list(rows = rows, size = nrow(whole))
  }
}

# Do the call's `subset`, `weights` and `offset` still give the fit's frame?
gives_same_frame <- function(fit, data) {
  extras <- as.list(fit$call)[intersect(row_arguments, names(fit$call))]
  frame <- read_again(fit, data, extras, if (!is.null(fit$na.action)) stats::na.omit)
  !is.null(frame) && has_columns(fit$model, frame)
}

row_arguments <- c("weights", "subset", "offset")

# The fit's variables as `data` now gives them, or NULL if it cannot.
read_again <- function(fit, data, extras, na.action) {
  terms <- attr(fit$model, "terms")
  environment(terms) <- fit_scope(fit)
  tryCatch(
    suppressWarnings(drop_missing(evaluate_frame(terms, data, extras), na.action)),
    error = function(e) NULL
  )
}

has_columns <- function(frame, columns) {
  all(vapply(names(columns), function(name) same_values(frame[[name]], columns[[name]]), NA))
}

# A basis such as poly(x, 2) comes again from its coefficients to far better than this share of
# its largest value.
value_tolerance <- 1e-10

same_values <- function(old, new) {
  if (identical(old, new)) {
    return(TRUE)
  }
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  old <- plain(old)
  new <- plain(new)
  if (!is.numeric(old) || !is.numeric(new) || !identical(is.na(old), is.na(new))) {
    return(identical(old, new))
  }
  limit <- value_tolerance * max(abs(old[is.finite(old)]), 0)
  all(old == new | abs(old - new) <= limit, na.rm = TRUE)
}
