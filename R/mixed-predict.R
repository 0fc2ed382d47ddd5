# What random effects add to the first linear predictor of the rows to predict.

# Returns the fit with only the variables of some `terms`, so that new data needs no others.
with_variables_of <- function(fit, terms) {
  whole <- attr(fit$model, "terms")
  held <- held_frame(joint_terms(terms, whole[[2]], environment(whole)), list(fit = fit))
  replace(fit, names(held), held)
}

# Returns the fit as a regression for a group whose effects are 0.
typical_group <- function(fit) {
  fit <- with_variables_of(fit, lapply(fit$parts, `[[`, "terms"))
  fit$random <- NULL
  fit
}

# What the modes add to each row of the engine's `groupings`. An unknown level adds 0.
mode_shifts <- function(random, groupings) {
  Reduce(`+`, Map(function(grouping, rows) {
    modes <- grouping$modes[rows$level, , drop = FALSE]
    rowSums(rows$columns * replace(modes, is.na(modes), 0))
  }, random, groupings))
}

# The variance that a new level's effects add to each row of their `columns`.
effect_variance <- function(grouping, columns) rowSums((columns %*% grouping$factor)^2)

# The `cases` of predict_cases(), for the `frame` of `newdata` or of the fit's own rows. With
# `errors`, the effects of known groups bring theirs. Cases of a fit with random effects also say
# whether any row has a `known` level, and whether any is of `new_groups`.
grouped_cases <- function(fit, frame, newdata, re.form, allow.new.levels, errors) {
  allowed <- check_flag(allow.new.levels, "allow.new.levels")
  used <- chosen_effects(fit, re.form)
  if (allowed && !is_mixed(fit)) check_mixed(fit, "`allow.new.levels`")
  if (!any(unlist(used)) || nrow(frame) == 0) {
    return(reg_cases(fit, frame))
  }
  groupings <- chosen_groupings(fit, newdata, nrow(frame), used, allowed || is.null(newdata))
  shift <- mode_shifts(fit$random, groupings)
  shift[Reduce(`|`, lapply(groupings, `[[`, "missing"))] <- NA
  groupings <- lapply(groupings, function(rows) rows[names(rows) != "missing"])
  variance <- Reduce(`+`, Map(function(grouping, rows) {
    is.na(rows$level) * effect_variance(grouping, rows$columns)
  }, fit$random, groupings))
  cases <- reg_cases(fit, frame, shift, replace(variance, !is.finite(shift + variance), 0))
  cases$new_groups <- any(variance > 0, na.rm = TRUE)
  cases$known <- any(vapply(groupings, function(rows) !all(is.na(rows$level)), NA))
  if (errors && cases$known && fit$status != "failed") {
    cases$members <- with_effect_errors(cases$members, effect_errors(fit, groupings))
  }
  cases
}

effect_errors <- function(fit, groupings) {
  eta <- linear_predictors(fit, fit$model)
  rows <- utils::modifyList(engine_rows(fit), list(designs = NULL, offsets = NULL))
  rows <- c(rows, predictor_rows(eta))
  rows$designs[[1]] <- model.matrix(fit)
  engine_effect_errors(fit$spec, rows, fit$random, groupings)
}

# Wraps the `members` of some cases. An estimated effect makes up for part of any error in the
# coefficients, and has an error of its own, which enters as one more standard normal coefficient.
with_effect_errors <- function(members, found) {
  force(members)
  function(rows, errors) {
    member <- members(rows, errors)[[1]]
    if (errors) {
      design <- dense_design(member$designs[[1]], length(rows)) + found$slopes[rows, , drop = FALSE]
      member$designs[[1]] <- cbind(design, sqrt(found$variance[rows]))
      order <- append(seq_along(member$undetermined), length(member$undetermined) + 1, ncol(design))
      root <- rbind(cbind(member$root, 0), c(numeric(ncol(member$root)), 1))
      member$root <- root[order, , drop = FALSE]
      member$undetermined <- c(member$undetermined, FALSE)[order]
    }
    list(member)
  }
}

# The coefficients that the modes amount to: each counts by the share of its variance that the
# data has removed.
effective_modes <- function(fit) {
  sum(vapply(fit$random, function(grouping) {
    decomposition <- svd(grouping$factor)
    kept <- decomposition$d > singular_tolerance * max(decomposition$d)
    basis <- sweep(decomposition$u[, kept, drop = FALSE], 2, decomposition$d[kept], "/")
    left <- sum(tcrossprod(basis) * rowSums(grouping$conditional, dims = 2))
    sum(kept) * count_levels(grouping) - left
  }, 0))
}

# Returns a function that draws, for the fit's own rows, what new effects add to them. Those that
# `re.form` keeps are not drawn.
effect_sampler <- function(fit, re.form) {
  used <- chosen_effects(fit, re.form)
  if (any(vapply(used, function(flags) any(flags) && !all(flags), NA))) {
    abort("to simulate, `re.form` must keep all of a grouping's effects, or none")
  }
  random <- fit$random[!vapply(used, any, NA)]
  groupings <- engine_groupings(random, fit$model)
  function() {
    drawn <- lapply(random, function(grouping) {
      normal <- array(stats::rnorm(length(grouping$modes)), dim(grouping$modes))
      list(modes = tcrossprod(normal, grouping$factor))
    })
    if (length(drawn) == 0) 0 else stats::napredict(fit$na.action, mode_shifts(drawn, groupings))
  }
}

# The delta method leaves out the error of the effects' variances, on which these types depend.
check_new_group_errors <- function(request, cases) {
  typical <- request$type %in% c("response", "link", "parameters", end_parts)
  if (isTRUE(cases$new_groups) && !typical && (request$se || request$interval == "confidence")) {
    abort(
      "type = \"", request$type, "\" integrates over a new group's effects, and has no standard ",
      "error or confidence interval there. Use re.form = NA for a typical group."
    )
  }
}

# The linear predictors of the fit's own rows, with each row's effects drawn given the data. Under
# the model, residuals from these are standard normal, while those from the modes are too small.
with_drawn_effects <- function(fit) {
  eta <- linear_predictors(fit)
  if (fit$status != "failed") {
    variance <- effect_errors(fit, engine_groupings(fit$random, fit$model))$variance
    eta[, 1] <- eta[, 1] + sqrt(variance) * stats::rnorm(nrow(eta))
  }
  eta
}
