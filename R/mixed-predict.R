# What random effects add to the first linear predictor of the rows to predict.

# Returns the fit with only the variables of some `terms`, so that new data needs no others.
with_variables_of <- function(fit, terms) {
  whole <- attr(fit$model, "terms")
  found <- refit_frame(joint_terms(terms, whole[[2]], environment(whole)), list(fit = fit))
  replace(fit, names(found), found)
}

# Returns the fit as a regression for a group whose effects are 0.
typical_group <- function(fit) {
  fit <- with_variables_of(fit, lapply(fit$parts, `[[`, "terms"))
  fit$random <- NULL
  fit
}

# Gives the engine's `groupings` what the fit found: the `factor` by rows, the `modes` as an array
# by effect and level, and the `changes`.
with_fitted_effects <- function(groupings, random) {
  Map(function(rows, grouping) {
    modes <- array(t(grouping$modes), c(rev(dim(grouping$modes)), 1))
    rows$columns[rows[["missing"]], ] <- NA
    found <- list(factor = t(grouping$factor), modes = modes, changes = grouping$changes)
    c(rows[names(rows) != "missing"], found)
  }, groupings, random)
}

own_groupings <- function(fit, random = fit$random) {
  with_fitted_effects(engine_groupings(random, fit$model), random)
}

# The same for rows of new groups alone: those of `newdata`, or at NULL the fit's own.
new_groupings <- function(fit, newdata = NULL) {
  with_fitted_effects(Map(function(grouping, name) {
    frame <- if (is.null(newdata)) fit$model else slope_frame(fit, grouping, newdata)
    columns <- effect_columns(grouping, frame)
    list(name = name, level = rep(NA, nrow(columns)), columns = columns, term = grouping$term)
  }, fit$random, names(fit$random)), fit$random)
}

# A fit of release 0.3.0 has not kept the error of its variances, so a refit finds that.
with_variance_errors <- function(fit) {
  if (is.null(fit$random[[1]]$changes) && fit$status != "failed") {
    found <- engine_fit(fit$spec, engine_rows(fit), unname(fit$coefficients))
    fit$random <- with_effects(fit$random, lapply(found$effects, `[`, "changes"))
  }
  fit
}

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
  errors <- errors & fit$status != "failed"
  if (errors) fit <- with_variance_errors(fit)
  effects <- list(groupings = with_fitted_effects(groupings, fit$random))
  # A row that lacks its group, or a finite covariate of its effects, has no finite predictor.
  gaps <- Reduce(`+`, lapply(effects$groupings, function(rows) rowSums(rows$columns)))
  known <- any(vapply(groupings, function(rows) !all(is.na(rows$level)), NA))
  if (errors && known) effects <- effect_errors(fit, effects$groupings)
  cases <- reg_cases(fit, frame, replace(gaps, is.finite(gaps), 0), effects)
  c(cases, known = known, new_groups = cases$mixed)
}

# How unsure the effects of some rows' known levels are. Returns their `groupings`, each with the
# `slopes` of its modes by effect, level and source of error, and their `mode_variances`.
effect_errors <- function(fit, groupings) {
  settings <- list(task = "effects", coefficients = unname(fit$coefficients))
  settings <- c(settings, grouping_fields(groupings, "new "))
  found <- call_with_passes(fit$spec, engine_rows(fit), settings)
  for (i in seq_along(groupings)) {
    slopes <- found[[paste("slopes", i)]]
    size <- dim(groupings[[i]]$modes)[1:2]
    groupings[[i]]$slopes <- array(slopes, c(size, length(slopes) / prod(size)))
  }
  list(groupings = groupings, mode_variances = found$variances)
}

# The groupings whose effects a simulation of the fit's own rows draws: all that `re.form` drops.
drawn_groupings <- function(fit, re.form) {
  used <- chosen_effects(fit, re.form)
  if (any(vapply(used, function(flags) any(flags) && !all(flags), NA))) {
    abort("to simulate, `re.form` must keep all of a grouping's effects, or none")
  }
  rows <- stats::napredict(fit$na.action, seq_len(nrow(fit$model)))
  lapply(own_groupings(fit, fit$random[!vapply(used, any, NA)]), grouping_rows, rows)
}

# The linear predictors of the fit's own rows, with each row's effects drawn given the data. Under
# the model, residuals from these are standard normal, while those from the modes are too small.
with_drawn_effects <- function(fit) {
  eta <- linear_predictors(fit)
  if (fit$status != "failed") {
    groupings <- lapply(own_groupings(fit), `[[<-`, "changes", NULL) # No slopes are needed.
    variance <- effect_errors(fit, groupings)$mode_variances
    eta[, 1] <- eta[, 1] + sqrt(variance) * stats::rnorm(nrow(eta))
  }
  eta
}
