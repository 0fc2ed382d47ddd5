# The variables that emmeans builds its grid from, and the frame of that grid. emmeans averages
# whatever it takes for a covariate, and hands it back as a bare number.

# The `offset` argument enters the grid as a covariate of this name.
grid_offset <- "offset_argument"

# Returns the fit with numbers for each factor that it uses only by its codes, as in as.numeric(k).
# As for a glm, the grid then holds their mean.
with_codes_as_numbers <- function(fit) {
  terms <- attr(fit$model, "terms")
  for (name in names(Filter(is.factor, fit$covariates))) {
    if (!name %in% all.vars(replace_codes(attr(terms, "predvars"), name, 0))) {
      attr(terms, "predvars") <- replace_codes(attr(terms, "predvars"), name, as.name(name))
      fit$covariates[[name]] <- as.numeric(fit$covariates[[name]])
    }
  }
  attr(fit$model, "terms") <- terms
  fit
}

replace_codes <- function(call, name, value) {
  coders <- c("as.numeric", "as.double", "as.integer", "unclass")
  if (calls_one_of(call, coders) && identical(call[[2]], as.name(name))) {
    return(value)
  }
  for (i in which(vapply(as.list(call), is.call, NA))) {
    call[[i]] <- replace_codes(call[[i]], name, value)
  }
  call
}

# The terms of a grid_request(). emmeans adds the offsets of a linear grid itself. Any other grid
# has them inside.
grid_terms <- function(fit, request) {
  parts <- if (request$mode == "link") fit$parts[request$part] else fit$parts
  slopes <- if (request$mode == "marginal") random_terms(fit$random, levels = FALSE)
  sides <- unlist(lapply(unname(c(lapply(parts, `[[`, "terms"), slopes)), function(terms) {
    crossed <- function(term) join_calls(c(term$variables, term$by), "*")
    c(call("(", terms[[2]]), lapply(smooth_terms(terms), crossed))
  }))
  if ("(offset)" %in% names(fit$model) && names(fit$parts)[[1]] %in% names(parts)) {
    sides <- c(sides, call("offset", as.name(grid_offset)))
  }
  terms <- stats::terms(new_formula(NULL, join_calls(sides, "+"), fit_scope(fit)))
  terms <- with_grid_variables(terms, fit)
  if (request$mode != "link") attr(terms, "offset") <- NULL
  terms
}

# emmeans evaluates the variables of `terms` to learn which are factors, and to find offsets.
with_grid_variables <- function(terms, fit) {
  variables <- calls <- term_variables(terms)
  at <- variable_positions(terms, fit$model)
  factors <- names(Filter(is.factor, fit$covariates))
  for (i in which(!is.na(at))) {
    calls[[i]] <- attr(attr(fit$model, "terms"), "predvars")[[at[[i]] + 1]]
    is_offset <- i %in% attr(terms, "offset")
    # emmeans computes an offset where the formula's constants cannot be seen.
    if (is_offset) {
      variables[[i]] <- do.call(substitute, list(calls[[i]], as.list(fit$origin$constants)))
    }
    # It would average the codes of a factor in a term such as I(k == "a").
    inside <- intersect(all.vars(calls[[i]]), factors)
    if (length(inside) > 0 && !is.factor(fit$model[[at[[i]]]])) {
      calls[[i]] <- as.name(inside[[1]])
      if (!is_offset) variables[[i]] <- calls[[i]]
    }
  }
  attr(terms, "variables") <- as.call(c(quote(list), variables))
  attr(terms, "predvars") <- as.call(c(quote(list), calls))
  terms
}

# The rows that emmeans summarises: the fit's, or the user's `data`.
grid_data <- function(fit, data) {
  coded <- with_codes_as_numbers(fit)
  if (is.null(data)) {
    data <- covariates(coded)
    data[[grid_offset]] <- fit$model[["(offset)"]]
    return(with_repeated_rows(data, frame_weights(fit$model)))
  }
  data[[grid_offset]] <- new_offset(fit, data)
  with_codes(data, fit, coded)
}

# Puts codes in place of any labels that `data` has for the factors that are numbers in `coded`.
with_codes <- function(data, fit, coded) {
  for (name in intersect(names(Filter(is.factor, fit$covariates)), names(data))) {
    if (!is.factor(coded$covariates[[name]]) && !is.numeric(data[[name]])) {
      data[[name]] <- as.numeric(conform(data[[name]], fit$covariates[[name]], name))
    }
  }
  data
}

# emmeans takes about a second over so many rows.
most_repeated_rows <- 1e5

# A weight of 2 is two rows. Where rows cannot be repeated, with_weighted_means() follows.
with_repeated_rows <- function(data, weights) {
  if (is.null(weights)) {
    return(data)
  }
  if (all(weights == round(weights)) && sum(weights) <= most_repeated_rows) {
    return(data[rep(seq_along(weights), weights), , drop = FALSE])
  }
  data[["(weights)"]] <- weights
  data[weights > 0, , drop = FALSE]
}

# emmeans takes mean(as.numeric(x)) of a covariate, and the column means of a matrix.
with_weighted_means <- function(data, weights) {
  for (name in names(data)) {
    x <- data[[name]]
    if (is.matrix(x) && ncol(x) > 1) {
      data[[name]] <- sweep(x, 2, colMeans(x) - colSums(weights * x) / sum(weights))
    } else if (is.numeric(unclass(x)) && !is.factor(x)) {
      centre <- stats::weighted.mean(as.vector(unclass(x)), weights)
      data[[name]] <- structure(x, class = c("gkw_weighted", oldClass(x)), weighted_mean = centre)
    }
  }
  data[["(weights)"]] <- weights
  data
}

#' @export
as.double.gkw_weighted <- function(x, ...) {
  chkDots(...)
  values <- as.vector(unclass(x), "double")
  centre <- attr(x, "weighted_mean")
  if (is.null(centre)) values else structure(values, class = "gkw_weighted", weighted_mean = centre)
}

#' @export
mean.gkw_weighted <- function(x, ..., na.rm = FALSE) {
  centre <- attr(x, "weighted_mean")
  if (is.null(centre) || ...length() > 0) mean(unclass(x), ..., na.rm = na.rm) else centre
}

# Covariates that the grid lacks do not affect it, so any value serves. A `marginal` frame has
# the `groupings` of new groups as an attribute.
grid_frame <- function(fit, grid, marginal = FALSE) {
  coded <- with_codes_as_numbers(fit)
  grid <- with_codes(grid, fit, coded)
  fit <- coded
  old <- covariates(fit)
  others <- old[rep(1, nrow(grid)), setdiff(names(old), names(grid)), drop = FALSE]
  grid[names(others)] <- others
  for (name in names(old)) {
    if (inherits(old[[name]], measured_classes) && !inherits(grid[[name]], measured_classes)) {
      kept <- intersect(c("class", "tzone", "units"), names(attributes(old[[name]])))
      attributes(grid[[name]]) <- attributes(old[[name]])[kept]
    }
  }
  fit$model[["(offset)"]] <- NULL
  frame <- new_frame(fit, grid)
  frame[["(offset)"]] <- grid[[grid_offset]]
  structure(frame, groupings = if (marginal) new_groupings(fit, grid))
}

# Numbers with an origin or a unit, which emmeans drops.
measured_classes <- c("Date", "POSIXct", "difftime", "units")
