# Which fits have likelihoods that can be compared, by AIC and its kin or by a test.

# nolint start: object_name_linter.

#' @importFrom stats AIC
#' @export
AIC.gkw_reg <- function(object, ..., k = 2) {
  check_criteria(list(object, ...), "AIC()")
  NextMethod()
}

#' @importFrom stats BIC
#' @export
BIC.gkw_reg <- function(object, ...) {
  check_criteria(list(object, ...), "BIC()")
  NextMethod()
}

#' @export
AIC.gkw_fit <- AIC.gkw_reg

#' @export
BIC.gkw_fit <- BIC.gkw_reg

# nolint end

# `fits` may include other packages' models, and `what` names the comparison.
check_criteria <- function(fits, what) {
  if (length(fits) < 2) {
    return()
  }
  check_reml_comparable(fits, what)
  check_same_method(fits, what)
  sums <- do.call(cbind, lapply(fits, response_sums))
  differ <- function(rows) {
    any(abs(sums[rows, ] - sums[rows, 1]) > same_sums * (1 + abs(sums[rows, 1])))
  }
  trouble <- if (differ("rows")) {
    "of different numbers of observations. Give them the same rows and weights."
  } else if (differ(c("wide", "width"))) {
    paste(
      "that round or censor the response differently. The likelihood of an interval is a",
      "probability, and that of an exact value a density. Give all the same `rounded` and limits."
    )
  } else if (differ(c("outside", "middle", "logs1", "logs2"))) {
    "of different responses. Give them the same rows, and the same response on the same scale."
  } else if (has_both_kinds_of_effect(fits)) {
    paste(
      "of which one integrates a grouping's effects out, and another is given them, as a smooth",
      "with bs = \"re\". Write that grouping in the same way in both."
    )
  }
  if (!is.null(trouble)) {
    warn(what, " cannot compare the likelihoods of fits ", trouble, class = "gkw_incomparable")
  }
}

# Sums of the same data differ by less than this share, whatever their order, and in a gkw_sample.
same_sums <- 1e-9

# Sums that are equal for fits whose likelihoods are of the same observations. They do not depend on
# the order of the rows, on whether equal rows are one with a weight, or on a change to 1 - y.
response_sums <- function(fit) {
  if (inherits(fit, "gkw_fit")) {
    # At the uniform distribution, the scores are the number of rows plus these sums of logarithms.
    logs <- sort(-grkw(c(1, 1), fit$sample) - fit$nobs)
    return(c(rows = fit$nobs, wide = 0, width = 0, outside = 0, middle = 0, logs = logs))
  }
  rows <- observed_rows(fit)
  if (is.null(rows)) {
    return(NULL)
  }
  wide <- rows$lower < rows$upper
  inside <- !wide & rows$lower > 0 & rows$lower < 1
  middle <- (rows$lower + rows$upper) / 2
  total <- function(values, chosen) sum((rows$weights * values)[chosen & rows$weights > 0])
  y <- ifelse(inside, middle, 0.5)
  c(
    rows = total(1, TRUE), wide = total(1, wide), width = total(rows$upper - rows$lower, wide),
    outside = total(1, !inside), middle = total(middle * (1 - middle), !inside),
    logs = sort(c(total(log(y), inside), total(log1p(-y), inside)))
  )
}

# The `lower` and `upper` ends and the `weights` of any model's rows, or NULL if they cannot be had.
observed_rows <- function(fit) {
  if (inherits(fit, "gkw_reg")) {
    return(c(row_intervals(reg_response(fit), fit$spec$step), list(weights = row_weights(fit))))
  }
  frame <- tryCatch(stats::model.frame(fit), error = function(e) NULL)
  y <- if (is.data.frame(frame)) stats::model.response(frame)
  if (is.numeric(y) && NCOL(y) == 1) {
    list(lower = y, upper = y, weights = row_weights(list(model = frame)))
  }
}

has_both_kinds_of_effect <- function(fits) {
  fits <- Filter(function(fit) inherits(fit, "gkw_reg"), fits)
  integrated <- lapply(fits, function(fit) lapply(fit$random, `[[`, "variables"))
  given <- lapply(fits, function(fit) {
    smooths <- Filter(is_random_smooth, lapply(all_smooths(fit), `[[`, "written"))
    unlist(lapply(smooths, function(term) term$spec$term))
  })
  in_some <- setdiff(unlist(given), Reduce(intersect, given))
  any(in_some %in% as.character(unlist(integrated)))
}

# A restricted likelihood is of what the first part leaves, so it changes meaning with that part.
# `what` names the comparison.
check_reml_comparable <- function(fits, what) {
  restricted <- vapply(fits, function(fit) inherits(fit, "gkw_reg") && is_reml(fit$spec), NA)
  if (length(fits) < 2 || !any(restricted)) {
    return()
  }
  if (!all(restricted)) abort_reml(what, "compares a REML fit with one that is not")
  first_part <- function(fit) {
    design <- model.matrix(fit, 1)[, !is.na(coef(fit, 1)), drop = FALSE]
    lapply(order(colSums(design^2), colSums(design)), function(j) unname(design[, j]))
  }
  first <- first_part(fits[[1]])
  for (fit in fits[-1]) {
    for (name in c("target", "link", "tau")) {
      if (fit$spec[[name]] != fits[[1]]$spec[[name]]) {
        abort_reml(what, paste0("compares REML fits that differ in `", name, "`"))
      }
    }
    if (!isTRUE(all.equal(first, first_part(fit), 1e-12))) {
      abort_reml(what, "compares REML fits whose first parts differ")
    }
  }
}

# For what refits a model with other terms in its first part.
check_not_reml <- function(fit, what) {
  if (is_reml(fit$spec)) abort_reml(what, "changes the first part of a REML fit")
}

abort_reml <- function(what, trouble) {
  abort(
    what, " ", trouble, ", and restricted likelihoods cannot be compared in that way. Use the ",
    "Wald tests of summary(), or compare after update(fit, reml = FALSE).",
    class = c("gkw_reml_comparison", "gkw_bad_argument")
  )
}
