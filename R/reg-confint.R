#' Confidence intervals for the coefficients of a regression
#'
#' `"wald"` is symmetric, and `NA` where there is no standard error. `"profile"`
#' finds where the log-likelihood, less any penalty, has fallen by
#' `qchisq(level, 1) / 2`. Where it never does, the limit is infinite.
#'
#' @param object A `gkw_reg`.
#' @param parm Character or numeric vector: the names or positions of
#'   coefficients. By default all of them.
#' @param level One number between 0 and 1: the confidence level.
#' @param method String: `"wald"` or `"profile"`.
#' @param ... Unused.
#' @return A matrix with a row for each coefficient, and the limits as columns.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education, swiss)
#' confint(fit)
#' confint(fit, "Education", method = "profile")
#' @export
confint.gkw_reg <- function(object, parm = NULL, level = 0.95, method = c("wald", "profile"), ...) {
  names <- names(coef(object))
  chkDots(...)
  level <- check_level(level)
  at <- if (is.null(parm)) seq_along(names) else match(pick_names(names, parm, "parm"), names)
  if (anyNA(at)) abort("`parm` must be among the coefficients: ", listed(names))
  limits <- if (match_choice(method, c("wald", "profile"), "method") == "wald") {
    critical <- stats::qt((1 + level) / 2, test_df(object))
    object$coefficients[at] + outer(standard_errors(object)[at], c(-critical, critical))
  } else {
    z <- stats::qnorm((1 + level) / 2)
    t(vapply(at, profile_limits, c(0, 0), object, engine_rows(object), z))
  }
  limits <- pmax(limits, least_coefficients(object)[at])
  dimnames(limits) <- list(names[at], limit_names(level))
  limits
}

least_coefficients <- function(fit) {
  ifelse(has_delta_floor(fit) & coefficient_parts(fit$parts) == "delta", 0, -Inf)
}

# A profile that is still below its cut-off at 2^10 times the Wald margin is taken to stay there.
profile_doublings <- 10

profile_limits <- function(at, fit, rows, z) {
  estimate <- fit$coefficients[[at]]
  if (is.na(estimate) || fit$status == "failed") {
    return(c(NA_real_, NA_real_))
  }
  margin <- z * standard_errors(fit)[[at]]
  if (is.na(margin)) margin <- max(abs(estimate), 1) / 4
  excess <- function(value) sqrt(profile_deviance(fit, rows, at, value)) - z
  vapply(c(-margin, margin), function(step) {
    values <- pmax(estimate + step * 2^(0:profile_doublings), least_coefficients(fit)[[at]])
    tryCatch(first_crossing(excess, estimate, -z, unique(values)), gkw_error = function(e) {
      warn(
        "a limit for ", names(fit$coefficients)[[at]], " is NA: ", conditionMessage(e),
        class = "gkw_failed"
      )
      NA_real_
    })
  }, 0)
}

# Walks from `inner`, where `excess` is `below` 0, through `values` until it is positive.
first_crossing <- function(excess, inner, below, values) {
  direction <- if (values[[1]] > inner) 1 else -1
  for (outer in values) {
    above <- excess(outer)
    if (above > 0) {
      between <- function(share) inner + share * (outer - inner)
      found <- stats::uniroot(
        function(share) excess(between(share)), 0:1,
        f.lower = below, f.upper = above, tol = 1e-8
      )
      return(between(found$root))
    }
    inner <- outer
    below <- above
  }
  direction * Inf
}

# The search starts where the covariance expects the other coefficients to move.
profile_deviance <- function(fit, rows, at, value) {
  start <- unname(fit$coefficients)
  along <- drop(fit$root %*% fit$root[at, ])
  if (!is.na(standard_errors(fit)[[at]])) {
    start <- pmax(start + along / along[[at]] * (value - start[[at]]), least_coefficients(fit))
  }
  start[[at]] <- value
  held <- replace(rep(NA_real_, length(start)), at, value)
  found <- engine_fit(fit$spec, rows, start, held, search = FALSE)
  if (found$status != "converged") found <- engine_fit(fit$spec, rows, start, held)
  if (found$status == "failed") {
    abort("the fit that holds it at ", format(value), " did not converge", class = "gkw_failed")
  }
  max(2 * (fit$objective - found$objective), 0)
}
