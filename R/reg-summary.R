#' Summarise a regression
#'
#' Prints each part's coefficients, with Wald tests in the summary, and then
#' anything that makes the fit untrustworthy: see [gkw_reg()].
#'
#' @section The pseudo R-squared:
#' This is the squared correlation between the first part's linear predictor and
#' the link of the response, which for `"beta"` is betareg's. Under
#' `target = "parameters"` it is between the logits of the fitted median and of the
#' response. With inflation it describes the values inside (0, 1). Without, a value
#' rounded to an end stands at the middle of its interval. It is `NA` if any row is
#' censored, or if the predictor is constant. Random effects are in the predictor, at
#' their modes. It says nothing of the spread, so
#' choose between models by [stats::AIC()].
#'
#' @section Sampling weights:
#' Weights are counts, so the model's own standard errors shrink as they grow. For
#' sampling weights, give `vcov = sandwich::sandwich`. The summary says so when a
#' weight is not a whole number.
#'
#' @param object,x A `gkw_reg`, or for `print()` also its summary.
#' @param digits Whole number of significant digits to print.
#' @param ... For printing a summary, arguments of [stats::printCoefmat()].
#'   Otherwise unused.
#' @param vcov `NULL` for the model's own covariance, or another: a matrix with a row
#'   and a column for each coefficient, or a function of the fit that returns one,
#'   such as `sandwich::vcovHC`.
#' @return `summary()` returns a list of class `summary.gkw_reg`. Its
#'   `coefficients` is a matrix with a row for each of the fit's, and the columns
#'   of a [stats::glm()] summary. Under separation there is no finite estimate, so
#'   that row is `NA`. `pseudo.r.squared` is one number. [Smooths][gkw_reg-smooths] are
#'   not in that matrix, but in the data frame `smooths`.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education | Catholic, swiss)
#' summary(fit)
#' coef(summary(fit))
#' @export
summary.gkw_reg <- function(object, ..., vcov = NULL) {
  check_reg(object, ...)
  object <- with_misfits(object)
  summary <- brief_summary(object, vcov)
  summary$pseudo.r.squared <- pseudo_r_squared(object)
  summary$notes <- c(summary$notes, covariance_note(object, vcov), median_note(object))
  if (has_smooths(object)) with_checked_smooths(summary, object) else summary
}

# All that printing the fit itself needs.
brief_summary <- function(object, vcov = NULL) {
  plain <- !is_smooth_coefficient(object)
  structure(
    c(
      list(
        format_version = format_versions[["summary.gkw_reg"]],
        coefficients = wald_table(object, vcov)[plain, , drop = FALSE],
        columns = lapply(object$parts, function(part) part$columns[!in_smooths(part)]),
        aic = stats::AIC(object), bic = stats::BIC(object),
        notes = reg_notes(object), troubles = reg_troubles(object)
      ),
      unclass(object)[c("call", "family", "spec", "loglik", "df", "nobs", "status")],
      random_summary(object), if (has_smooths(object)) object["smooths"]
    ),
    class = "summary.gkw_reg"
  )
}

wald_table <- function(fit, vcov = NULL) {
  estimates <- replace(fit$coefficients, is_separated(fit), NA)
  errors <- chosen_errors(fit, vcov)
  ratios <- estimates / errors
  table <- cbind(estimates, errors, ratios, 2 * stats::pt(-abs(ratios), test_df(fit)))
  tests <- sprintf(c("%s value", "Pr(>|%s|)"), statistic_name(fit))
  colnames(table) <- c("Estimate", "Std. Error", tests)
  table
}

statistic_name <- function(fit) if (is.finite(test_df(fit))) "t" else "z"

covariance_note <- function(fit, vcov) {
  if (!is.null(vcov)) {
    return(paste0(
      "The standard errors and tests use the covariance given as `vcov`",
      if (has_smooths(fit)) ", but those of smooths do not", "."
    ))
  }
  if (any(row_weights(fit) %% 1 != 0)) {
    paste(
      "Some weights are not whole numbers, but the standard errors treat weights as counts.",
      if (!is_mixed(fit) && !has_smooths(fit)) {
        "For sampling weights, use summary(fit, vcov = sandwich::sandwich)."
      }
    )
  }
}

reg_notes <- function(fit) {
  response <- reg_response(fit)
  censored <- sum(row_weights(fit) * (response$lower != upper_ends(response)), na.rm = TRUE)
  aliased <- names(which(is.na(fit$coefficients) & !is_smooth_coefficient(fit)))
  shared <- names(which(is.na(fit$coefficients) & is_smooth_coefficient(fit)))
  dropped <- length(fit$na.action)
  c(
    if (censored > 0) paste0("Censored observations: ", format_count(censored), "."),
    if (fit$spec$step > 0) paste0("The response is rounded to ", format(fit$spec$step), "."),
    if (length(fit$sides$inflation) > 0 && !is_inflated(fit$spec)) {
      "No response is 0 or 1, so there is no inflation."
    },
    if (dropped > 0) paste0("Rows dropped for missing values: ", format_count(dropped), "."),
    if (length(aliased) > 0) paste0("Aliased, and so not estimated: ", listed(aliased), "."),
    if (length(shared) > 0) {
      paste0(
        "Partly aliased: ", listed_few(unique(sub("[.][0-9]+$", "", shared))), ". A term that a ",
        "smooth repeats, as x in x + s(x), has an arbitrary estimate and test: leave it out."
      )
    },
    if (fit$status == "boundary" && has_delta_floor(fit) && coef(fit, "delta") == 0) {
      "The maximum is at delta = 0, where delta has no standard error."
    },
    describe_strength(fit),
    describe_tie(response_tie(fit)),
    describe_quadrature(fit),
    boundary_notes(fit)
  )
}

#' @rdname summary.gkw_reg
#' @export
print.gkw_reg <- function(x, digits = 4, ...) {
  check_reg(x, ...)
  digits <- check_count(digits, "digits")
  print_regression(brief_summary(x), digits, function(table, last, smooth) {
    if (smooth) cat("Effective degrees of freedom of smooths:\n")
    print(stats::setNames(table[, 1], rownames(table)), digits = digits)
  })
  invisible(x)
}

#' @rdname summary.gkw_reg
#' @export
print.summary.gkw_reg <- function(x, digits = 4, ...) {
  check_format(x, "summary.gkw_reg", c("call", "spec", "coefficients", "columns", "status"))
  digits <- check_count(digits, "digits")
  print_regression(x, digits, function(table, last, smooth) {
    options <- list(digits = digits, signif.legend = last)
    if (smooth) options[c("cs.ind", "tst.ind", "has.Pvalue")] <- list(1:2, 3, TRUE)
    do.call(stats::printCoefmat, c(list(table), utils::modifyList(options, list(...))))
  })
  invisible(x)
}

# `show` prints a table of one part. It is told whether that is the last to have stars, and whether
# it is of smooths.
print_regression <- function(x, digits, show) {
  cat(
    family_heading(x$family), " regression on ", format_count(x$nobs),
    " observations", if (is_penalised_reg(x$spec)) ", penalised",
    if (is_reml(x$spec)) ", by REML", "\n\nCall:\n",
    sep = ""
  )
  writeLines(deparse(short_call(x$call), nlines = 10))
  print_parts(x, show)
  print_random(x, digits)
  cat(sprintf(
    "\n%s %.3f on %s df, AIC %.3f, BIC %.3f\n",
    if (is_reml(x$spec)) "Restricted log-likelihood" else "Log-likelihood",
    x$loglik, format(round(x$df, 2)), x$aic, x$bic
  ))
  if (is_number(x$pseudo.r.squared)) {
    cat(sprintf(
      "Pseudo R-squared%s%s: %.4f\n", if (is_inflated(x$spec)) " of values inside (0, 1)" else "",
      if (is.null(x$varcor)) "" else ", with the random effects", x$pseudo.r.squared
    ))
  }
  said <- c(x$notes, paste0("Status: ", status_label(x), "."), sprintf("Warning: %s", x$troubles))
  # An indented line is a call to paste.
  for (line in unlist(strsplit(said, "\n"))) {
    writeLines(if (startsWith(line, "  ")) line else strwrap(line))
  }
}

print_parts <- function(x, show) {
  owners <- rep(names(x$columns), lengths(x$columns))
  stars <- sum(c(x$coefficients[, 4], x$smooths$p_value) < 0.1, na.rm = TRUE)
  for (part in intersect(names(x$columns), c(owners, x$smooths$part))) {
    tables <- list(x$coefficients[owners == part, , drop = FALSE], smooth_tests(x$smooths, part))
    rownames(tables[[1]]) <- x$columns[[part]]
    cat("\n", part_title(part, x$spec), ":\n", sep = "")
    for (i in which(lengths(tables) > 0)) {
      stars <- stars - sum(tables[[i]][, 4] < 0.1, na.rm = TRUE)
      show(tables[[i]], stars == 0, i == 2)
    }
  }
}

# To the search, separation is one kind of ridge.
status_label <- function(summary) {
  if (summary$status != "ridge" || !"gkw_separation" %in% names(summary$troubles)) {
    return(summary$status)
  }
  if ("gkw_ridge" %in% names(summary$troubles)) "separation, and a ridge" else "separation"
}

part_title <- function(part, spec) {
  linked <- function(what) {
    paste0(what, if (is_inflated(spec)) " of values inside (0, 1)", ", with ", spec$link, " link")
  }
  end <- function(value, logit) {
    if (is_ordered(spec)) {
      sprintf("Ordered end, with P(%s) = plogis(%s)", value, logit)
    } else {
      sprintf("Log odds of %s against inside", value)
    }
  }
  switch(part,
    quantile = linked(if (spec$tau == 0.5) "Median" else paste("Quantile", format(spec$tau))),
    mean = linked("Mean"),
    phi = "Precision, as log(phi)",
    delta = "Shape, as log(delta + 1)",
    zero = end("0", "cutpoint - first part"),
    one = end("1", "first part - cutpoint"),
    paste0("Shape, as log(", part, ")")
  )
}

# The pseudo R-squared of Ferrari and Cribari-Neto (2004): the squared correlation between the
# fitted values and the response, both on the scale of the link.

pseudo_r_squared <- function(fit) {
  response <- reg_response(fit)
  weights <- row_weights(fit)
  y <- response$lower
  if (any(weights > 0 & y != upper_ends(response))) {
    return(NA_real_)
  }
  if (fit$spec$step > 0 && !is_inflated(fit$spec)) {
    # The link of an end is infinite, so a rounded one stands at the middle of its interval.
    y[y == 0] <- fit$spec$step / 4
    y[y == 1] <- 1 - fit$spec$step / 4
  }
  rows <- which(weights > 0 & y > 0 & y < 1)
  linked <- linked_values(fit, linear_predictors(fit)[rows, , drop = FALSE], y[rows])
  varies <- function(x) all(is.finite(x)) && any(x != x[1])
  if (!varies(linked[, 1]) || !varies(linked[, 2])) {
    return(NA_real_)
  }
  stats::cov.wt(linked, weights[rows], cor = TRUE, method = "ML")$cor[[1, 2]]^2
}

# Under "parameters" no part is a location, so the logit of the median stands in.
linked_values <- function(fit, eta, y) {
  if (fit$spec$target != "parameters") {
    return(cbind(eta[, 1], link_table[[fit$spec$link]]$link(y)))
  }
  inside <- interior_model(fit$spec, eta)
  stats::qlogis(cbind(engine_predict(inside$spec, inside$eta, "quantile", 0.5), y))
}

# The `spec` and `eta` of the values inside (0, 1), before any rounding.
interior_model <- function(spec, eta) {
  spec[c("zero", "one", "step")] <- list(FALSE, FALSE, 0)
  list(spec = spec, eta = eta[, seq_along(interior_parts(spec)), drop = FALSE])
}
