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
held_frame <- function(terms, refit) {
  fit <- refit$fit
  variables <- term_variables(terms)
  at <- variable_positions(terms, fit$model)
  at[vapply(variables, function(x) any(all.vars(x) %in% refit$renewed), NA)] <- NA
  new <- is.na(at)
  added <- if (any(new)) {
    response <- if (new[[1]]) variables[[1]]
    further_variables(fit, refit$found, response, variables[-1][new[-1]], environment(terms))
  }
  at[new] <- length(fit$model) + variable_positions(terms, added$model)[new]
  extras <- which(names(fit$model) %in% c("(weights)", "(offset)"))
  model <- c(as.list(fit$model), as.list(added$model))[c(at, extras)]
  calls <- function(frame) as.list(attr(attr(frame, "terms"), "predvars"))[-1][seq_along(frame)]
  attr(terms, "predvars") <- as.call(c(quote(list), c(calls(fit$model), calls(added$model))[at]))
  attr(terms, "dataClasses") <- vapply(model, stats::.MFclass, "") # nolint: object_name_linter.
  used <- unlist(lapply(c(variables[-1], fit$offset_call), all.vars))
  needs <- intersect(c(fit$needs, added$needs), used)
  raw <- c(added$covariates, fit$covariates)
  origin <- fit$origin
  origin$constants[names(added$origin$constants)] <- added$origin$constants
  list(
    model = structure(
      model,
      class = "data.frame", row.names = .row_names_info(fit$model, 0L), terms = terms,
      na.action = fit$na.action
    ),
    na.action = fit$na.action, covariates = raw[intersect(names(raw), needs)], needs = needs,
    offset_call = fit$offset_call, origin = origin
  )
}

# As read_frame(), for `variables` that the fit lacks, and perhaps a new `response`, at the fit's
# rows. If its data is not `found` as it was, they can come only from the variables that it has.
further_variables <- function(fit, found, response, variables, env) {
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
  added <- read_frame(terms, data, list(subset = place$rows), NULL)
  for (name in names(Filter(anyNA, added$model))) {
    abort(
      "`", name, "` is missing in ",
      name_rows(fit$model, which(!stats::complete.cases(added$model[[name]]))),
      ", which the fit uses. Fit it again first, without the rows that lack it.",
      class = "gkw_invalid_data"
    )
  }
  added
}

# The contrasts of a fit's factors that are not `given`, since options(contrasts) may have changed.
held_contrasts <- function(fit, given) {
  if (is.null(fit)) {
    return(NULL)
  }
  held <- do.call(c, unname(lapply(fit$parts, `[[`, "contrasts")))
  held[setdiff(names(held), names(given))]
}
