# predict(type = "terms"): each term's share of the first part's linear predictor, laid out as
# predict.lm() has it, for termplot().

# `request` is a prediction_request(). `newdata` and `terms` are the user's.
predict_terms <- function(fit, newdata, terms, request) {
  part <- fit$parts[[1]]
  chosen <- chosen_terms(labels(part$terms), terms)
  frame <- if (is.null(newdata)) fit$model else new_frame(fit, newdata)
  centres <- column_centres(fit)
  design <- sweep(model.matrix(part$terms, frame, part$contrasts), 2, centres)
  estimates <- replace(coef(fit, 1), is.na(coef(fit, 1)), 0)
  root <- fit$root[seq_along(estimates), , drop = FALSE]
  unknown <- fit$undetermined | fit$status == "failed" | lacks_variance(fit)
  root[unknown[seq_along(estimates)], ] <- NA
  # `share` takes a term's columns of the design, and their positions.
  by_term <- function(share) {
    columns <- lapply(chosen, function(term) {
      own <- which(part$assign == term)
      share(design[, own, drop = FALSE], own)
    })
    table <- matrix(as.double(unlist(columns)), nrow(design), length(chosen))
    dimnames(table) <- list(row.names(frame), names(chosen))
    if (is.null(newdata)) stats::napredict(fit$na.action, table) else table
  }
  shares <- by_term(function(x, own) x %*% estimates[own])
  found <- list(fit = structure(shares, constant = sum(centres * estimates)))
  if (!request$se && request$interval == "none") {
    return(found$fit)
  }
  found$se.fit <- by_term(function(x, own) sqrt(rowSums((x %*% root[own, , drop = FALSE])^2)))
  if (request$interval == "confidence") {
    margin <- stats::qt((1 + request$level) / 2, test_df(fit)) * found$se.fit
    found[c("lwr", "upr")] <- list(shares - margin, shares + margin)
  }
  found
}

# The positions of `terms` among `labels`, by name.
chosen_terms <- function(labels, terms) {
  wanted <- if (is.null(terms)) labels else pick_names(labels, terms, "terms")
  if (!all(wanted %in% labels)) abort("`terms` must be among the first part's: ", listed(labels))
  stats::setNames(match(wanted, labels), wanted)
}

# With an intercept, each term is measured from its mean over the observations.
column_centres <- function(fit) {
  design <- model.matrix(fit)
  if (!0 %in% fit$parts[[1]]$assign) {
    return(numeric(ncol(design)))
  }
  counts <- frame_weights(fit$model)
  if (is.null(counts)) colMeans(design) else colSums(counts * design) / sum(counts)
}
