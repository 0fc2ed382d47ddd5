# Rows that mislead a regression although its search has converged: far ones, and tied ones.

# `fit$dominating` is absent, or has the `count` of such rows and the positions of the first `rows`.
describe_dominating <- function(fit) {
  found <- fit[["dominating"]]
  if (is.null(found)) {
    return(NULL)
  }
  one <- found$count == 1
  more <- found$count - length(found$rows)
  paste0(
    if (one) "row " else "rows ", listed(rownames(fit$model)[found$rows]),
    if (more > 0) paste(" and", format_count(more), "more"),
    if (one) " dominates the fit: its" else " dominate the fit: their",
    " covariates are far from the rest, and the other rows alone give very different estimates. ",
    "Check ", if (one) "it" else "them", " for errors. Otherwise transform the covariate, or ",
    "leave ", if (one) "the row" else "the rows", " out with `subset`."
  )
}

# The commonest exact response inside (0, 1), if it holds a large share of those: see heavy_tie().
response_tie <- function(fit) {
  if (fit$spec$step > 0) {
    return(NULL)
  }
  response <- reg_response(fit)
  inside <- interior_rows(fit)
  exact <- inside & response$lower == upper_ends(response)
  total <- if (is.null(response$weights)) sum(inside) else sum(response$weights[inside])
  heavy_tie(response$lower[exact], response$weights[exact], total, fit)
}
