# All that says whether to trust a regression: in its warnings, in its printout, and for each row of
# a prediction.

# Returns a message for each trouble, named by its condition's class.
reg_troubles <- function(fit) {
  separated <- is_separated(fit)
  flat <- fit$undetermined & !separated
  failed <- fit$status == "failed"
  ridge <- !failed && (any(flat) || fit$status == "ridge" && !any(separated))
  c(
    gkw_failed = if (failed) {
      paste0(
        "the search stopped short of a maximum, so the estimates cannot be trusted.",
        describe_equal_groups(fit), " Try ", describe_remedy(fit),
        if (fit$family != "beta") " If the response has very little spread, use family = \"beta\"."
      )
    },
    gkw_separation = if (any(separated)) describe_separation(fit, separated),
    gkw_ridge = if (ridge) describe_ridge(fit, flat),
    gkw_cut_off = if (fit$cut_off) {
      paste(
        "the fitted density is cut off at the data, so it will fail on new rows. Try",
        describe_remedy(fit)
      )
    },
    gkw_leverage = describe_dominating(fit),
    gkw_misfit = describe_misfits(fit),
    if (length(fit$random) > 0) grouping_troubles(fit)
  )
}

describe_remedy <- function(fit) {
  unpenalised <- fit$spec$method == "ml" && family_table[[fit$family]]$size > 2
  paste0(if (unpenalised) "method = \"penalised\", or ", "a smaller model.")
}

warn_of_troubles <- function(fit) {
  warn_of_tie(fit, response_tie(fit))
  troubles <- reg_troubles(fit)
  for (class in names(troubles)) warn(troubles[[class]], class = class)
}

is_separated <- function(fit) {
  fit$undetermined & coefficient_parts(fit$parts) %in% mass_parts(fit$spec) & fit$status != "failed"
}

describe_separation <- function(fit, separated) {
  ends <- intersect(end_parts, names(fit$parts))
  vanished <- Filter(function(part) has_no_mass(fit, part), ends)
  lost <- paste0("So there is no finite estimate of ", listed_few(names(which(separated))), ".")
  by_covariates <- !all(coefficient_parts(fit$parts)[separated] %in% vanished)
  if (by_covariates) {
    ordered <- is_ordered(fit$spec)
    return(paste(
      "there is separation in the", if (ordered) "first" else "inflation", "part: for some rows,",
      "the covariates make an end certain or impossible.", lost, "Drop or merge those terms of",
      if (ordered) "`formula`." else "`inflation`."
    ))
  }
  paste0(
    "rounding or censoring explains every response at ",
    paste(c(zero = 0, one = 1)[vanished], collapse = " and "), ", and leaves no mass there. ", lost,
    if (length(vanished) == length(ends)) {
      " Remove `inflation`."
    } else {
      " Keep `inflation` only if the other end needs it."
    }
  )
}

has_no_mass <- function(fit, part) {
  eta <- linear_predictors(fit)[is_counted(reg_response(fit)), , drop = FALSE]
  all(engine_predict(fit$spec, eta, part) < exp(-separated_log_odds))
}

describe_ridge <- function(fit, flat) {
  if (!any(flat) && has_flat_variances(fit)) {
    return(paste(
      "the data cannot tell some of the random effects' variances apart, as when two groupings",
      "have the same groups, or a slope's covariate is constant within groups. Remove a term."
    ))
  }
  paste0(
    "the likelihood is flat, or still rising, ",
    if (any(flat)) paste("along", listed_few(names(which(flat)))) else "in some direction",
    ", so the Hessian is singular and those estimates cannot be trusted.",
    describe_equal_groups(fit), describe_references(fit, flat)
  )
}

# A reference level with no finite estimate takes the intercept and every contrast with it.
describe_references <- function(fit, flat) {
  owners <- coefficient_parts(fit$parts)
  factors <- unique(unlist(lapply(interior_parts(fit$spec), function(name) {
    part <- fit$parts[[name]]
    treated <- names(Filter(function(x) identical(x, "contr.treatment"), part$contrasts))
    is_lost <- function(term) all(flat[owners == name][part$assign %in% c(0, term)])
    terms <- which(labels(part$terms) %in% treated)
    if (0 %in% part$assign) labels(part$terms)[Filter(is_lost, terms)]
  })))
  if (length(factors) > 0) {
    paste0(
      " If the cause is the reference level of ", listed(factors), ", choose another with ",
      "relevel(), so that the other levels can be estimated."
    )
  }
}

describe_equal_groups <- function(fit) {
  groups <- utils::head(equal_groups(fit), 5)
  if (length(groups) > 0) paste0(" The responses are all equal where ", listed(groups), ".")
}

# Describes the groups, of any factor or two-valued covariate, whose responses have no spread.
equal_groups <- function(fit) {
  response <- reg_response(fit)
  rows <- interior_rows(fit)
  terms <- lapply(fit$parts[interior_parts(fit$spec)], `[[`, "terms")
  columns <- fit$model[unique(unlist(lapply(terms, variable_positions, fit$model)))]
  grouping <- function(x) is.factor(x) || !is.matrix(x) && length(unique(x)) == 2
  columns <- Filter(grouping, columns)
  is_equal <- function(y, x) tapply(y[rows], x[rows], function(y) all(y == y[[1]]))
  unlist(lapply(names(columns), function(name) {
    x <- columns[[name]]
    equal <- is_equal(response$lower, x) & is_equal(upper_ends(response), x)
    sprintf("%s is %s", name, names(which(equal)))
  }))
}

# Which rows tell about the parts for values inside (0, 1).
interior_rows <- function(fit) {
  response <- reg_response(fit)
  inside <- fit$spec$step > 0 | upper_ends(response) > 0 & response$lower < 1
  is_counted(response) & inside
}

# Which rows tell about a part.
part_rows <- function(fit, part) {
  if (!part %in% mass_parts(fit$spec)) {
    return(interior_rows(fit))
  }
  rep_len(is_counted(reg_response(fit)), nrow(fit$model))
}

# Rows that mislead a regression although its search has converged: far ones, and tied ones.

# `fit$dominating` is absent, or has the `count` of such rows and the positions of the first `rows`.
describe_dominating <- function(fit) {
  found <- fit[["dominating"]]
  if (is.null(found)) {
    return(NULL)
  }
  one <- found$count == 1
  more <- found$count - length(found$rows)
  paste0(
    if (one) "row " else "rows ", listed(rownames(fit$model)[found$rows]),
    if (more > 0) paste(" and", format_count(more), "more"),
    if (one) " dominates the fit: its" else " dominate the fit: their",
    " covariates are far from the rest, and the other rows alone give very different estimates. ",
    "Check ", if (one) "it" else "them", " for errors. Otherwise transform the covariate, or ",
    "leave ", if (one) "the row" else "the rows", " out with `subset`."
  )
}

# The commonest exact response inside (0, 1), if it holds a large share of those: see heavy_tie().
response_tie <- function(fit) {
  if (fit$spec$step > 0) {
    return(NULL)
  }
  response <- reg_response(fit)
  inside <- interior_rows(fit)
  exact <- inside & response$lower == upper_ends(response)
  total <- if (is.null(response$weights)) sum(inside) else sum(response$weights[inside])
  heavy_tie(response$lower[exact], response$weights[exact], total, fit)
}

# Predictions that depend on a coefficient with no finite estimate. The delta method sees no
# slope where a search has run off, and would report them as certain.

# Returns which of the frame's rows have no standard error, or NULL if all have one.
unsure_rows <- function(fit, frame, designs, type) {
  if (!any(fit$undetermined)) {
    return(NULL)
  }
  owners <- coefficient_parts(fit$parts)
  unsure <- logical(nrow(frame))
  for (part in intersect(parts_behind(fit, type), owners[fit$undetermined])) {
    design <- dense_design(designs[[part]], nrow(frame))
    unsure <- unsure | if (part %in% end_parts && !is_ordered(fit$spec)) {
      is_beyond_overlap(fit, part, design)
    } else {
      rowSums(design[, fit$undetermined[owners == part], drop = FALSE] != 0) > 0
    }
  }
  unsure | is.na(unsure)
}

# Adds to `unsure` the rows whose prediction moves with a coefficient that has no variance.
rows_without_variance <- function(fit, frame, type, unsure) {
  parts <- parts_behind(fit, type, constants = TRUE)
  lacking <- lacks_variance(fit) & coefficient_parts(fit$parts) %in% parts
  design <- do.call(cbind, lapply(reg_designs(fit, frame), dense_design, nrow(frame)))
  moved <- rowSums(design[, lacking, drop = FALSE] != 0) > 0
  moved | is.na(moved) | if (is.null(unsure)) FALSE else unsure
}

# The parts that matter to a type of prediction. Along a ridge of constant shapes the
# distribution stands still, so they matter to the parameters alone, unless `constants`.
parts_behind <- function(fit, type, constants = FALSE) {
  interior <- interior_parts(fit$spec)
  if (type == "link" || type == "response" && has_plain_link(fit$spec)) {
    return(interior[[1]])
  }
  constant <- !constants & vapply(interior, is_constant_part, NA, fit = fit)
  switch(type,
    parameters = interior,
    conditional = interior[!constant],
    zero = ,
    one = mass_parts(fit$spec),
    c(interior[!constant], end_parts)
  )
}

# Separation takes log odds past 20 before the search stops.
separated_log_odds <- 15

# The rows with moderate log odds determine those of any row in their span, and of no other.
is_beyond_overlap <- function(fit, part, design) {
  estimates <- coef(fit, part)
  kept <- !is.na(estimates)
  fitted <- model.matrix(fit, part)[is_counted(reg_response(fit)), kept, drop = FALSE]
  moderate <- abs(fitted %*% estimates[kept]) < separated_log_odds
  if (!any(moderate)) {
    return(TRUE)
  }
  # A smooth's penalty determines what it acts on.
  penalty <- penalty_rows(fit, part)[, kept, drop = FALSE]
  fitted <- rbind(fitted, penalty)
  moderate <- c(moderate, rep(TRUE, NROW(penalty)))
  # In an orthonormal basis of the columns, their scales and origins do not matter.
  basis <- backsolve(qr.R(qr(fitted, tol = 0)), diag(sum(kept)))
  spectrum <- eigen(crossprod(fitted[moderate, , drop = FALSE] %*% basis), symmetric = TRUE)
  rows <- design[, kept, drop = FALSE] %*% basis
  left <- rows %*% spectrum$vectors[, spectrum$values < aliasing_tolerance^2, drop = FALSE]
  rowSums(left^2) > aliasing_tolerance^2 * rowSums(rows^2)
}
