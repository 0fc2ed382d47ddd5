#' Fit again with some settings changed
#'
#' Uses the data that the fit holds, so it works after the original variables
#' have changed or gone, and on a fit read from a file.
#'
#' @param object A `gkw_fit`.
#' @param family,method,fixed,x,weights As for [gkw_fit()]: two strings, a named
#'   numeric vector, a numeric vector or [gkw_sample()], and a numeric vector. By
#'   default they are those of `object`, less any rows that `na.rm` dropped. Give
#'   `NULL` to remove `fixed` or `weights`.
#' @param ... `start` and `na.rm`, for [gkw_fit()].
#' @return A `gkw_fit`.
#' @examples
#' fit <- gkw_fit(swiss$Agriculture / 100, "kw")
#' update(fit, family = "ekw", method = "penalised")
#' @importFrom stats update
#' @export
update.gkw_fit <- function(object, family = object$family, method = object$method,
                           fixed = object$coefficients[object$fixed],
                           x = if (is.null(object$x)) object$sample else object$x,
                           weights = if (!inherits(x, "gkw_sample")) object$weights, ...) {
  object <- check_fit(object)
  if (sum(...names() %in% c("start", "na.rm")) < ...length()) {
    abort("update() can change only family, method, fixed, x, weights, start and na.rm")
  }
  parameters <- family_table[[match_family(family)]]$parameters
  lacking <- if (missing(fixed)) setdiff(names(fixed), parameters)
  if (length(lacking) > 0) {
    abort("the fit holds ", listed(lacking), " fixed, which that family lacks: give `fixed = NULL`")
  }
  gkw_fit(x, family, fixed = fixed, weights = weights, method = method, ...)
}
