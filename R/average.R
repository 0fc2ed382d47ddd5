#' Predict the distribution of a proportion: an average of models
#'
#' Fits up to ten regressions, or twenty with `smooth = TRUE`, and weighs them by how
#' well they predict rows that they have not seen. It is at its best for intervals,
#' quantiles and probabilities, whose spread and tails one family often gets wrong. Its
#' mean is no more accurate than a beta regression's, unless curves help, and on some
#' data less so. To interpret coefficients, use [gkw_reg()]. `y ~ 1` serves one sample.
#'
#' @section The members:
#' | Name | As a [gkw_reg()] |
#' |---|---|
#' | `beta` | `family = "beta"` |
#' | `gkw(beta)`, `gkw(alpha)` | `family = "gkw"`, with that `shape`; printed as `gkw by beta` |
#' | those two, `mirrored` | the same for 1 - y, since the family is not symmetric |
#'
#' Each has a constant second part, or spread. Five more, named `varying`, have the first
#' part's covariates there too, if there are 10 rows for each coefficient of the
#' first part. With `y ~ x | z` they have `z` instead, and `y ~ x | 1` leaves them out.
#' A column leaves the spread if under about five rows support it, as for a rare level, or
#' if it has no finite estimate there.
#'
#' A model that does not converge, or whose density is cut off, is left out, and the
#' printout names it. If that is most of them, or all the varying ones, there is a warning
#' of class `gkw_few_members`.
#'
#' A mirrored member never computes 1 - y, so it is accurate for responses near 0.
#' Its first part, offset and masses are those of y, like any other member's. Only
#' its shapes describe 1 - y. With no covariate, `gkw(beta)` and `gkw(alpha)` differ
#' only in how they allow for the error of their estimates.
#'
#' With tens of rows, the varying members are very unsure of the spread at the edge of
#' the data. For small rates that can decide a mean or a 99% quantile there. The median
#' is not affected, and `y ~ x | 1` avoids it.
#'
#' @section Curves:
#' With `smooth = TRUE`, each member has a twin, named `smooth`. In it, each column of the
#' first part that has at least 10 distinct values gets a cubic regression spline with 8
#' knots, which is straight beyond the data. The data choose how far it bends. A varying
#' twin has curves in its spread too, if there are 25 rows for each coefficient of the first
#' part. A part can have up to 40 curves. The printout says whether they helped.
#'
#' [Smooths][gkw_reg-smooths] in the formula are in every member, as written, and get no
#' further curve. Each counts as one coefficient above, and since the spread would have
#' them too, the varying members then need 25 rows for each.
#'
#' @section Scores and weights:
#' A member's `loo` score is the log-likelihood that the rows would have if each were left
#' out in turn, and predicted with the error of the estimates. It comes from one step of
#' Newton's method, which allows for leverage. Up to five rows, for which that will not do,
#' are fitted again. A row that alone determines a coefficient is not scored. Higher is
#' better. Compare members by their `difference` from the best: within about two of its
#' standard errors, the data do not tell them apart.
#'
#' The weights are by stacking. They maximise the score of the mixture, plus a prior worth up
#' to 20 rows, which keeps them near equal in a small sample. A member's share of that
#' is in proportion to `exp(-z^2 / 8)`, where `z` is its `difference` over its standard error. A
#' weight is no probability that a model is true: two members that are alike share one.
#'
#' @inheritParams gkw_reg
#' @param formula A formula, `y ~ x` or `y ~ x | z`, with no random effects. Either
#'   part may hold `offset()` terms, and the response may be censored, as for
#'   [gkw_reg()].
#' @param smooth Logical: add a twin of each member, with curves in its numeric covariates?
#' @return A plain list of class `gkw_average`, which [saveRDS()] can store. It has
#'   no coefficients of its own. Its `ranking` is a data frame of the members, from
#'   the best score down. Its `members` is a list by name, each with its
#'   `coefficients` and their standard errors `se`. `left_out` gives the reason for
#'   each model that is not a member, and `not_in_spread` the columns that have left the spread.
#'   With twins, `gain` is what they add to the score of the whole, and its standard error.
#' @seealso [predict.gkw_average()] for predictions, residuals and simulations;
#'   [plot.gkw_average()]; and [print.gkw_average()] for the other methods.
#' @references
#' Yao, Vehtari, Simpson and Gelman (2018). *Bayesian Analysis* 13, 917-1007.
#' @examples
#' fit <- gkw_average(Agriculture / 100 ~ Education, swiss)
#' fit
#' predict(fit, data.frame(Education = c(5, 20)), interval = "prediction", level = 0.9)
#' fit$members[["beta"]]$coefficients
#' gkw_average(Agriculture / 100 ~ Education | 1, swiss, smooth = TRUE)
#' @export
gkw_average <- function(formula, data, link = "logit", inflation = NULL, rounded = NULL,
                        weights, subset, na.action, offset, contrasts = NULL, smooth = FALSE,
                        knots = NULL) {
  call <- written_call(match.call(), "gkw_average", environment())
  smooth <- check_flag(smooth, "smooth")
  spec <- reg_spec("beta", 0.5, link, NULL, "beta", "penalised", rounded)
  model <- reg_model(
    call, formula, if (!missing(data)) data, inflation, spec,
    if (missing(na.action)) getOption("na.action") else na.action, contrasts, parent.frame(),
    fitter = "gkw_average", knots = as_knots(knots)
  )
  model <- with_varying_part(model$fit, model$rows)
  fit <- model$fit[names(model$fit) != "family"]
  fit$format_version <- format_versions[["gkw_average"]]
  fit$call <- with_values(fit$call, list(smooth = smooth))
  settings <- list(task = "average", spread = model$spread, twins = smooth)
  found <- call_with_passes(fit$spec, model$rows, settings)
  fit <- structure(with_members(fit, found), class = "gkw_average")
  troubles <- average_troubles(fit)
  for (class in names(troubles)) warn(troubles[[class]], class = class)
  fit
}

# Makes the part "phi" that of the varying members. Returns the `fit`, the engine's `rows`, and
# where Java is to find that part: see its Average.Spread.
with_varying_part <- function(fit, rows) {
  first <- fit$parts$mean
  spread <- if (length(fit$sides$model) > 1) {
    "second"
  } else if (length(part_labels(first)) == 0 || 2 * length(first$columns) > most_coefficients) {
    "none"
  } else if (attr(first$terms, "intercept") == 1) {
    "first"
  } else {
    "second_if_enough"
  }
  if (spread %in% c("first", "second_if_enough")) {
    # An offset of the location says nothing of the spread, which always needs an intercept.
    fit$parts$phi <- first
    attr(fit$parts$phi$terms, "offset") <- NULL
    attr(fit$parts$phi$terms, "intercept") <- 1L
  }
  if (spread == "second_if_enough") {
    terms <- fit$parts$phi$terms
    design <- part_design(terms, fit$model, first$contrasts)
    rows$designs$phi <- with_smooths(design, smooth_terms(terms), fit$model)
    fit$parts$phi <- new_part(terms, rows$designs$phi)
    rows$smooths <- part_smooths(fit)
  }
  list(fit = fit, rows = rows, spread = spread)
}

# Adds Java's reply to the fit.
with_members <- function(fit, found) {
  all <- lapply(found[paste0("member", seq_len(found$members + found$left_out))], decode_fields)
  names(all) <- vapply(all, `[[`, "", "name")
  kept <- all[seq_len(found$members)]
  column <- function(field, i) unname(vapply(kept, function(member) member[[field]][[i]], 0))
  fit$ranking <- list2DF(list(
    member = names(kept), weight = column("weight", 1), df = column("df", 1),
    loo = column("loo", 1), loo_se = column("loo", 2),
    difference = column("gap", 1), difference_se = column("gap", 2)
  ))
  fit$not_in_spread <- fit$parts$phi$columns[found$not_in_spread]
  fit$depleted <- found$depleted == 1
  fit$curves <- new_curves(found, fit$parts)
  if (!is.na(found$gain[[1]])) fit$gain <- c(estimate = found$gain[[1]], se = found$gain[[2]])
  fit$members <- lapply(kept, new_member, fit)
  fit$left_out <- vapply(all[-seq_len(found$members)], `[[`, "", "reason")
  fit$loo <- c(estimate = found$loo[[1]], se = found$loo[[2]])
  fit
}

# An average has the fields of a gkw_reg that describe the data, for a beta regression whose second
# part is that of the varying members. It adds those of with_members(). Format 1 lacks
# `not_in_spread`, `depleted` and `curves`.
check_average <- function(.fit, ...) {
  chkDots(..., which.call = -2)
  check_format(.fit, "gkw_average", c(
    "call", "spec", "model", "covariates", "needs", "sides", "parts", "nobs",
    "ranking", "members", "left_out", "loo"
  ))
}

# A far row, or a location or mass with no finite estimate, is the data's doing. So one member
# tells of each.
average_troubles <- function(fit) {
  pulled <- Find(function(member) !is.null(member[["dominating"]]), fit$members)
  loose <- Find(function(member) any(member$undetermined), straight_members(fit))
  troubles <- NULL
  if (!is.null(loose)) {
    troubles <- reg_troubles(member_fit(loose[names(loose) != "dominating"], fit))
    troubles[] <- paste(troubles, "Predictions leave out the error of those coefficients.")
  }
  c(
    troubles,
    gkw_leverage = if (!is.null(pulled)) describe_dominating(member_fit(pulled, fit)),
    gkw_few_members = if (isTRUE(fit$depleted)) describe_depleted(fit)
  )
}

describe_depleted <- function(fit) {
  lost <- length(fit$left_out)
  all_varying <- any(grepl("varying", names(fit$left_out), fixed = TRUE)) &&
    !any(vapply(fit$members, `[[`, NA, "varying"))
  paste0(
    lost, " of the ", lost + length(fit$members), " models are left out of the average",
    if (all_varying) ", among them all whose spread varies",
    ", so its intervals may be too wide for some rows and too narrow for others. The printout ",
    "has the reasons."
  )
}
