#' The estimates and the data of a regression
#'
#' The usual accessors for the result of [gkw_reg()]. `logLik()` makes
#' [stats::AIC()] and [stats::BIC()] work.
#'
#' Given several models, of which the first is this package's, those two and
#' `lmtest::lrtest()` warn if the likelihoods cannot be compared, with class
#' `gkw_incomparable`: if the rows, weights, responses, rounding or censoring differ.
#' For fits by `reml`, see [gkw_reg()].
#'
#' @param object,x,formula A `gkw_reg`.
#' @param part A part's position or name, such as `2`, `"zero"`, or `"phi"`,
#'   which is also `"precision"`. For `coef()` and `vcov()`, `NULL` stands for all.
#' @param complete Logical: keep a place for aliased coefficients?
#' @param use.fallback Logical, which [stats::step()] passes. It has no effect.
#' @param ... Unused.
#' @return `vcov()` returns the inverse of the observed information, with any
#'   penalty's. It is `NA` for a coefficient that is aliased or undetermined, and
#'   0 for a delta that has stopped at 0. `nobs()` returns the sum of the weights.
#'   `df.residual()` takes the degrees of freedom of all parts from that sum, so it is
#'   less than those of the t tests under `reml`.
#'   `deviance()` returns -2 times the log-likelihood, and can be negative.
#'   `model.frame()` returns the variables of every part, and `terms()` and
#'   `model.matrix()` describe one part.
#' @examples
#' fit <- gkw_reg(Agriculture / 100 ~ Education | Catholic, swiss)
#' coef(fit, "beta")
#' vcov(fit)
#' head(model.matrix(fit, 2))
#' @export
coef.gkw_reg <- function(object, part = NULL, complete = TRUE, ...) {
  chkDots(...)
  object$coefficients[chosen_coefficients(object, part, complete)]
}

#' @rdname coef.gkw_reg
#' @export
vcov.gkw_reg <- function(object, part = NULL, complete = TRUE, ...) {
  chkDots(...)
  chosen <- chosen_coefficients(object, part, complete)
  covariance <- masked_covariance(object$root, is_unknown(object))
  dimnames(covariance) <- rep(list(names(object$coefficients)), 2)
  covariance[chosen, chosen, drop = FALSE]
}

# The denominator degrees of freedom of every Wald test and interval. Inf gives z and chi-squared
# tests, and a finite number t and F tests.
test_df <- function(fit) {
  if (!is_reml(fit$spec) || is_mixed(fit)) {
    return(Inf)
  }
  fit$nobs - effective_count(fit, names(fit$parts)[[1]])
}

is_unknown <- function(fit) is.na(fit$coefficients) | fit$undetermined | fit$status == "failed"

standard_errors <- function(fit) {
  # The square of an error can overflow, with a covariate on an extreme scale.
  size <- rowSums(abs(fit$root))
  errors <- stats::setNames(size * sqrt(rowSums((fit$root / size)^2)), names(fit$coefficients))
  replace(errors, is_unknown(fit) | size == 0, NA)
}

chosen_coefficients <- function(fit, part, complete) {
  check_reg(fit)
  chosen <- check_flag(complete, "complete") | !is.na(fit$coefficients)
  if (is.null(part)) chosen else chosen & coefficient_parts(fit$parts) == match_part(fit, part)
}

match_part <- function(fit, part, name = "part") {
  check_reg(fit)
  if (identical(part, "precision") && fit$spec$target == "mean") part <- "phi"
  match_choice(pick_names(names(fit$parts), part, name), names(fit$parts), name)
}

#' @rdname coef.gkw_reg
#' @export
logLik.gkw_reg <- function(object, ...) {
  check_reg(object, ...)
  structure(object$loglik, df = object$df, nobs = object$nobs, class = "logLik")
}

#' @rdname coef.gkw_reg
#' @export
nobs.gkw_reg <- function(object, use.fallback = FALSE, ...) { # nolint: object_name_linter.
  check_reg(object, ...)
  object$nobs
}

#' @rdname coef.gkw_reg
#' @importFrom stats df.residual
#' @export
df.residual.gkw_reg <- function(object, ...) nobs(object, ...) - object$df

#' @rdname coef.gkw_reg
#' @importFrom stats deviance
#' @export
deviance.gkw_reg <- function(object, ...) -2 * as.numeric(logLik(object, ...))

# The default would make a number out of the deviance.
#' @importFrom stats sigma
#' @export
sigma.gkw_reg <- function(object, ...) {
  abort("each row of a regression has its own spread: use predict(fit, type = \"variance\")")
}

#' @rdname coef.gkw_reg
#' @importFrom stats weights
#' @export
weights.gkw_reg <- function(object, ...) {
  check_reg(object, ...)
  stats::naresid(object$na.action, stats::setNames(row_weights(object), row.names(object$model)))
}

# The weight of each row of the frame, which is 1 if none was given.
row_weights <- function(fit) {
  weights <- frame_weights(fit$model)
  if (is.null(weights)) rep(1, nrow(fit$model)) else weights
}

# The fit, whose values then keep no place for the rows that na.exclude() dropped.
unpadded <- function(fit) replace(fit, "na.action", list(NULL))

#' @rdname coef.gkw_reg
#' @importFrom stats model.frame
#' @export
model.frame.gkw_reg <- function(formula, ...) {
  check_reg(formula, ...)
  formula$model
}

#' @rdname coef.gkw_reg
#' @importFrom stats terms
#' @export
terms.gkw_reg <- function(x, part = 1, ...) {
  chkDots(...)
  part <- x$parts[[match_part(x, part)]]
  formula <- with_response(x, part_side(part))
  # A smooth is no column of the frame, and comes after any interaction.
  if (length(part$smooths) > 0) {
    terms(formula, keep.order = TRUE)
  } else {
    with_predvars(terms(formula), x$model)
  }
}

with_response <- function(fit, side) {
  whole <- attr(fit$model, "terms")
  new_formula(whole[[2]], side, environment(whole))
}

#' @rdname coef.gkw_reg
#' @importFrom stats model.matrix
#' @export
model.matrix.gkw_reg <- function(object, part = 1, ...) {
  chkDots(...)
  part <- object$parts[[match_part(object, part)]]
  design <- part_matrix(part, object$model)
  if (is.null(design)) model.matrix(part$terms, object$model) else design
}
