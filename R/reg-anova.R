#' Likelihood-ratio tests for regressions
#'
#' `anova()` puts several fits in order of size, and tests each against the one
#' before. Given one fit, it adds the terms of the first part in turn. `drop1()`
#' leaves out one term at a time, in every part. Both refit from the stored model
#' frame, so the rows stay the same. A test's `Df` counts the coefficients that it
#' frees, or with [smooths][gkw_reg-smooths] their reference degrees of freedom and one
#' for each chosen `sp`. Tests of penalised fits and of smooths are approximate.
#'
#' `anova()` of several fits also tests [random terms][gkw_reg-random]. A variance of 0
#' is at the limit of its range, so the test of one variance, with its covariances,
#' uses a 50:50 mixture of chi-squareds. The test of several is conservative, and says
#' so. Fits with `reml = TRUE` must have the same first part.
#'
#' @param object A `gkw_reg`.
#' @param ... For `anova()`, further fits. It is an error if they are not nested,
#'   or not fitted to the same data. For `add1()`, arguments of [stats::add1()].
#' @param test String: `"Chisq"` or `"LRT"`, which are the same test. `drop1()`
#'   and `add1()` also take `"none"`.
#' @param scope Character vector or formula: the terms to drop, by default all
#'   that no interaction needs. Outside the first part they are named like
#'   `"(phi)_z"`. For `add1()`, the terms to add to the first part.
#' @param k One number: the cost of a degree of freedom in the AIC.
#' @param fit,scale,trace For [stats::step()], which selects terms of the first part: a
#'   `gkw_reg`, and an unused number and flag.
#' @return A data frame of class `anova`. `extractAIC()` returns the degrees of
#'   freedom and the AIC.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education + Catholic | Education, swiss)
#' drop1(fit, test = "Chisq")
#' anova(fit, update(fit, family = "ekw"))
#' @export
anova.gkw_reg <- function(object, ..., test = "Chisq") {
  check_lr_options(test, NULL)
  fits <- list(object, ...)
  if (!all(vapply(fits, inherits, NA, "gkw_reg"))) abort("anova() compares results of gkw_reg()")
  lapply(fits, check_reg)
  check_reml_comparable(fits, "anova()")
  if (length(fits) == 1) {
    check_not_reml(object, "anova() of one fit")
    terms <- part_labels(object$parts[[1]])
    rows <- engine_rows(object)
    refit <- function(i) refit_without(object, rows, 1, seq(i, length(terms)))
    return(regression_tests(c(lapply(seq_along(terms), refit), fits), c("NULL", terms), fits))
  }
  fits <- unname(fits[order(vapply(fits, count_estimated, 0))])
  at_delta <- mapply(check_nested, fits[-length(fits)], fits[-1])
  variances <- mapply(added_variances, fits[-length(fits)], fits[-1])
  # One parameter at its limit has a known distribution, and several have none that is simple.
  boundary <- at_delta + variances == 1
  limits <- c("delta = 0"[any(boundary & at_delta)], "one variance"[any(boundary & !at_delta)])
  names <- paste("Model", seq_along(fits))
  notes <- c(
    if (any(at_delta + variances > 1)) strwrap(conservative_note),
    paste0(names, ": ", vapply(fits, reg_label, ""))
  )
  warn_of_local_maximum(fits)
  regression_tests(fits, names, fits, boundary, notes, paste(limits, collapse = " and of "))
}

# `fits` are nested, from the smallest. A penalty can lower a larger model's likelihood.
warn_of_local_maximum <- function(fits) {
  plain <- !any(vapply(fits, has_penalty, NA))
  if (plain && any(diff(vapply(fits, `[[`, 0, "loglik")) < -likelihood_slack)) {
    warn(
      "a model has a lower likelihood than one nested in it, so its search missed the highest ",
      "maximum, and its test cannot be trusted",
      class = "gkw_local_maximum"
    )
  }
}

has_penalty <- function(fit) is_penalised_reg(fit$spec) || has_smooths(fit)

# Searches end far nearer than this to their maximum.
likelihood_slack <- 1e-3

count_estimated <- function(fit) sum(!is.na(fit$coefficients)) + count_variances(fit$random)

# The degrees of freedom of the test of a `small` fit against a `large` one. A smooth counts by its
# reference degrees of freedom, and by each `sp` that was chosen, without which a 5% test rejects
# about 9%. The counts move with the data, so they can differ the wrong way.
freed_df <- function(small, large) {
  freed <- count_estimated(large) - count_estimated(small)
  if (freed == 0 || !has_smooths(small) && !has_smooths(large)) {
    return(freed)
  }
  count <- function(fit) {
    chosen <- sum(unlist(lapply(all_smooths(fit), `[[`, "sp")) < 0)
    effective_count(fit, by = "ref_df") + chosen + count_variances(fit$random)
  }
  max(1, count(large) - count(small))
}

reg_label <- function(fit) {
  inflation <- if (is_inflated(fit$spec) && is_ordered(fit$spec)) {
    "ordered ends"
  } else if (is_inflated(fit$spec)) {
    paste("inflation ~", deparse1(join_calls(fit$sides$inflation, "|")))
  }
  listed(c(fit$family, deparse1(formula(fit)), inflation))
}

# `results` are fits or the engine's replies, and `fits` those that the user gave.
regression_tests <- function(results, names, fits, boundary = FALSE, notes = NULL, limit = "") {
  freed <- as.double(mapply(freed_df, results[-length(results)], results[-1]))
  table <- lr_table(
    vapply(results, `[[`, 0, "df"), vapply(results, `[[`, 0, "loglik"), names, boundary,
    c(notes, test_caveats(results, fits)), freed, limit
  )
  table[["Pr(>Chisq)"]][c(FALSE, freed == 0)] <- NA
  table
}

test_caveats <- function(results, fits) {
  check_same_method(results, "the table")
  status <- vapply(results, `[[`, "", "status")
  if (any(status == "failed")) {
    warn("a fit did not converge, so its tests cannot be trusted", class = "gkw_failed")
  }
  c(
    if (any(vapply(fits, has_penalty, NA))) "The penalty makes the tests approximate.",
    if (any(vapply(fits, has_smooths, NA))) "Df counts a smooth by its Ref.df, and each chosen sp.",
    if (any(status == "ridge")) "A ridge or separation makes p-values rough."
  )
}

# Fits again, without the terms at these positions of a part. Its other smooths are built again,
# since one may have left columns to another.
refit_without <- function(fit, rows, part, terms) {
  old <- fit$parts[[part]]
  kept <- !old$assign %in% terms & !in_smooths(old)
  design <- structure(rows$designs[[part]][, kept, drop = FALSE], assign = old$assign[kept])
  others <- length(labels(old$terms))
  smooths <- smooth_terms(old$terms)
  smooths <- smooths[!seq_along(smooths) %in% (terms - others)]
  rows$designs[[part]] <- design <- with_smooths(design, smooths, fit$model, others)
  fit$parts[[part]] <- new_part(old$terms, design)
  rows$smooths <- part_smooths(fit)
  c(engine_fit(fit$spec, rows), list(random = fit$random, parts = fit$parts))
}

#' @rdname anova.gkw_reg
#' @importFrom stats drop1
#' @export
drop1.gkw_reg <- function(object, scope, test = c("none", "Chisq", "LRT"), k = 2, ...,
                          scale = 0, trace = FALSE) {
  check_reg(object, ...)
  warn_of_scale(scale)
  test <- match_choice(test, c("none", "Chisq", "LRT"), "test")
  k <- check_number(k, "k")
  terms <- lapply(object$parts, part_labels)
  owners <- rep(names(terms), lengths(terms))
  names <- with_prefix(unlist(terms), owners, object$parts)
  chosen <- if (missing(scope)) {
    which(unlist(lapply(object$parts, function(part) {
      part_labels(part) %in% stats::drop.scope(whole_terms(part))
    })))
  } else {
    if (inherits(scope, "formula")) {
      scope <- labels(stats::terms(stats::update.formula(whole_terms(object$parts[[1]]), scope)))
    }
    match(scope, names)
  }
  if (anyNA(chosen)) abort("`scope` must be among the terms: ", listed(names))
  if (any(owners[chosen] == names(terms)[[1]])) check_not_reml(object, "drop1()")
  rows <- engine_rows(object)
  positions <- sequence(lengths(terms))
  results <- c(list(object), lapply(unname(chosen), function(i) {
    refit_without(object, rows, owners[[i]], positions[[i]])
  }))
  loglik <- vapply(results, `[[`, 0, "loglik")
  table <- data.frame(
    Df = c(NA, vapply(results[-1], freed_df, 0, object)),
    AIC = k * vapply(results, `[[`, 0, "df") - 2 * loglik, row.names = c("<none>", names[chosen])
  )
  if (test != "none") {
    table$LRT <- c(NA, pmax(2 * (object$loglik - loglik[-1]), 0))
    df <- replace(table$Df, table$Df %in% 0, NA)
    table[["Pr(>Chi)"]] <- stats::pchisq(table$LRT, df, lower.tail = FALSE)
  }
  heading <- c("Single term deletions", reg_label(object), test_caveats(results, list(object)), "")
  structure(table, class = c("anova", "data.frame"), heading = heading)
}

#' @rdname anova.gkw_reg
#' @importFrom stats add1
#' @export
add1.gkw_reg <- function(object, scope, ..., test = "none") {
  check_not_reml(object, "add1()")
  test <- sub("LRT", "Chisq", match_choice(test, c("none", "Chisq", "LRT"), "test"))
  if (!is.character(scope)) {
    scope <- stats::add.scope(terms(object), stats::update.formula(terms(object), scope))
  }
  smooth <- vapply(lapply(scope, str2lang), is_smooth, NA, fit_scope(object))
  if (test != "none" && (any(smooth) || has_smooths(object))) {
    abort("with smooths, add1() gives only the AIC: for a test, use anova() of the two fits")
  }
  # The label of a random term lacks its parentheses, and would read as a second part.
  random <- vapply(lapply(scope, str2lang), is_bar, NA)
  scope[random] <- sprintf("(%s)", scope[random])
  table <- withCallingHandlers(
    default_method("add1", "stats")(object, scope, ..., test = test),
    gkw_quadrature = function(m) if (is_mixed(object)) abort_methods("add1()", usual_nodes())
  )
  if (any(random) && test != "none") {
    attr(table, "heading") <- c(attr(table, "heading"), strwrap(conservative_note))
  }
  table
}

#' @rdname anova.gkw_reg
#' @importFrom stats extractAIC
#' @export
extractAIC.gkw_reg <- function(fit, scale = 0, k = 2, ...) {
  # step() passes on what is meant for drop1() and add1().
  warn_of_ignored(setdiff(...names(), c("test", "trace")))
  warn_of_scale(scale)
  check_not_reml(fit, "step(), for which extractAIC() is made,")
  c(fit$df, stats::AIC(fit, k = check_number(k, "k")))
}

warn_of_scale <- function(scale) if (check_number(scale, "scale") != 0) warn_of_ignored("scale")
