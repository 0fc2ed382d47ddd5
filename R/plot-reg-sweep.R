# New data that moves one covariate of a regression, and holds the others.

# A formula in d$x has no variable that new data could move.
can_sweep <- function(fit) {
  columns <- covariates(fit)
  all(fit$needs %in% names(columns)) && (length(columns) == 0 || length(movable(columns)) > 0)
}

movable <- function(columns) names(Filter(function(x) NCOL(x) == 1, columns))

# Returns a list of:
# - newdata: the rows to predict, and `at`, their places on the x axis;
# - x: the place of each row of the model frame;
# - levels: the labels of the places, if the covariate is not continuous;
# - log: whether the axis is logarithmic;
# - name, values: the covariate; and `held`, whether there are others.
covariate_sweep <- function(fit, name) {
  if (!can_sweep(fit)) {
    abort("curves need covariates that are variables of their own: give them in `data`")
  }
  columns <- covariates(fit)
  columns[] <- Map(plain_covariate, columns, names(columns))
  if (length(columns) == 0 && is.null(name)) {
    return(list(
      newdata = data.frame(row = 1), at = 1, x = rep(1, nrow(fit$model)), levels = "All rows",
      name = "", held = FALSE, log = FALSE
    ))
  }
  written <- all.vars(attr(attr(fit$model, "terms"), "variables"))
  if (is.null(name)) name <- c(intersect(written, movable(columns)), movable(columns))[[1]]
  if (!is.character(name) || !isTRUE(name %in% movable(columns))) {
    abort("`covariate` must name one of the model's variables: ", listed(movable(columns)))
  }
  values <- columns[[name]]
  sweep <- sweep_values(values, enters_as_factor(fit, name), enters_as_log(fit, name))
  newdata <- columns[rep(1, length(sweep$at)), , drop = FALSE]
  newdata[] <- lapply(columns, typical_value, length(sweep$at))
  newdata[[name]] <- sweep$grid
  c(sweep, list(newdata = newdata, name = name, values = values, held = length(columns) > 1))
}

enters_as_factor <- function(fit, name) {
  variables <- as.list(attr(attr(fit$model, "terms"), "variables"))[-1]
  uses <- vapply(variables, function(variable) name %in% all.vars(variable), NA)
  any(uses & vapply(fit$model, is.factor, NA)[seq_along(variables)])
}

# Is every use of the variable `name` its own logarithm, as in log(x) or poly(log10(x), 2)?
enters_as_log <- function(fit, name) {
  is_plain_use <- function(x) {
    if (!is.call(x)) {
      return(identical(x, as.name(name)))
    }
    logged <- deparse1(x[[1]]) %in% c("log", "log2", "log10") && identical(x[[2]], as.name(name))
    !logged && any(vapply(as.list(x)[-1], is_plain_use, NA))
  }
  variables <- term_variables(attr(fit$model, "terms"))[-1]
  name %in% unlist(lapply(variables, all.vars)) && !any(vapply(variables, is_plain_use, NA))
}

# A number with more values than this, as in cut(x), keeps a continuous axis.
most_levels <- 12

sweep_values <- function(values, as_factor, logged) {
  seen <- sort(unique(values))
  if (is_text(values) || is.logical(values) || as_factor && length(seen) <= most_levels) {
    return(list(
      grid = seen, at = seq_along(seen), x = match(values, seen), levels = as.character(seen),
      log = FALSE
    ))
  }
  logged <- logged && !is.object(seen) && min(seen) > 0
  grid <- if (as_factor) {
    seen[thinned(length(seen))]
  } else if (logged) {
    exp(seq(log(min(seen)), log(max(seen)), length.out = 200))
  } else {
    # Assigning keeps the class of a date or a unit.
    spread <- seq(min(unclass(seen)), max(unclass(seen)), length.out = 200)
    `attributes<-`(spread, attributes(unname(seen[1])))
  }
  list(grid = grid, at = as.double(unclass(grid)), x = as.double(unclass(values)), log = logged)
}

# The median or commonest value, `n` times. It is one that was observed, so that
# it is valid inside factor().
typical_value <- function(x, n) {
  if (is.matrix(x)) {
    return(matrix(colMeans(x), n, ncol(x), byrow = TRUE, dimnames = list(NULL, colnames(x))))
  }
  row <- if (is_text(x) || is.logical(x)) {
    which.max(tabulate(match(x, x)))
  } else {
    order(x)[[ceiling(sum(!is.na(x)) / 2)]]
  }
  x[rep(row, n)]
}
