# nolint start: object_name_linter.

# mcp() builds its hypotheses on model.matrix(), which is the first part's. glht() does not pass
# them on, so their width is read from its frame. Any others are about every coefficient.
#' @exportS3Method multcomp::modelparm
modelparm.gkw_reg <- function(model, coef. = coef, vcov. = NULL, df = NULL, ...) {
  check_reg(model)
  chkDots(...)
  caller <- parent.frame()
  hypotheses <- tryCatch(get("linfct", caller, inherits = FALSE), error = function(e) NULL)
  first <- chosen_coefficients(model, 1, TRUE)
  chosen <- first | !(is.matrix(hypotheses) && ncol(hypotheses) == sum(first))
  estimates <- if (is.function(coef.)) coef.(model) else coef.
  if (length(estimates) != length(first)) {
    abort("`coef.` must give all ", length(first), " coefficients")
  }
  kept <- !is.na(model$coefficients)
  if (is.null(df)) df <- if (is.finite(test_df(model))) floor(test_df(model)) else 0
  structure(class = "modelparm", list(
    coef = estimates[chosen & kept],
    vcov = covariance_for(model, vcov.)[chosen[kept], chosen[kept], drop = FALSE],
    df = df, estimable = unname(kept[chosen])
  ))
}

# nolint end
