# Intervals for the standard deviations and correlations of random effects.

# A data frame with a row for each, under lme4's `name`: its `grouping`, the `row` and `column` of
# its entry, its `estimate` and its `error`.
variance_table <- function(fit) {
  tables <- Map(function(grouping, name, position) {
    at <- estimated_entries(grouping$term)
    own <- at[, 1] == at[, 2]
    effects <- matrix(grouping$columns[at], ncol = 2)
    data.frame(
      name = paste0(
        ifelse(own, "sd_", paste0("cor_", effects[, 1], ".")), effects[, 2], "|", name
      ),
      grouping = position, row = at[, 1], column = at[, 2],
      estimate = deviations_and_correlations(effect_covariance(grouping), at),
      error = grouping$errors[at]
    )
  }, fit$random, names(fit$random), seq_along(fit$random))
  do.call(rbind, unname(tables))
}

# On the log scale, an interval whose upper limit is over this many times its estimate says more
# of the scale than of the data.
widest_log_interval <- 10

# The limits of some rows of a variance_table(). Wald limits are symmetric in the log of a standard
# deviation, and in the inverse hyperbolic tangent of a correlation.
variance_limits <- function(fit, table, level, profile = FALSE) {
  own <- table$row == table$column
  estimate <- table$estimate
  reach <- outer(table$error, stats::qnorm((1 + c(-1, 1) * level) / 2))
  limits <- estimate * exp(reach / estimate)
  limits[!own, ] <- tanh(atanh(estimate[!own]) + reach[!own, ] / (1 - estimate[!own]^2))
  limits[!own & !(abs(estimate) < 1 - singular_tolerance), ] <- NA
  wide <- estimate == 0 | limits[, 2] > widest_log_interval * estimate
  for (i in which(own & (profile | wide) & fit$status != "failed" & !has_flat_variances(fit))) {
    found <- engine_deviation_limits(
      fit$spec, engine_rows(fit), unname(fit$coefficients), penalty_strength(fit),
      table$grouping[[i]], table$row[[i]], stats::qchisq(level, 1)
    )
    lower <- if (estimate[[i]] == 0) 0 else if (profile) found[[1]] else limits[[i, 1]]
    limits[i, ] <- c(lower, found[[2]])
  }
  replace(limits, is.nan(limits), NA)
}

# broom.mixed's rows for the standard deviations and correlations.
tidy_variances <- function(fit, level = NULL, profile = FALSE) {
  table <- variance_table(fit)
  described <- as.data.frame(VarCorr(fit))
  tidied <- data.frame(
    effect = "ran_pars", group = described$grp,
    term = ifelse(
      is.na(described$var2), paste0("sd__", described$var1),
      paste0("cor__", described$var1, ".", described$var2)
    ),
    estimate = table$estimate, std.error = replace(table$error, !is.finite(table$error), NA)
  )
  if (!is.null(level)) {
    tidied[c("conf.low", "conf.high")] <- variance_limits(fit, table, level, profile)
  }
  tidied
}

# And its rows for the conditional modes.
tidy_modes <- function(fit, level = NULL) {
  modes <- as.data.frame(ranef(fit))
  tidied <- data.frame(
    effect = "ran_vals", group = modes$grpvar, level = modes$grp, term = modes$term,
    estimate = modes$condval, std.error = modes$condsd
  )
  if (!is.null(level)) {
    reach <- outer(modes$condsd, stats::qnorm((1 + c(-1, 1) * level) / 2))
    tidied[c("conf.low", "conf.high")] <- modes$condval + reach
  }
  tidied
}

# Joins the rows for these `effects`, where `fixed` has those of the coefficients.
with_tidy_effects <- function(fixed, fit, effects, level, method = "wald", ...) {
  profile <- match_choice(method, c("wald", "profile"), "method") == "profile"
  tables <- list(
    if ("fixed" %in% effects) cbind(effect = "fixed", fixed),
    if ("ran_pars" %in% effects) tidy_variances(fit, level, profile),
    if ("ran_vals" %in% effects) tidy_modes(fit, level)
  )
  columns <- c("effect", "component", "group", if ("ran_vals" %in% effects) "level")
  columns <- union(columns, names(fixed))
  do.call(rbind, lapply(tables[lengths(tables) > 0], function(table) {
    if (is.null(table$component)) table$component <- names(fit$parts)[[1]]
    table[setdiff(c("group", "level"), names(table))] <- NA_character_
    table[setdiff(columns, names(table))] <- NA_real_
    table[columns]
  }))
}
