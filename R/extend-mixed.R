# What random effects add to the methods for other packages, in the forms that they have for lme4.

# The random terms as they were written, such as (x | g), without their parentheses.
random_bars <- function(fit) {
  if (is_mixed(fit)) written_bars(terms(new_formula(NULL, fit$sides$model[[1]], baseenv())))
}

# insight has one formula for one random term, and a list for several.
random_formulas <- function(fit, env) {
  formulas <- lapply(random_bars(fit), function(bar) new_formula(NULL, bar, env))
  if (length(formulas) == 1) formulas[[1]] else if (length(formulas) > 1) formulas
}

# Adds rows for the standard deviations and correlations to a table of package parameters.
with_variance_rows <- function(table, fit, keep_fixed) {
  level <- attr(table, "ci")
  if (length(level) > 1) abort("several levels in `ci` need effects = \"fixed\"")
  profile <- identical(tolower(attr(table, "ci_method")), "profile")
  found <- tidy_variances(fit, if (is_number(level)) level, profile)
  described <- as.data.frame(VarCorr(fit))
  effects <- lapply(described[c("var1", "var2")], function(name) sub("^[(](.*)[)]$", "\\1", name))
  labels <- ifelse(
    is.na(effects$var2), sprintf("SD (%s)", effects$var1),
    sprintf("Cor (%s~%s)", effects$var1, effects$var2)
  )
  rows <- list(
    Parameter = labels, Coefficient = found$estimate, SE = found$std.error, CI = level,
    CI_low = found$conf.low, CI_high = found$conf.high, Component = "conditional",
    Effects = "random", Group = found$group
  )
  table[c("Effects", "Group")] <- list("fixed", "")
  rows[setdiff(names(table), names(Filter(length, rows)))] <- NA
  joined <- rbind(if (keep_fixed) as.data.frame(table), as.data.frame(rows[names(table)]))
  kept <- attributes(table)[setdiff(names(attributes(table)), c("names", "row.names"))]
  attributes(joined) <- utils::modifyList(kept, attributes(joined)[c("names", "row.names")])
  joined
}

# marginaleffects varies the coefficients alone, so it takes each group's modes as exact.
warn_of_held_modes <- function() {
  warn(
    "these standard errors take the random effects as known, so they do not describe any one ",
    "group: predict(fit, se.fit = TRUE) does. Give re.form = NA for a typical group, or ",
    "re.form = NULL to go on without this warning. marginaleffects then warns that it does not ",
    "know `re.form`, which is harmless: it passes the argument on.",
    class = "gkw_held_modes"
  )
}

# ggeffects prints a level for every grouping, whether or not the prediction uses it.
note_typical_group <- function(fit) {
  message(
    "These predictions are for a typical group, whatever level of ", listed(names(fit$random)),
    " is shown. For that level's own, use type = \"random\"."
  )
}

# insight's `include_random`. By default the groups are used if the data name them.
leaves_out_groups <- function(fit, data, include_random) {
  named <- is.null(data) || all(fit$needs %in% names(data))
  is_mixed(fit) && if (identical(include_random, "default")) {
    !named
  } else {
    !check_flag(include_random, "include_random")
  }
}
