#' The fixed and random effects of a regression
#'
#' The accessors of nlme and lme4, for a [gkw_reg()] with [random effects][gkw_reg-random].
#'
#' @param object,x A `gkw_reg`.
#' @param part A part's position or name, as for [coef.gkw_reg()], or `NULL` for all.
#' @param condVar Logical: keep the conditional variances?
#' @param sigma Unused: the generic has it for models with a residual variance.
#' @param ... Unused.
#' @return `fixef()` returns the coefficients of one part, by default the first.
#'
#'   `ranef()` returns a list with a data frame for each grouping: the conditional
#'   modes, with a row for each level. Its attribute `"postVar"` has each level's
#'   covariance, given the data and with the coefficients taken as known.
#'   `as.data.frame()` puts each mode, `condval`, beside its conditional standard
#'   deviation, `condsd`.
#'
#'   `VarCorr()` returns a list with the covariance of each grouping's effects, and
#'   their `"stddev"` and `"correlation"` as its attributes. `as.data.frame()` gives
#'   a row for each variance and each estimated covariance.
#' @examples
#' fit <- gkw_reg(circumference / 250 ~ I(age / 365) + (1 | Tree), Orange)
#' fixef(fit)
#' as.data.frame(ranef(fit))
#' VarCorr(fit)
#' @aliases fixef ranef VarCorr
#' @importFrom nlme fixef ranef VarCorr
#' @rawNamespace export(fixef, ranef, VarCorr)
#' @export
fixef.gkw_reg <- function(object, part = 1, ...) {
  chkDots(...)
  coef(object, part)
}

#' @rdname fixef.gkw_reg
#' @export
ranef.gkw_reg <- function(object, condVar = TRUE, ...) { # nolint: object_name_linter.
  check_mixed(object, "ranef()")
  chkDots(...)
  keep <- check_flag(condVar, "condVar")
  tables <- lapply(object$random, function(grouping) {
    modes <- grouping$modes
    levels <- level_names(known_ids(grouping, object$model))
    dimnames(modes) <- list(make.unique(levels), grouping$columns)
    structure(as.data.frame(modes), postVar = if (keep) grouping$conditional)
  })
  structure(tables, class = "gkw_ranef")
}

check_mixed <- function(fit, what) {
  check_reg(fit)
  if (!is_mixed(fit)) abort(what, " needs a fit with random effects, such as y ~ x + (1 | g)")
}

#' @export
print.gkw_ranef <- function(x, ...) {
  print(unclass(x), ...)
  if (!is.null(attr(x[[1]], "postVar"))) {
    cat("as.data.frame() adds the conditional standard deviations.\n")
  }
  invisible(x)
}

#' @export
as.data.frame.gkw_ranef <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_user_dots(...)
  tables <- Map(function(modes, name) {
    table <- data.frame(
      grpvar = name, term = rep(names(modes), each = nrow(modes)), grp = row.names(modes),
      condval = unlist(modes, use.names = FALSE)
    )
    conditional <- attr(modes, "postVar")
    if (!is.null(conditional)) {
      table$condsd <- sqrt(unlist(lapply(seq_along(modes), function(k) conditional[k, k, ])))
    }
    table
  }, x, names(x))
  data.frame(do.call(rbind, unname(tables)), row.names = row.names)
}

#' @rdname fixef.gkw_reg
#' @export
VarCorr.gkw_reg <- function(x, sigma = 1, ...) { # nolint: object_name_linter.
  check_mixed(x, "VarCorr()")
  chkDots(...)
  if (!identical(check_number(sigma, "sigma"), 1)) {
    abort("`sigma` scales a residual variance, which a gkw_reg does not have")
  }
  structure(lapply(x$random, effect_covariance), class = "gkw_varcorr")
}

effect_covariance <- function(grouping) {
  covariance <- tcrossprod(grouping$factor)
  dimnames(covariance) <- rep(list(grouping$columns), 2)
  deviations <- sqrt(diag(covariance))
  correlation <- pmin(pmax(covariance / tcrossprod(deviations), -1), 1)
  correlation[outer(grouping$term, grouping$term, "!=")] <- 0
  diag(correlation) <- 1
  structure(covariance, stddev = deviations, correlation = correlation, term = grouping$term)
}

#' @export
as.data.frame.gkw_varcorr <- function(x, row.names = NULL, optional = FALSE, ...) {
  check_user_dots(...)
  data.frame(do.call(rbind, unname(Map(covariance_rows, x, names(x)))), row.names = row.names)
}

# lme4's rows for the effect_covariance() of the grouping `name`.
covariance_rows <- function(covariance, name) {
  at <- estimated_entries(attr(covariance, "term"))
  own <- at[, 1] == at[, 2]
  data.frame(
    grp = name, var1 = rownames(covariance)[at[, 2]],
    var2 = ifelse(own, NA_character_, rownames(covariance)[at[, 1]]), vcov = covariance[at],
    sdcor = ifelse(own, attr(covariance, "stddev")[at[, 1]], attr(covariance, "correlation")[at])
  )
}

# The row and column of each variance, and then of each covariance within a term.
estimated_entries <- function(term) {
  within <- outer(term, term, "==")
  unname(rbind(
    cbind(seq_along(term), seq_along(term)), which(within & lower.tri(within), arr.ind = TRUE)
  ))
}

#' @export
print.gkw_varcorr <- function(x, digits = 4, ...) {
  chkDots(...)
  widest <- max(vapply(x, nrow, 0))
  rows <- Map(function(covariance, name) {
    term <- attr(covariance, "term")
    correlations <- matrix("", length(term), widest)
    at <- estimated_entries(term)[-seq_along(term), , drop = FALSE]
    correlations[at] <- sprintf("% .2f", attr(covariance, "correlation")[at])
    cbind(c(name, rep("", length(term) - 1)), rownames(covariance), "", correlations)
  }, x, names(x))
  table <- do.call(rbind, unname(rows))
  deviations <- unlist(lapply(x, attr, "stddev"))
  table[, 3] <- format(deviations, digits = check_count(digits, "digits"))
  headings <- c("Groups", "Name", "Std.Dev.", "Corr", rep("", widest - 1))
  dimnames(table) <- list(rep("", nrow(table)), headings)
  print(table[, colSums(table != "") > 0, drop = FALSE], quote = FALSE)
  invisible(x)
}

# For what takes each row to be a draw of its own. `what` names it.
check_independent_rows <- function(fit, what) {
  check_reg(fit)
  if (is_mixed(fit)) {
    abort(
      what, " cannot be had for a fit with random effects, whose rows are not independent. Its ",
      "own vcov() allows for the groups. For sampling weights, drop the random terms and use ",
      "sandwich::vcovCL(fit, cluster = ~ g).",
      class = c("gkw_mixed_fit", "gkw_bad_argument")
    )
  }
}

# Intervals for the standard deviations and correlations of random effects.

# The covariance_rows() of all groupings, or NULL if there is none. Each also has lme4's `name`, the
# position of its `grouping`, the `row` of its entry, and its `error`.
variance_table <- function(fit) {
  do.call(rbind, unname(Map(function(grouping, name, position) {
    at <- estimated_entries(grouping$term)
    table <- covariance_rows(effect_covariance(grouping), name)
    kind <- ifelse(is.na(table$var2), "sd_", paste0("cor_", table$var2, "."))
    table$name <- paste0(kind, table$var1, "|", name)
    cbind(table, grouping = position, row = at[, 1], error = grouping$errors[at])
  }, fit$random, names(fit$random), seq_along(fit$random))))
}

# On the log scale, an interval whose upper limit is over this many times its estimate says more
# of the scale than of the data.
widest_log_interval <- 10

# The limits of some rows of a variance_table(). Wald limits are symmetric in the log of a standard
# deviation, and in the inverse hyperbolic tangent of a correlation.
variance_limits <- function(fit, table, level, profile = FALSE) {
  own <- is.na(table$var2)
  estimate <- table$sdcor
  reach <- wald_reach(table$error, level)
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
