#' Predictions from a regression
#'
#' | `type` | Value |
#' |---|---|
#' | `"response"`, also `fitted()` | the modelled quantile or mean; the mean under `"parameters"` |
#' | `"link"` | the first part's linear predictor |
#' | `"mean"`, `"variance"` | the moments of each row's distribution |
#' | `"quantile"` | the quantiles at the probabilities `at` |
#' | `"probability"` | the probability of a response up to `at` |
#' | `"density"` | the density at `at`, or the mass at an inflated end |
#' | `"parameters"` | a data frame with columns `alpha` to `lambda` |
#' | `"conditional"` | the `"response"`, given that it is inside (0, 1) |
#' | `"zero"`, `"one"` | the mass at that end |
#' | `"terms"` | a column for each term of the first part, for [stats::termplot()] |
#'
#' With inflation, all but `"link"`, `"terms"`, `"parameters"` and `"conditional"` are
#' of the whole mixture. Predictions are of the response before any rounding or
#' censoring. A beta regression's precision is `gamma + delta + 1`.
#'
#' A confidence interval comes from the delta method, on a scale that keeps it in
#' range. The standard error and limits are `NA` for a row that depends on separation,
#' or on another coefficient with no finite estimate. So they are for a quantile that
#' the mass at an end reaches within two of its standard errors, with a warning of
#' class `gkw_steep_quantile`: the `"mean"` has no such trouble. A prediction interval
#' runs between the row's own quantiles.
#'
#' Long predictions work in blocks, so they need little memory beyond the result.
#' They show their progress, and can be interrupted.
#'
#' @section The error of the estimates:
#' By default a row's distribution takes the estimates as exact. It is then too
#' narrow: with 20 rows and 4 coefficients, a 90% prediction interval covers 80%.
#' With `uncertainty = TRUE` it is the mixture of the row's distributions over
#' coefficients that are normal about the estimates, with covariance [vcov()].
#' This predicts new rows better, and matters most for the median models, whose
#' tails are light. To average over families as well, see [gkw_average()].
#'
#' Every type but `"link"`, `"terms"` and `"parameters"` is then the mixture's, and so
#' is a prediction interval. Standard errors and confidence intervals already describe
#' that error, and stay as they are. The integral uses a fixed rule and no random
#' numbers. Coefficients with no finite estimate stay at their values, with a
#' warning of class `gkw_undetermined`.
#'
#' With few rows of a very small response, the error of log(beta) is far from normal,
#' so that of log(alpha) is taken as normal instead. For a new group that cannot be
#' done, and a warning of class `gkw_remote_tail` asks for `shape = "alpha"`. That class
#' also marks a mean or a variance that is mostly due to the error of the estimates.
#'
#' If a prediction interval's coverage is expected to be 2 percentage points below
#' `level`, a warning of class `gkw_undercoverage` says so. Giving `uncertainty` either
#' value silences it.
#'
#' @section Random effects:
#' | The row's group | Its effects |
#' |---|---|
#' | is known to the fit | are their conditional modes |
#' | is typical: `re.form = NA` | are 0, and `newdata` need not name it |
#' | is new: `allow.new.levels = TRUE` | are 0 for `"response"`, `"link"` and `"parameters"` |
#'
#' For a new group, every other type and a prediction interval integrate over the
#' effects. So `"mean"` is then the mean over all groups. A new group's `"response"` is a
#' typical group's, and so is its standard error: unlike glmmTMB's, it leaves the spread
#' between groups to the prediction interval.
#'
#' Standard errors and confidence intervals include the error of the variances, unless
#' one is estimated as 0. For a known group they also include that of its modes, and so
#' does `uncertainty`. A fit stored by release 0.3.0 is fitted again for this in each
#' call, so `update()` it once to save that time. For the mean over groups, fit without
#' `reml`, which can bias a skewed response's intercept where groups have few rows.
#'
#' @param object A `gkw_reg`.
#' @param newdata `NULL` for the fitted rows, or a data frame with every
#'   covariate, and the variables of any offset. A row with `NA` gives `NA`, and a
#'   new level of a factor is an error.
#' @param type String: see the table.
#' @param at Numeric vector of probabilities or responses, for the types that
#'   need it. Every row is evaluated at each, unless `elementwise`.
#' @param se.fit Logical: add standard errors?
#' @param interval String: `"none"`, `"confidence"` or `"prediction"`. The last
#'   goes with types `"response"` and `"mean"` alone.
#' @param level One number between 0 and 1: the interval's level.
#' @param uncertainty Logical: allow for the error of the estimates? See below.
#' @param elementwise Logical: pair the values of `at` with the rows? There must
#'   then be one for each row, or one for all.
#' @param log Logical: return the logarithm of a `"density"` or `"probability"`?
#'   It does not underflow. Errors and limits are then of the logarithm.
#' @param ... Unused.
#' @param vcov `NULL`, or another covariance for standard errors, confidence intervals
#'   and `uncertainty`, as in [summary.gkw_reg()].
#' @param terms `NULL` for all, or the names or positions of some terms, for
#'   `type = "terms"`.
#' @param re.form The random effects to use: `NULL` for all, `NA` or `~0` for none, or a
#'   formula of some of them, such as `~ (1 | g)`.
#' @param allow.new.levels Logical: take an unknown level of a grouping, or `NA`, for a
#'   new group? Otherwise the first is an error, and the second gives `NA`.
#' @return A vector with a value for each row, or for several `at` a matrix with
#'   a column for each. An interval adds a last dimension, with `fit`, `lwr` and
#'   `upr`. With `se.fit`, a list of that as `fit`, and of `se.fit`. `"terms"` is
#'   centred and laid out as by [stats::predict.lm()], and leaves out offsets.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' new <- data.frame(Education = c(5, 20))
#' predict(fit, new, interval = "confidence")
#' predict(fit, new, type = "quantile", at = c(0.1, 0.9))
#' predict(fit, new, type = "mean", se.fit = TRUE)
#' predict(fit, new, interval = "prediction", uncertainty = TRUE)
#'
#' # The log density of each new row's own response.
#' predict(fit, new, "density", c(0.7, 0.2), uncertainty = TRUE, elementwise = TRUE, log = TRUE)
#' @importFrom stats predict
#' @export
predict.gkw_reg <- function(object, newdata = NULL, type = "response", at = NULL, se.fit = FALSE,
                            interval = "none", level = 0.95, uncertainty = FALSE,
                            elementwise = FALSE, log = FALSE, ..., vcov = NULL, terms = NULL,
                            re.form = NULL, allow.new.levels = FALSE) {
  check_reg(object, ...)
  request <- prediction_request(type, at, se.fit, interval, level, uncertainty, elementwise, log)
  warn_of_unused_level(request, !missing(level), parent.frame())
  object <- with_covariance(object, vcov)
  if (!is.null(vcov)) check_covariance_use(object, request)
  if (request$type == "terms") {
    return(predict_terms(object, newdata, terms, request))
  }
  if (!is.null(terms)) abort("`terms` goes with type = \"terms\"")
  if (has_smooths(object)) object <- with_chosen_smooths(object, re.form, allow.new.levels)
  frame <- if (is.null(newdata)) object$model else new_frame(object, newdata)
  if (request$uncertainty) check_uncertainty(object$status, names(which(object$undetermined)))
  errors <- wants_errors(request) || request$uncertainty
  cases <- grouped_cases(object, frame, newdata, re.form, allow.new.levels, errors)
  if (missing(uncertainty) && request$interval == "prediction") {
    warn_of_few_rows(object, request$level, isTRUE(cases$known))
  }
  if (is.null(newdata)) {
    return(predict_cases(request, with_excluded_rows(cases, object$na.action)))
  }
  warn_of_inestimable(object, frame)
  predict_new_cases(request, cases, frame)
}

# The modes of `known` groups count as coefficients, though they leave the spread unbiased.
warn_of_few_rows <- function(fit, level, known) {
  unbiased <- is_reml(fit$spec) || known
  with_reml <- if (!unbiased && fit$spec$target != "parameters") " (best after `reml = TRUE`)"
  remedy <- paste0("`uncertainty = TRUE`", with_reml)
  warn_of_undercoverage(level, fit$nobs, free_slopes(fit), unbiased, remedy, if (known) fit$random)
}

# The coefficients that place a row's distribution inside (0, 1): all but the constant shapes.
free_slopes <- function(fit) {
  interior <- interior_parts(fit$spec)
  effective_count(fit, interior) - length(interior) + 1
}

#' @rdname predict.gkw_reg
#' @importFrom stats fitted
#' @export
fitted.gkw_reg <- function(object, ...) predict(object, ...)

#' @importFrom stats quantile
#' @export
quantile.gkw_reg <- function(x, ...) {
  abort(
    "each row of a regression has its own quantiles: use ",
    "predict(fit, type = \"quantile\", at = c(0.1, 0.9))"
  )
}

# A regression's rows, as the `cases` of predict_cases().

# `shift` is NULL, or what to add to each row's first linear predictor. `effects` has the rows'
# `groupings` and `mode_variances`, as a member does.
reg_cases <- function(fit, frame, shift = NULL, effects = list()) {
  unknown <- function(grouping) any(grouping$columns[is.na(grouping$level), ] != 0, na.rm = TRUE)
  list(
    size = nrow(frame), names = row.names(frame),
    mixed = any(vapply(effects$groupings, unknown, NA)),
    width = length(fit$coefficients) + length(fit$parts),
    members = function(rows, errors) {
      member <- reg_member(fit, frame_block(frame, rows), errors)
      if (!is.null(shift)) member$eta[, 1] <- member$eta[, 1] + shift[rows]
      list(c(member, member_rows(effects, rows)))
    },
    failed = fit$status == "failed", delta_floor = if (has_delta_floor(fit)) 0,
    df = test_df(fit),
    unsure = function(type) {
      if (type %in% parameter_names) type <- "parameters"
      unsure <- unsure_rows(fit, frame, reg_designs(fit, frame), type)
      if (!any(lacks_variance(fit))) unsure else rows_without_variance(fit, frame, type, unsure)
    }
  )
}

reg_member <- function(fit, frame, errors, designs = reg_designs(fit, frame)) {
  member <- list(model = fit$spec, eta = linear_predictors(fit, frame, designs))
  if (errors) c(member, fit[c("root", "undetermined")], list(designs = designs)) else member
}

# Takes rows that are in order.
frame_block <- function(frame, rows) {
  if (length(rows) == nrow(frame)) frame else frame[rows, , drop = FALSE]
}

# Gives the rows that na.exclude() dropped their places again, where they predict NA.
with_excluded_rows <- function(cases, na.action) {
  if (!inherits(na.action, "exclude")) {
    return(cases)
  }
  fitted <- stats::napredict(na.action, stats::setNames(seq_len(cases$size), cases$names))
  utils::modifyList(cases, list(
    size = length(fitted), names = names(fitted),
    members = function(rows, errors) {
      present <- unique(c(stats::na.omit(fitted[rows]), if (all(is.na(fitted[rows]))) 1))
      lapply(cases$members(present, errors), member_rows, match(fitted[rows], present))
    },
    unsure = if (!is.null(cases$unsure)) {
      function(type) {
        unsure <- cases$unsure(type)
        if (!is.null(unsure)) unsure[fitted] %in% TRUE
      }
    }
  ))
}

# Predicts new rows, and names any that an infinite covariate leaves with no prediction.
predict_new_cases <- function(request, cases, frame) {
  infinite <- integer()
  members <- cases$members
  cases$members <- function(rows, errors) {
    lapply(members(rows, errors), function(member) {
      own <- which(rowSums(is.infinite(member$eta)) > 0)
      infinite <<- union(infinite, rows[own])
      member$eta[own, ] <- NA
      member
    })
  }
  found <- predict_cases(request, cases)
  if (length(infinite) > 0) {
    warn(
      "a covariate or offset is infinite in ", name_rows(frame, infinite), " of `newdata`, ",
      "where the prediction is NA",
      class = "gkw_infinite_covariate"
    )
  }
  found
}

# predict(type = "terms"): each term's share of the first part's linear predictor, laid out as
# predict.lm() has it, for termplot().

# `request` is a prediction_request(). `newdata` and `terms` are the user's.
predict_terms <- function(fit, newdata, terms, request) {
  part <- fit$parts[[1]]
  chosen <- chosen_terms(part_labels(part), terms)
  frame <- if (is.null(newdata)) fit$model else new_frame(fit, newdata)
  centres <- column_centres(fit)
  design <- sweep(dense_design(part_matrix(part, frame), nrow(frame)), 2, centres)
  estimates <- replace(coef(fit, 1), is.na(coef(fit, 1)), 0)
  root <- fit$root[seq_along(estimates), , drop = FALSE]
  unknown <- fit$undetermined | fit$status == "failed" | lacks_variance(fit)
  root[unknown[seq_along(estimates)], ] <- NA
  # `share` takes a term's columns of the design, and their positions.
  by_term <- function(share) {
    columns <- lapply(chosen, function(term) {
      own <- which(part$assign == term)
      share(design[, own, drop = FALSE], own)
    })
    table <- matrix(as.double(unlist(columns)), nrow(design), length(chosen))
    dimnames(table) <- list(row.names(frame), names(chosen))
    if (is.null(newdata)) stats::napredict(fit$na.action, table) else table
  }
  shares <- by_term(function(x, own) x %*% estimates[own])
  found <- list(fit = structure(shares, constant = sum(centres * estimates)))
  if (!request$se && request$interval == "none") {
    return(found$fit)
  }
  found$se.fit <- by_term(function(x, own) sqrt(rowSums((x %*% root[own, , drop = FALSE])^2)))
  if (request$interval == "confidence") {
    margin <- stats::qt((1 + request$level) / 2, test_df(fit)) * found$se.fit
    found[c("lwr", "upr")] <- list(shares - margin, shares + margin)
  }
  found
}

# The positions of `terms` among `labels`, by name.
chosen_terms <- function(labels, terms) {
  wanted <- if (is.null(terms)) labels else pick_names(labels, terms, "terms")
  if (!all(wanted %in% labels)) abort("`terms` must be among the first part's: ", listed(labels))
  stats::setNames(match(wanted, labels), wanted)
}

# With an intercept, each term is measured from its mean over the observations.
column_centres <- function(fit, part = 1) {
  design <- model.matrix(fit, part)
  if (!0 %in% fit$parts[[part]]$assign) {
    return(numeric(ncol(design)))
  }
  colSums(row_weights(fit) * design) / fit$nobs
}
