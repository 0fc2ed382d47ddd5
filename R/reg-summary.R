#' Summarise a regression
#'
#' Prints each part's coefficients, with Wald tests in the summary, and then
#' anything that makes the fit untrustworthy: see [gkw_reg()].
#'
#' @param object,x A `gkw_reg`, or for `print()` also its summary.
#' @param digits Whole number of significant digits to print.
#' @param ... For printing a summary, arguments of [stats::printCoefmat()].
#'   Otherwise unused. For tests with another covariance, use `lmtest::coeftest()`.
#' @return `summary()` returns a list of class `summary.gkw_reg`. Its
#'   `coefficients` is a matrix with a row for each of the fit's, and the columns
#'   of a [stats::glm()] summary. Under separation there is no finite estimate, so
#'   that row is `NA`.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education | Catholic, swiss)
#' summary(fit)
#' coef(summary(fit))
#' @export
summary.gkw_reg <- function(object, ...) {
  check_reg(object)
  chkDots(...)
  estimates <- replace(object$coefficients, is_separated(object), NA)
  errors <- standard_errors(object)
  z <- estimates / errors
  structure(
    c(
      list(
        format_version = format_versions[["summary.gkw_reg"]],
        coefficients = cbind(
          "Estimate" = estimates, "Std. Error" = errors, "z value" = z,
          "Pr(>|z|)" = 2 * stats::pnorm(-abs(z))
        ),
        columns = lapply(object$parts, `[[`, "columns"),
        aic = stats::AIC(object), bic = stats::BIC(object),
        notes = reg_notes(object), troubles = reg_troubles(object)
      ),
      unclass(object)[c("call", "family", "spec", "loglik", "df", "nobs", "status")]
    ),
    class = "summary.gkw_reg"
  )
}

reg_notes <- function(fit) {
  response <- reg_response(fit)
  weights <- if (is.null(response$weights)) 1 else response$weights
  censored <- sum(weights * (response$lower != upper_ends(response)), na.rm = TRUE)
  aliased <- names(which(is.na(fit$coefficients)))
  dropped <- length(fit$na.action)
  c(
    if (censored > 0) paste0("Censored observations: ", format_count(censored), "."),
    if (fit$spec$step > 0) paste0("The response is rounded to ", format(fit$spec$step), "."),
    if (length(fit$sides$inflation) > 0 && !is_inflated(fit$spec)) {
      "No response is 0 or 1, so there is no inflation."
    },
    if (dropped > 0) paste0("Rows dropped for missing values: ", format_count(dropped), "."),
    if (length(aliased) > 0) paste0("Aliased, and so not estimated: ", listed(aliased), "."),
    if (fit$status == "boundary") "The maximum is at delta = 0, where delta has no standard error."
  )
}

#' @rdname summary.gkw_reg
#' @export
print.gkw_reg <- function(x, digits = 4, ...) {
  digits <- check_count(digits, "digits")
  print_regression(summary(x), function(table, last) {
    print(stats::setNames(table[, "Estimate"], rownames(table)), digits = digits)
  })
  invisible(x)
}

#' @rdname summary.gkw_reg
#' @export
print.summary.gkw_reg <- function(x, digits = 4, ...) {
  check_format(x, "summary.gkw_reg", c("call", "spec", "coefficients", "columns", "status"))
  digits <- check_count(digits, "digits")
  print_regression(x, function(table, last) {
    options <- utils::modifyList(list(digits = digits, signif.legend = last), list(...))
    do.call(stats::printCoefmat, c(list(table), options))
  })
  invisible(x)
}

# `show` prints one part's table. It is told whether that is the last to have stars.
print_regression <- function(x, show) {
  cat(
    family_table[[x$family]]$title, " (", x$family, ") regression on ", format_count(x$nobs),
    " observations", if (is_penalised_reg(x$spec)) ", penalised", "\n\nCall:\n",
    sep = ""
  )
  # A call made by do.call() holds the data itself.
  writeLines(deparse(x$call, nlines = 10))
  owners <- rep(names(x$columns), lengths(x$columns))
  starred <- owners[which(x$coefficients[, "Pr(>|z|)"] < 0.1)]
  for (part in unique(owners)) {
    table <- x$coefficients[owners == part, , drop = FALSE]
    rownames(table) <- x$columns[[part]]
    cat("\n", part_title(part, x$spec), ":\n", sep = "")
    show(table, identical(part, utils::tail(starred, 1)))
  }
  cat(sprintf(
    "\nLog-likelihood %.3f on %s df, AIC %.3f, BIC %.3f\n",
    x$loglik, format(round(x$df, 2)), x$aic, x$bic
  ))
  writeLines(strwrap(c(
    x$notes, paste0("Status: ", x$status, "."), sprintf("Warning: %s", x$troubles)
  )))
}

part_title <- function(part, spec) {
  linked <- function(what) {
    paste0(what, if (is_inflated(spec)) " of values inside (0, 1)", ", with ", spec$link, " link")
  }
  switch(part,
    quantile = linked(if (spec$tau == 0.5) "Median" else paste("Quantile", format(spec$tau))),
    mean = linked("Mean"),
    phi = "Precision, as log(phi)",
    delta = "Shape, as log(delta + 1)",
    zero = "Log odds of 0 against inside",
    one = "Log odds of 1 against inside",
    paste0("Shape, as log(", part, ")")
  )
}
