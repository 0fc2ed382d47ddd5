# Where a fit's rows came from, whether they are still to be found there, and refits on them.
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

# Refits on the rows that a fit holds, whatever has become of its data.

# What a refit passes as `data`: an environment, so that a call prints it in one word. It has the
# old `call`, and the result of find_data() as `found`. With a `fit`, the rows, weights and offset
# are that fit's, and so are its variables, but for those that use a name in `renewed`.
refit_data <- function(call, found, fit = NULL, renewed = NULL) {
  fields <- list(call = call, found = found, fit = fit, renewed = renewed)
  structure(list2env(fields, parent = emptyenv()), class = "gkw_refit_data")
}

# Gives a refit's call the old one's words for where its rows come from.
with_old_source <- function(call, refit) {
  if (is.language(refit$call[[1]])) call[[1]] <- refit$call[[1]]
  for (name in c("data", if (!is.null(refit$fit)) c(row_arguments, "na.action"))) {
    if (name %in% c(names(call), names(refit$call))) call[[name]] <- refit$call[[name]]
  }
  call
}

# As read_frame(), for the rows of a refit_data() with a fit.
refit_frame <- function(terms, refit) {
  fit <- refit$fit
  variables <- term_variables(terms)
  at <- variable_positions(terms, fit$model)
  at[vapply(variables, function(x) any(all.vars(x) %in% refit$renewed), NA)] <- NA
  new <- is.na(at)
  added <- if (any(new)) {
    response <- if (new[[1]]) variables[[1]]
    further_variables(
      fit, refit$found, response, variables[-1][new[-1]], environment(terms), attr(terms, "ids")
    )
  }
  at[new] <- length(fit$model) + variable_positions(terms, added$model)[new]
  extras <- which(names(fit$model) %in% c("(weights)", "(offset)"))
  model <- c(as.list(fit$model), as.list(added$model))[c(at, extras)]
  # What was only an id may now be a covariate.
  for (i in setdiff(match(attr(attr(fit$model, "terms"), "ids"), variables), NA)) {
    if (!variables[i] %in% attr(terms, "ids")) model[[i]] <- plain_covariate(model[[i]], "")
  }
  calls <- function(frame) as.list(attr(attr(frame, "terms"), "predvars"))[-1][seq_along(frame)]
  attr(terms, "predvars") <- as.call(c(quote(list), c(calls(fit$model), calls(added$model))[at]))
  attr(terms, "dataClasses") <- vapply(model, stats::.MFclass, "") # nolint: object_name_linter.
  used <- unlist(lapply(c(variables[-1], fit$offset_call), all.vars))
  needs <- intersect(c(fit$needs, added$needs), used)
  raw <- c(added$covariates, fit$covariates)
  origin <- fit$origin
  origin$constants[names(added$origin$constants)] <- added$origin$constants
  list(
    model = as_frame(
      model, .row_names_info(fit$model, 0L),
      terms = terms, na.action = fit$na.action
    ),
    na.action = fit$na.action, covariates = raw[intersect(names(raw), needs)], needs = needs,
    offset_call = fit$offset_call, origin = origin
  )
}

# As read_frame(), for `variables` that the fit lacks, and perhaps a new `response`, at the fit's
# rows. If its data is not `found` as it was, they can come only from the variables that it has.
# Those among `ids` only name groups.
further_variables <- function(fit, found, response, variables, env, ids = NULL) {
  if (isTRUE(found$same)) {
    data <- found$data
    place <- rows_in(fit, data)
  } else {
    data <- c(as.list(fit$model), fit$covariates)
    place <- list(rows = seq_len(nrow(fit$model)), size = nrow(fit$model))
    named <- unique(unlist(lapply(c(response, variables), all.vars)))
    lost <- setdiff(named, c(names(data), names(find_constants(variables, NULL, env, place$size))))
    if (length(lost) > 0) {
      abort(
        "the fit does not hold ", listed(lost), ", and its data has changed or gone since it was ",
        "made. Fit it again first, with update(fit, data = )."
      )
    }
  }
  if (is.null(response)) response <- call("seq_len", place$size)
  terms <- stats::terms(new_formula(response, join_calls(variables, "+"), env))
  added <- read_frame(structure(terms, ids = ids), data, list(subset = place$rows), NULL)
  for (name in names(Filter(anyNA, added$model))) {
    abort_data(
      "`", name, "` is missing in ",
      name_rows(fit$model, which(!stats::complete.cases(added$model[[name]]))),
      ", which the fit uses. Fit it again first, without the rows that lack it."
    )
  }
  added
}

# The contrasts of a fit's factors that are not `given`, since options(contrasts) may have changed.
refit_contrasts <- function(fit, given) {
  of_effects <- unlist(lapply(fit$random, `[[`, "contrasts"), recursive = FALSE)
  kept <- do.call(c, unname(c(lapply(fit$parts, `[[`, "contrasts"), of_effects)))
  kept[setdiff(names(kept), names(given))]
}
