#' The best prediction of a proportion: an average of models
#'
#' Fits up to ten regressions, and weighs them by how well they predict rows that
#' they have not seen. There is nothing to choose. Use it to predict, or to see
#' which family suits the data; to interpret coefficients, use [gkw_reg()].
#' `y ~ 1` serves one sample.
#'
#' @section The members:
#' | Name | As a [gkw_reg()] |
#' |---|---|
#' | `beta` | `family = "beta"` |
#' | `gkw(beta)`, `gkw(alpha)` | `family = "gkw"`, with that `shape` |
#' | those two, `mirrored` | the same for 1 - y, since the family is not symmetric |
#'
#' Each has a constant second part. Five more, named `varying`, have the first
#' part's covariates there too, if there are 10 rows for each coefficient of the
#' first part. With `y ~ x | z` they have `z` instead, however few the rows, and
#' `y ~ x | 1` leaves them out. A model that does not converge, or whose density is cut
#' off, is left out too, and the printout names it.
#'
#' With no covariate, `gkw(beta)` and `gkw(alpha)` have the same estimates. They differ
#' only in how they allow for the error of those.
#'
#' A mirrored member never computes 1 - y, so it is accurate for responses near 0.
#' Its first part, offset and masses are those of y, like any other member's. Only
#' its shapes describe 1 - y.
#'
#' With tens of rows, the varying members are very unsure of the spread at the edge of
#' the data. For small rates that can decide a mean or a 99% quantile there. The median
#' is not affected, and `y ~ x | 1` avoids it.
#'
#' @section Scores and weights:
#' A member's `loo` score is the log-likelihood that the rows would have if each
#' were left out of the fit in turn. It takes each row's log-likelihood less
#' `g' V g`, for its score `g` and the covariance `V`, so nothing is fitted again.
#' Higher is better. Compare members by their `difference` from the best: within
#' about two of its standard errors, the data do not tell them apart.
#'
#' The weights are by stacking. They maximise the score of the mixture, plus twice
#' the sum of their logarithms, which keeps them near equal in a small sample. A
#' weight is no probability that a model is true: two members that are alike share
#' one.
#'
#' @inheritParams gkw_reg
#' @param formula A formula, `y ~ x` or `y ~ x | z`, with no random effects. Either
#'   part may hold `offset()` terms, and the response may be censored, as for
#'   [gkw_reg()].
#' @return A plain list of class `gkw_average`, which [saveRDS()] can store. It has
#'   no coefficients of its own. Its `ranking` is a data frame of the members, from
#'   the best score down. Its `members` is a list by name, each with its
#'   `coefficients` and their standard errors `se`. `left_out` gives the reason for
#'   each model that is not a member.
#' @seealso [predict.gkw_average()] for predictions, residuals and simulations;
#'   [plot.gkw_average()]; and [print.gkw_average()] for the other methods.
#' @references
#' Yao, Vehtari, Simpson and Gelman (2018). *Bayesian Analysis* 13, 917-1007.
#' @examples
#' fit <- gkw_average(Agriculture / 100 ~ Education, swiss)
#' fit
#' predict(fit, data.frame(Education = c(5, 20)), interval = "prediction", level = 0.9)
#' fit$members[["beta"]]$coefficients
#' @export
gkw_average <- function(formula, data, link = "logit", inflation = NULL, rounded = NULL,
                        weights, subset, na.action, offset, contrasts = NULL) {
  call <- written_call(match.call(), "gkw_average", environment())
  spec <- reg_spec("beta", 0.5, link, NULL, "beta", "penalised", rounded)
  model <- reg_model(
    call, formula, if (!missing(data)) data, inflation, spec,
    if (missing(na.action)) getOption("na.action") else na.action, contrasts, parent.frame(),
    fitter = "gkw_average"
  )
  model <- with_varying_part(model$fit, model$rows)
  fit <- model$fit[names(model$fit) != "family"]
  fit$format_version <- format_versions[["gkw_average"]]
  found <- call_with_passes(fit$spec, model$rows, list(task = "average", spread = model$spread))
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
  } else if (length(labels(first$terms)) == 0 || 2 * length(first$columns) > most_coefficients) {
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
    rows$designs$phi <- part_design(fit$parts$phi$terms, fit$model, first$contrasts)
    fit$parts$phi <- new_part(fit$parts$phi$terms, rows$designs$phi)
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
  fit$members <- lapply(kept, new_member, fit)
  fit$left_out <- vapply(all[-seq_len(found$members)], `[[`, "", "reason")
  fit$loo <- c(estimate = found$loo[[1]], se = found$loo[[2]])
  fit
}

# An average has the fields of a gkw_reg that describe the data, for a beta regression whose second
# part is that of the varying members. It adds those of with_members().
check_average <- function(.fit, ...) {
  chkDots(..., which.call = -2)
  check_format(.fit, "gkw_average", c(
    "call", "spec", "model", "covariates", "needs", "sides", "parts", "nobs",
    "ranking", "members", "left_out", "loo"
  ))
}

# The members of an average. Each holds only its estimates, and borrows the average's data.

# `found` has Java's fields for one member of the average `fit`.
new_member <- function(found, fit) {
  spec <- fit$spec
  if (found$shape != "phi") {
    spec[c("family", "target", "shape")] <- list("gkw", "quantile", found$shape)
  }
  spec$mirrored <- found$mirrored == 1
  member <- list(spec = spec, varying = found$varying == 1)
  if (found$dominating_count > 0) {
    member$dominating <- list(count = found$dominating_count, rows = found$dominating_rows)
  }
  names <- coefficient_names(member_parts(member, fit$parts))
  root <- matrix(found$root, length(names))
  undetermined <- stats::setNames(found$undetermined == 1, names)
  estimates <- found$coefficients
  aliased <- is.nan(estimates)
  # A column that has left the spread has a coefficient of 0 by choice, which any new row can use.
  if (member$varying) {
    left <- length(fit$parts[[1]]$columns) + match(fit$not_in_spread, fit$parts$phi$columns)
    estimates[left] <- 0
  }
  c(member, list(
    coefficients = stats::setNames(replace(estimates, is.nan(estimates), NA), names),
    se = stats::setNames(replace(sqrt(rowSums(root^2)), aliased | undetermined, NA), names),
    root = root, undetermined = undetermined, loglik = found$loglik, status = found$status
  ))
}

# Lays out the average's `parts`, or its designs, as a member's. The others are `constant`.
member_parts <- function(member, parts, constant = new_part(intercept_terms, NULL)) {
  interior <- interior_parts(member$spec)
  own <- stats::setNames(rep(list(constant), length(interior)), interior)
  shared <- if (member$varying) 1:2 else 1
  own[shared] <- parts[shared]
  c(own, parts[-(1:2)])
}

# A member with the average's data, for the internal functions that take a regression.
member_fit <- function(member, fit) {
  view <- unclass(fit)
  view$parts <- member_parts(member, fit$parts)
  view[names(member)] <- member
  view$family <- member$spec$family
  view$format_version <- format_versions[["gkw_reg"]]
  view[setdiff(estimate_fields, names(view))] <- FALSE # It is not cut off; the rest are unused.
  structure(view, class = "gkw_reg")
}

# A member that has every covariate which any has.
widest_member <- function(fit) {
  member_fit(fit$members[[which.max(vapply(fit$members, `[[`, NA, "varying"))]], fit)
}

# The rows of `frame`, as the `cases` of predict_cases(). The members share each block's designs.
average_cases <- function(fit, frame) {
  fits <- lapply(fit$members, member_fit, fit)
  list(
    size = nrow(frame), names = row.names(frame), mixed = TRUE,
    width = sum(lengths(lapply(fits, `[[`, "coefficients"))),
    renamed = c(response = "median", conditional = "inside_median"),
    members = function(rows, errors) {
      block <- frame_block(frame, rows)
      designs <- reg_designs(fit, block)
      unname(Map(function(member, weight) {
        c(reg_member(member, block, TRUE, member_parts(member, designs, NULL)), weight = weight)
      }, fits, fit$ranking$weight))
    }
  )
}

# A far row, or a location or mass with no finite estimate, is the data's doing. So one member
# tells of each.
average_troubles <- function(fit) {
  pulled <- Find(function(member) !is.null(member[["dominating"]]), fit$members)
  loose <- Find(function(member) any(member$undetermined), fit$members)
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
